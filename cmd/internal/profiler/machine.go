package profiler

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"runtime/pprof"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/measure/benchmark"
	"impvm/internal/render/report"
	"impvm/internal/render/table"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
)

// A Machine profile is the VM's own time by opcode, and exact counts of its instructions.
type Machine struct {
	File    []byte // the Go CPU profile, for pprof
	Outcome runenv.Outcome

	name   string
	runs   int64
	times  map[string]int64
	counts *sample.Counts // nil if the run was stopped from outside
}

// ProfileMachine runs a program under Go's profiler, and then once more to count. Only the first run's output is
// written. That profiler takes 100 samples a second, so the program is repeated until it has run for atLeast.
func ProfileMachine(ctx context.Context, program *engine.Program, inputs engine.Inputs, input io.Reader, atLeast time.Duration) (*Machine, error) {
	m, replay := &Machine{name: program.Source.Name}, benchmark.NewReplay(input)
	once := func(machine engine.Machine) runenv.Outcome {
		inputs.Input = runenv.NewInput(replay.Reader())
		defer func() { inputs.Output = nil }()
		return program.RunOn(ctx, inputs, machine)
	}
	var file bytes.Buffer
	if err := pprof.StartCPUProfile(&file); err != nil {
		return nil, err
	}
	m.Outcome, m.runs = once(program.Code.Run), 1
	for ; m.Outcome.Err == nil && replay.Clock() < atLeast && ctx.Err() == nil; m.runs++ {
		once(program.Code.Run)
	}
	pprof.StopCPUProfile()
	counts := new(sample.Counts)
	if m.Outcome.Err == nil || m.Outcome.Err.Cause == nil {
		once(func(env *runenv.Env) *diag.Error { return program.Code.Count(env, counts) })
		if ctx.Err() == nil {
			m.counts = counts
		}
	}
	return m, m.label(file.Bytes())
}

func (m *Machine) label(file []byte) error {
	profile, err := decompress(file)
	profile, m.times = labelByOpcode(profile)
	m.File = profile.compressed()
	return err
}

// Text returns the top opcodes by time and by count, and the top pairs.
func (m *Machine) Text(top int) string {
	text := m.timesText(top)
	if m.counts == nil {
		return text + "\nThe run was stopped, so there are no counts. To count part of a run, use --max-steps.\n"
	}
	return text + "\n" + countsText(m.counts, top)
}

func (m *Machine) timesText(top int) string {
	spent := sum(m.times)
	heading := fmt.Sprintf("%s: %s of CPU time sampled in %s\n", report.Harmless(m.name), table.Duration(time.Duration(spent)), plural(m.runs, "run"))
	if spent == 0 {
		return heading
	}
	t := table.New("time", "share", "<", "<opcode")
	for _, part := range largest(m.times, top) {
		t.Add(table.Duration(time.Duration(m.times[part])), table.Percent(m.times[part], spent), table.Bar(float64(m.times[part])/float64(spent), 10), part)
	}
	return heading + "\n" + t.Text("  ")
}

func countsText(c *sample.Counts, top int) string {
	opcodes, slow, pairs := map[string]int64{}, map[string]int64{}, map[string]int64{}
	for op, name := range c.Names {
		if c.Opcodes[op] > 0 {
			opcodes[name], slow[name] = c.Opcodes[op], c.Slow[op]
		}
		for next, n := range c.Pairs[op] {
			if n > 0 {
				pairs[name+" → "+c.Names[next]] = n
			}
		}
	}
	all := sum(opcodes)
	singles, doubles := table.New("count", "share", "slow path", "<opcode"), table.New("count", "share", "<pair")
	for _, name := range largest(opcodes, top) {
		singles.Add(table.Count(opcodes[name]), table.Percent(opcodes[name], all), table.Count(slow[name]), name)
	}
	for _, pair := range largest(pairs, top) {
		doubles.Add(table.Count(pairs[pair]), table.Percent(pairs[pair], all-1), pair)
	}
	return fmt.Sprintf("%s in one run\n\n%s\n%s", plural(all, "instruction"), singles.Text("  "), doubles.Text("  "))
}

func sum(values map[string]int64) (total int64) {
	for _, n := range values {
		total += n
	}
	return total
}
