package engine

import (
	"fmt"
	"time"

	"impvm/internal/runenv"
)

// Stats lists the time of each of a program's stages, its sizes, how much of it was optimized, and the steps of
// its run if it took any.
func (p *Program) Stats(run runenv.Outcome) string {
	var text []byte
	var total time.Duration
	for _, stage := range p.Stages {
		text = fmt.Appendf(text, "%-9s %12.3f ms\n", stage.Name, 1000*stage.Time.Seconds())
		total += stage.Time
	}
	text = fmt.Appendf(text, "%-9s %12.3f ms\n", "total", 1000*total.Seconds())
	text = fmt.Appendf(text, "%-9s %12d bytes\n", "source", len(p.Source.Text))
	if p.Code != nil {
		text = fmt.Appendf(text, "%-9s %12d bytes\n", "bytecode", max(p.Code.Size(), run.Compiled.Bytes))
	}
	if run.Steps > 0 {
		text = fmt.Appendf(text, "%-9s %12d\n", "steps", run.Steps)
	}
	text = p.appendEfforts(text, run.Compiled)
	if run.Compiled.Native != nil {
		text = appendNative(text, run.Compiled.Native, run.Steps)
	}
	return string(text)
}

func appendNative(text []byte, native *runenv.Native, steps int64) []byte {
	line := func(name string, effort runenv.NativeEffort) {
		text = fmt.Appendf(text, "%-9s %12d bytes of bytecode, to %d of machine code (compilations: %d), in %.3f ms of the run\n",
			name, effort.Bytecode, effort.Code, effort.Compilations, 1000*effort.Time.Seconds())
	}
	line("baseline", native.Baseline)
	line("hottest", native.Optimizing)
	if native.Superblocks.Compilations > 0 {
		line("long", native.Superblocks)
	}
	return fmt.Appendf(text, "%-9s %12.1f %% of the steps, with %d entries from the VM\n",
		"native", 100*float64(native.Steps)/float64(max(steps, 1)), native.Entries)
}

// appendEfforts says which share of the program each tier compiled, by weight, and what that cost.
func (p *Program) appendEfforts(text []byte, run runenv.Compiled) []byte {
	all := p.compiling
	share := func(name string, effort runenv.Effort, when string) {
		text = fmt.Appendf(text, "%-9s %12.1f %% of the program (%d of %d pieces), in %.3f ms %s\n",
			name, 100*float64(effort.Weight)/float64(all.Weight), effort.Pieces, all.Pieces, 1000*effort.Time.Seconds(), when)
	}
	switch {
	case all.Lazy:
		share("reached", run.Plain, "of the run")
		share("optimized", run.Optimized, "of the run")
	case all.Pieces > 0:
		share("optimized", all.Optimized, "before the run")
	}
	if loops := run.Replaced; loops.Pieces > 0 {
		text = fmt.Appendf(text, "%-9s %12d running loops, in %.3f ms of the run\n", "replaced", loops.Pieces, 1000*loops.Time.Seconds())
	}
	return text
}
