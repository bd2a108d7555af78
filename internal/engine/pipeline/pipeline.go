// Package pipeline takes a checked tree through ir, opt and vm, one function at a time.
package pipeline

import (
	"slices"
	"time"

	"impvm/internal/diag"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/ir"
	"impvm/opt"
	"impvm/vm"
)

// Options chooses how to compile.
type Options struct {
	Level   int
	Disable []string // some of Switches

	// Observe, if set, sees each function after Lowered, after each pass that runs on it, and as Optimized.
	Observe func(stage string, f *ssa.Func)
}

// The stages that Observe sees for every function.
const (
	Lowered   = "ir"
	Optimized = "opt"
)

// fuse is the switch for superinstructions.
const fuse = "fuse"

// Switches lists what Options.Disable can turn off: the optimizer's passes, and superinstructions.
func Switches() []string { return append(opt.Passes(), fuse) }

// Stats is the time that each stage took.
type Stats struct{ Lower, Optimize, Assemble time.Duration }

// Compile returns the bytecode of p.
func Compile(p *tree.Program, options Options) (*vm.Program, Stats, *diag.Error) {
	observe := options.Observe
	if observe == nil {
		observe = func(string, *ssa.Func) {}
	}
	optimizer := opt.New(opt.Options{Level: options.Level, Disable: options.Disable, After: options.Observe})
	assembler := vm.NewAssembler(options.Level > 0 && !slices.Contains(options.Disable, fuse))
	var stats Stats
	watch := stopwatch{time.Now()}
	for f := range ir.Lower(p) {
		observe(Lowered, f)
		stats.Lower += watch.lap()
		optimizer.Optimize(f)
		observe(Optimized, f)
		stats.Optimize += watch.lap()
		assembler.Add(f)
		stats.Assemble += watch.lap()
	}
	program, err := assembler.Finish(p)
	stats.Assemble += watch.lap()
	return program, stats, err
}

type stopwatch struct{ start time.Time }

func (s *stopwatch) lap() time.Duration {
	previous := s.start
	s.start = time.Now()
	return s.start.Sub(previous)
}
