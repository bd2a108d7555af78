package vm

import (
	"math/rand/v2"
	"sync/atomic"
	"time"

	"impvm/internal/diag"
	"impvm/internal/run"
	"impvm/internal/sample"
	"impvm/internal/ssa"
	"impvm/vm/internal/code"
)

// Sample is Run, and also tells recorder where the time goes.
func (p *Program) Sample(env *run.Env, recorder *sample.Recorder) *diag.Error {
	m := newMachine(p.code, env)
	defer m.saveMemory()
	return newSampler(m, recorder, m.dispatch).run()
}

// A sampler drives a machine in place of its own run, so that profiling costs nothing when it is off.
//
// A timer raises a flag, which the sampler looks at whenever it has control. If the flag went up on the slow
// path, that instruction took the time. If it went up in the fast path, the place where that happened to stop
// says little, for it favours whatever leads out of it. So the sampler walks on from there an instruction at a
// time, for a random distance in which each step counts by its cost, and credits the step where the walk ends.
type sampler struct {
	*machine
	recorder *sample.Recorder
	fastPath func(fuel int64) (left int64)
	due      atomic.Bool

	owed     time.Duration // to the step where the walk ends
	distance int           // that is left of the walk
	stack    []sample.Frame
}

func newSampler(m *machine, recorder *sample.Recorder, fastPath func(int64) int64) *sampler {
	return &sampler{machine: m, recorder: recorder, fastPath: fastPath}
}

// longestWalk spans many rounds of an inner loop, and takes a few microseconds.
const longestWalk = 1024

func (s *sampler) run() *diag.Error {
	stop := s.recorder.Start(&s.due)
	defer stop()
	for !s.halted {
		fuel, err := s.poll()
		for err == nil && fuel > 0 && !s.halted {
			before := s.steps
			err = s.burst(fuel)
			fuel -= s.steps - before
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// burst runs the fast path, and then the slow path if that is why it stopped.
func (s *sampler) burst(fuel int64) *diag.Error {
	var left int64
	if s.owed > 0 {
		s.walk()
		fuel, left = 1, s.dispatch(1)
	} else {
		left = s.fastPath(fuel)
	}
	s.steps += fuel - left
	if s.due.Load() {
		s.owed, s.distance = s.owed+s.lap(), rand.IntN(longestWalk)
	}
	if left <= 0 {
		return nil
	}
	s.steps++
	pc, step, depth := s.pc, s.step, s.depth
	err := s.finishInstruction()
	if s.due.Load() {
		s.credit(s.lap(), pc, step, depth)
	}
	return err
}

func (s *sampler) lap() time.Duration {
	s.due.Store(false)
	return s.recorder.Lap()
}

// walk passes over the next instruction.
func (s *sampler) walk() {
	for i, step := range code.Op(s.code[s.pc]).Info().Steps {
		if s.distance -= cost(step.Op); s.distance < 0 {
			s.credit(s.owed, s.pc, i, s.depth)
			s.owed = 0
			return
		}
	}
}

// cost is a step's rough time on short integers, with an addition as 1.
func cost(op ssa.Op) int {
	switch op {
	case ssa.Div, ssa.Rem, ssa.Call:
		return 5
	case ssa.Mul, ssa.Element, ssa.SetElement, ssa.Return:
		return 2
	}
	return 1
}

// credit records time at a place in the code, which the machine may have just left.
func (s *sampler) credit(spent time.Duration, pc, step, depth int) {
	current := s.control
	s.pc, s.step, s.depth, s.stack = pc, step, depth, s.stack[:0]
	for frame := range s.frames {
		if s.stack = append(s.stack, sample.Frame{Proc: frame.Proc, Pos: frame.Pos}); len(s.stack) == sample.MaxCalls {
			break
		}
	}
	s.control = current
	s.recorder.Add(s.stack, spent)
}
