// Package profiler answers two questions: where a program spends its time, and where the VM does.
//
// For the first, the VM gives stacks of positions. The optimizer keeps a position with every step and a table
// of inlined calls, so those are right at any level. Loops are not in the bytecode at all: the loops around a
// position come from the tree, and become frames between a line and its procedure.
//
// For the second, Go's own profiler samples the dispatch loop, and each sample's line says which opcode ran.
//
// Both are written in pprof's format. This package encodes that itself, and the tests hold it to pprof's
// profile package, because that package compiles regular expressions when a process starts, which would make
// every short run of imp a quarter slower. The command imp-pprof links pprof proper.
package profiler

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/measure/benchmark"
	"impvm/internal/measure/linecount"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Source profile is a program's time by procedure, loop and line.
type Source struct {
	program   *tree.Program
	file      *source.File
	traces    []trace
	runs      int64
	effective float64 // samples, for the margins of error

	counts    linecount.Counts // if they were asked for
	countNote string           // says why they are partial or missing
}

// A trace is a stack in the user's terms.
type trace struct {
	places  []place // innermost first
	samples int64
	time    time.Duration
}

// A place is a line in a procedure or a loop. The line is 0 if it is not known.
type place struct {
	scope
	line int
}

// A scope is a procedure or a loop, which pprof takes for a function.
type scope struct {
	name  string
	start int // its first line
}

// Engines lists the engines that can be profiled.
func Engines() []engine.Kind {
	return slices.DeleteFunc(engine.Kinds(), func(k engine.Kind) bool { return !k.Compiles() })
}

// A Plan says how long to profile.
type Plan struct {
	Engine  engine.Kind
	AtLeast time.Duration // a shorter program is repeated
	AtMost  time.Duration // and until this, while even the hottest line has few samples
	Count   bool          // one more run counts each line
}

// enoughSamples of a line give its share to within a fifth.
const enoughSamples = 100

// ProfileSource runs program, which was prepared from p, and samples it. Waiting for input does not count.
// Only the first run's output is written, and the outcome is that run's.
func ProfileSource(ctx context.Context, p *tree.Program, program *engine.Program, plan Plan, inputs engine.Inputs, input io.Reader) (*Source, runenv.Outcome) {
	replay := benchmark.NewReplay(input)
	if !plan.Count {
		replay.Horizon = max(plan.AtLeast, plan.AtMost, 1)
	}
	recorder := sample.NewRecorder(replay.Clock)
	defer recorder.Close()
	sampleRun := program.Code.Sample
	if plan.Engine == engine.JIT {
		sampleRun = program.Code.SampleNative
	}
	inputs.NoMemory = true
	once := func(input *runenv.Input) runenv.Outcome {
		inputs.Input = input
		return program.RunOn(ctx, inputs, func(env *runenv.Env) *diag.Error { return sampleRun(env, recorder) })
	}
	outcome, runs := once(runenv.NewInput(replay.Reader())), int64(1)
	inputs.Output = nil
	for ; outcome.Err == nil && ctx.Err() == nil && plan.wantsMore(replay.Clock(), p.Source, recorder.Stacks); runs++ {
		once(runenv.InputOf(replay.Kept())) // a reader would cost a short run more than its work
	}
	s := newSource(p, recorder.Stacks)
	s.runs, s.effective = runs, recorder.Effective()
	if plan.Count {
		inputs.Input = runenv.NewInput(replay.Reader())
		s.count(ctx, p, inputs)
	}
	return s, outcome
}

func (plan Plan) wantsMore(spent time.Duration, file *source.File, stacks []sample.Stack) bool {
	if spent < plan.AtLeast || spent >= plan.AtMost {
		return spent < plan.AtLeast
	}
	byLine, all := map[int]int64{}, int64(0)
	for _, stack := range stacks {
		line := file.Line(stack.Frames[0].Pos)
		byLine[line], all = byLine[line]+stack.Samples, all+stack.Samples
		if byLine[line] >= enoughSamples {
			return false
		}
	}
	return all >= enoughSamples // otherwise the runs are too short to sample
}

func (s *Source) count(ctx context.Context, p *tree.Program, inputs engine.Inputs) {
	if ctx.Err() != nil {
		s.countNote = "The run was stopped, so there are no counts. To count part of a run, use --max-steps."
		return
	}
	counts, outcome := linecount.Run(ctx, p, inputs)
	s.counts = counts
	if err := outcome.Err; err != nil && (err.Kind == diag.Limit || err.Kind == diag.Interrupted) {
		s.countNote = "The counts are of only the start of a run: " + err.Message + "."
	}
}

// maxLoops is the number of innermost loops that a frame keeps.
const maxLoops = 16

func newSource(p *tree.Program, stacks []sample.Stack) *Source {
	s, loops, main := &Source{program: p, file: p.Source}, findLoops(p), mainName(p)
	for _, stack := range stacks {
		t := trace{samples: stack.Samples, time: stack.Time}
		for _, frame := range stack.Frames {
			proc := scope{main, 1}
			if frame.Proc != sample.Main {
				proc = scope{p.Procs[frame.Proc].Name, s.file.Line(p.Procs[frame.Proc].Pos)}
			}
			t.places = s.appendPlaces(t.places, proc, loops.around(frame.Pos), s.file.Line(frame.Pos))
		}
		if stack.Frames[len(stack.Frames)-1].Proc != sample.Main {
			t.places = append(t.places, place{scope: scope{name: "outer calls"}})
		}
		s.traces = append(s.traces, t)
	}
	return s
}

// appendPlaces treats a loop as if the scope around it had called it from the loop's first line.
func (s *Source) appendPlaces(places []place, proc scope, innermost *loop, line int) []place {
	for l, n := innermost, 0; l != nil && n < maxLoops; l, n = l.outer, n+1 {
		start := s.file.Line(l.first)
		places = append(places, place{scope{fmt.Sprintf("%s/%s@%d", proc.name, l.keyword, start), start}, line})
		line = start
	}
	return append(places, place{proc, line})
}

func mainName(p *tree.Program) string {
	for _, proc := range p.Procs {
		if proc.Name == "main" {
			return "top level"
		}
	}
	return "main"
}

func (s *Source) total() (samples int64, spent time.Duration) {
	for _, t := range s.traces {
		samples, spent = samples+t.samples, spent+t.time
	}
	return samples, spent
}
