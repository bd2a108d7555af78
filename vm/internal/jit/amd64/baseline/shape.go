package baseline

import (
	"slices"
	"sync"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A shape is what the compiler would otherwise work out from the opcode table at every instruction.
type shape struct {
	*bytecode.Info
	steps         []step
	slow          bool // only the VM can do it
	jumps         bool
	fallsThrough  bool
	managesArrays bool // which the dispatch loop leaves to the slow path, and which may move their table
	isStraight    bool // it is neither a jump nor a call, and the next instruction follows
	indivisible   bool // it writes a slot while a temporary is live, so it cannot be left half done
}

type step struct {
	bytecode.Step
	liveBefore, liveAfter temporarySet
	slots                 []int // the operands that are slots which it reads
	mayForward            bool  // its result goes to a slot, and it does nothing else
	isModular             bool  // only the low 64 bits of its result matter
	reducedAt             int   // if it is a product x*y that goes on as (x*y + z) % d or x*y % d: the step of the %
}

// A temporarySet has a bit for T and one for U.
type temporarySet uint8

func setOf(p bytecode.Place) temporarySet {
	if !p.IsTemporary() {
		return 0
	}
	return 1 << (p - bytecode.T)
}

var shapes [256]shape

var findShapes = sync.OnceFunc(func() {
	for op := range shapes {
		if op := bytecode.Op(op); op.IsValid() {
			shapes[op] = shapeOf(op)
		}
	}
})

// compiled lists the operations that step writes. An instruction with any other is left to the VM.
var compiled = []ssa.Op{
	ssa.Copy, ssa.Take, ssa.Load, ssa.Store, ssa.OrZero, ssa.Require,
	ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem, ssa.And, ssa.Or, ssa.Shift, ssa.Mask, ssa.Compare, ssa.Select,
	ssa.NewArray, ssa.Release, ssa.RequireArray, ssa.Length, ssa.Element, ssa.SetElement,
	ssa.Call, ssa.Return, ssa.Jump, ssa.Branch, ssa.Switch,
}

func shapeOf(op bytecode.Op) shape {
	info := op.Info()
	s := shape{Info: info, steps: make([]step, len(info.Steps)), fallsThrough: op.FallsThrough(), slow: slices.Contains(info.Operands, bytecode.Long)}
	var live temporarySet
	for i, described := range slices.Backward(info.Steps) {
		st := &s.steps[i]
		st.Step, st.liveAfter = described, live
		live &^= setOf(st.Result)
		for _, arg := range st.Args {
			live |= setOf(arg)
			if arg != bytecode.None && !arg.IsTemporary() && info.Kind(arg) == bytecode.Slot {
				st.slots = append(st.slots, arg.Operand())
			}
		}
		st.liveBefore = live
		st.isModular = (st.Op == ssa.Add || st.Op == ssa.Sub || st.Op == ssa.Mul) &&
			s.onlyFeeds(i, func(use *step, _ int) bool { return use.Op == ssa.Mask || use.isModular })
		st.reducedAt = s.reduction(i)

		s.slow = s.slow || !slices.Contains(compiled, st.Op)
		s.managesArrays = s.managesArrays || st.Op == ssa.NewArray || st.Op == ssa.Release || st.Op == ssa.RequireArray
		s.jumps = s.jumps || st.Op == ssa.Jump || st.Op == ssa.Branch || st.Op == ssa.Switch
		s.indivisible = s.indivisible || st.liveAfter != 0 && !st.Result.IsTemporary()
	}
	// Only copies can have all their guards made beforehand.
	s.slow = s.slow || s.indivisible && slices.ContainsFunc(s.steps, func(st step) bool { return st.Op != ssa.Take && st.Op != ssa.Copy })
	s.isStraight = s.fallsThrough && !s.jumps && op != bytecode.Call
	for i := range s.steps {
		st := &s.steps[i]
		st.mayForward = !s.slow && !s.indivisible && !st.Result.IsTemporary() && !st.Op.Has(ssa.HasEffect)
	}
	return s
}

// onlyFeeds reports whether the result of step i is a temporary, all of whose uses pass a test.
func (s *shape) onlyFeeds(i int, passes func(use *step, arg int) bool) bool {
	result := s.steps[i].Result
	for j := i + 1; result.IsTemporary() && j < len(s.steps); j++ {
		for arg, place := range s.steps[j].Args {
			if place == result && !passes(&s.steps[j], arg) {
				return false
			}
		}
		if s.steps[j].Result == result {
			break
		}
	}
	return result.IsTemporary()
}

// reduction returns step.reducedAt, or 0.
func (s *shape) reduction(i int) int {
	feeds := func(i int, op ssa.Op) bool {
		return i+1 < len(s.steps) && s.steps[i+1].Op == op && s.steps[i+1].Args[0] == s.steps[i].Result &&
			s.onlyFeeds(i, func(use *step, arg int) bool { return use == &s.steps[i+1] && arg == 0 })
	}
	switch {
	case s.steps[i].Op != ssa.Mul:
	case feeds(i, ssa.Rem):
		return i + 1
	case feeds(i, ssa.Add) && feeds(i+1, ssa.Rem):
		return i + 2
	}
	return 0
}
