package benchmark

import (
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/measure/stopwatch"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// shortestBatch is long enough for any system's clock. Quicker runs are timed in batches.
const shortestBatch = 5 * time.Millisecond

// A Workload is a program and what each of its runs is given.
type Workload struct {
	Program *tree.Program
	Inputs  engine.Inputs // but for Input and Output
	Replay  *Replay
}

// Label names an engine and its level, as in "vm-O2".
func Label(options engine.Options) string {
	if options.Engine.Compiles() {
		return fmt.Sprintf("%s-O%d", options.Engine, options.Level)
	}
	return string(options.Engine)
}

// Engines reads names such as "smc" and "vm-O1". An engine that compiles and names no level is taken at each of levels.
func Engines(names, levels, disable []string) (all []engine.Options, err error) {
	for _, name := range names {
		name, level, hasLevel := strings.Cut(name, "-O")
		kind, err := engine.Lookup(name)
		if err != nil {
			return nil, fmt.Errorf("there is no engine %q: %w", name, err)
		}
		wanted := levels
		if hasLevel {
			wanted = []string{level}
		}
		all, err = appendLevels(all, engine.Options{Engine: kind, Disable: disable}, wanted)
		if err != nil {
			return nil, err
		}
	}
	if len(all) == 0 {
		return nil, errors.New("there is no engine to time")
	}
	return all, nil
}

func appendLevels(all []engine.Options, options engine.Options, levels []string) (_ []engine.Options, err error) {
	for _, level := range levels {
		options.Level, err = strconv.Atoi(level)
		if err != nil || options.Level < 0 || options.Level > engine.MaxLevel {
			return nil, fmt.Errorf("there is no level %q: expected -O0, -O1 or -O2", level)
		}
		if !slices.ContainsFunc(all, func(o engine.Options) bool { return Label(o) == Label(options) }) {
			all = append(all, options)
		}
	}
	return all, nil
}

// Compare compiles the program for engines of this process, and times them. A run-time error ends the comparison.
func (w Workload) Compare(ctx context.Context, engines []engine.Options, schedule Schedule) (comparison Comparison, err error) {
	comparison = Comparison{Engines: engines, Compile: make([]Result, len(engines)), Rounds: schedule.Rounds, Baseline: len(engines) - 1}
	candidates := make([]Candidate, len(engines))
	for i, options := range engines {
		program, stopped := engine.Await(ctx, func() *engine.Program { return engine.Prepare(w.Program, options) })
		if stopped == nil && options.Engine.Compiles() {
			comparison.Compile[i], stopped = engine.Await(ctx, func() Result { return Repeat(schedule, func() { engine.Prepare(w.Program, options) }) })
		}
		if stopped != nil {
			return comparison, stopped
		}
		if program.Err != nil {
			return comparison, program.Err
		}
		if options.Engine == engine.SMC {
			comparison.Baseline = i
		}
		candidates[i] = Candidate{Label(options), func(ctx context.Context) (Measurement, error) { return w.measure(ctx, program) }}
	}
	schedule.Clock = w.Replay.Clock
	comparison.Results, err = Run(ctx, candidates, schedule)
	return comparison, err
}

// Repeat times a stage of the compiler, in batches if it is quick. It has a budget as an engine does.
func Repeat(schedule Schedule, work func()) (r Result) {
	clock := stopwatch.New().Elapsed
	for len(r.Measurements) < schedule.Rounds && (schedule.Budget == 0 || len(r.Measurements) == 0 || clock() < schedule.Budget) {
		runtime.GC()
		var batch Measurement
		for start := clock(); batch.Time < shortestBatch; batch.Time = clock() - start {
			work()
			batch.Runs++
		}
		batch.Time /= time.Duration(batch.Runs)
		r.Measurements = append(r.Measurements, batch)
	}
	return r
}

func (w Workload) measure(ctx context.Context, program *engine.Program) (Measurement, error) {
	runtime.GC() // of the previous candidate's garbage
	var (
		measurement Measurement
		output      digest
		outcome     runenv.Outcome
	)
	for measurement.Time < shortestBatch && (measurement.Runs == 0 || ctx.Err() == nil) {
		var written digest
		inputs := w.Inputs
		inputs.Input, inputs.Output = runenv.NewInput(w.Replay.Reader()), &written
		start := w.Replay.Clock()
		latest := program.Run(ctx, inputs)
		if latest.Err != nil && (measurement.Runs == 0 || ctx.Err() == nil) {
			return measurement, latest.Err
		} else if latest.Err == nil {
			measurement.Compiling += latest.Compiled.Time()
			measurement.Time, measurement.Runs, output, outcome = measurement.Time+w.Replay.Clock()-start, measurement.Runs+1, written, latest
		}
	}
	measurement.Time, measurement.Steps = measurement.Time/time.Duration(measurement.Runs), outcome.Steps
	measurement.Compiling /= time.Duration(measurement.Runs)
	var state digest
	if err := writeState(&state, outcome); err != nil {
		return measurement, err
	}
	measurement.Answer = fmt.Sprintf("the output %v and the state %v", &output, &state)
	return measurement, nil
}

func writeState(w io.Writer, outcome runenv.Outcome) *diag.Error {
	ctx := context.Background()
	if err := report.State(ctx, w, outcome); err != nil || outcome.Result == nil {
		return err
	}
	return report.State(ctx, w, runenv.Outcome{Memory: outcome.Memory})
}

// A digest stands for a text of any length.
type digest struct {
	head []byte
	size int64
	sum  uint32
}

func (d *digest) Write(text []byte) (int, error) {
	const headSize = 60
	d.head = append(d.head, text[:min(len(text), headSize-len(d.head))]...)
	d.size += int64(len(text))
	if d.size > headSize {
		// Only what follows the head, so that the sum does not depend on how the writes were cut.
		d.sum = crc32.Update(d.sum, crc32.IEEETable, text[max(0, int64(len(text))-(d.size-headSize)):])
	}
	return len(text), nil
}

func (d *digest) String() string {
	if d.size == int64(len(d.head)) {
		return fmt.Sprintf("%q", d.head)
	}
	return fmt.Sprintf("%q… (%d bytes, checksum %08x)", d.head, d.size, d.sum)
}
