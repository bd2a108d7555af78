package vm

import (
	"math/rand/v2"
	"time"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// Sample is Run, and also tells recorder where the time goes.
func (p *Program) Sample(env *runenv.Env, recorder *sample.Recorder) *diag.Error {
	m := p.start(env)
	defer m.saveMemory()
	s := &sampler{machine: m, recorder: recorder}
	return s.run()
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
	tier     *tier // if one stands in for the dispatch loop

	owed     time.Duration // to the step where the walk ends
	distance int           // that is left of the walk
	stack    []sample.Frame
}

// longestWalk spans many rounds of an inner loop, and takes a few microseconds.
const longestWalk = 1024

func (s *sampler) run() *diag.Error {
	stop := s.recorder.Start(&s.sampleDue)
	defer stop()
	if s.tiering != nil {
		s.tiering.onCompile = s.dropSample
	}
	isFirst := true
	return s.drive(func(fuel int64) *diag.Error {
		if isFirst { // or every run of a program would stop, and be sampled, at the same few places
			fuel, isFirst = 1+rand.Int64N(fuel), false
		}
		return s.advance(fuel)
	})
}

// advance is the machine's, with a look at the flag after the fast path and after the slow one.
func (s *sampler) advance(fuel int64) *diag.Error {
	m := s.machine
	for end := m.steps + fuel; m.steps < end && !m.halted; {
		var left int64
		fuel = end - m.steps
		switch {
		case s.owed > 0:
			s.walk()
			fuel, left = 1, m.dispatch(1)
		case s.tier != nil:
			left = s.tier.dispatch(fuel)
		default:
			left = m.dispatch(fuel)
		}
		m.steps += fuel - left
		if s.sampleDue.Load() {
			s.owed, s.distance = s.owed+s.lap(), rand.IntN(longestWalk)
		}
		if left <= 0 {
			continue
		}
		if stuck := s.runSuperblocks(left); !stuck {
			continue
		}
		m.steps++
		pc, step, depth := m.pc, m.step, m.depth
		err := m.finishInstruction()
		if s.sampleDue.Load() {
			s.credit(s.lap(), pc, step, depth)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// runSuperblocks is the machine's, and credits the arithmetic during which the flag went up.
func (s *sampler) runSuperblocks(fuel int64) (stuck bool) {
	_, stuck = s.machine.runSuperblocks(fuel)
	if at := s.sampled; at != nil {
		s.sampled = nil
		s.credit(s.lap(), at.PC, at.Index, s.depth)
	}
	return stuck
}

// dropSample forgets a sample that fell due while compiling, which is no line's time.
func (s *sampler) dropSample() {
	if s.sampleDue.Load() {
		s.lap()
	}
}

func (s *sampler) lap() time.Duration {
	s.sampleDue.Store(false)
	return s.recorder.Lap()
}

// walk passes over the next instruction.
func (s *sampler) walk() {
	for i, step := range bytecode.Op(s.code[s.pc]).Info().Steps {
		s.distance -= cost(step.Op)
		if s.distance < 0 {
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
		s.stack = append(s.stack, sample.Frame{Proc: frame.Proc, Pos: frame.Pos})
		if len(s.stack) == sample.MaxCalls {
			break
		}
	}
	s.control = current
	s.recorder.Add(s.stack, spent)
}
