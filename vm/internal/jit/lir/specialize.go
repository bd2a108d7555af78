package lir

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Instruction selection and check elimination, by ranges. Where a cheaper instruction needs more than is known, a
// speculation guard tests it, and deoptimizes if it does not hold.
//
//	x = y / 8   =>   guard y in [0, 2^61); x = y >> 3

// A specializer turns the steps of a block into instructions, with only the checks that their ranges call for.
type specializer struct {
	*compiler
	facts     []Range // by variable
	wide      set
	asserted  []Range // by variable: what assertions have shown of its value
	out       []Instr
	loop      *loop  // that the block is in
	steps     []step // of the block, from the current one on
	step      *step
	at        *point  // where an exit would go on
	product   *point  // the start of one that is being done step by step
	arguments []Range // of the last call
	hasLeft   bool    // the rest of the block is the VM's
	stuck     bool    // and nothing is known of how it goes on
}

// specialize writes b's code to s.out, but for a final branch, and leaves the facts at its end in s.facts.
func (s *specializer) specialize(b *Block) {
	s.facts, s.out, s.hasLeft, s.stuck, s.product = append(s.facts[:0], b.facts...), s.out[:0], false, false, nil
	s.wide, s.loop = b.wide, b.source.loop
	if s.asserts() {
		s.assertFacts(b.source)
	}
	if len(b.source.steps) == 0 && len(b.source.succs) == 0 {
		s.out = append(s.out, Instr{Op: Depart, PC: b.source.pc, at: &b.source.point})
	}
	for steps := b.source.steps; len(steps) > 0 && !s.stuck; {
		s.steps, s.step, s.at = steps, &steps[0], steps[0].restart
		taken := s.reduceProduct(steps)
		if taken == 0 {
			s.translate()
		}
		taken = max(taken, 1)
		if s.asserts() {
			s.assertOutcome(&steps[taken-1])
		}
		steps = steps[taken:]
	}
}

var arithmetic = [...]Op{ssa.Add: Add, ssa.Sub: Sub, ssa.Mul: Mul, ssa.Div: Div, ssa.Rem: Rem}

func (s *specializer) translate() {
	z, args := s.step.result, s.step.args
	if s.step.slow {
		s.leave()
		s.narrow(s.step.live)
		s.learn(z, Short)
		return
	}
	s.takeHints(s.step)
	switch op := s.step.op; op {
	case ssa.Copy:
		s.copyable(z, args[0])
		s.move(z, args[0])
	case ssa.Require:
		s.guard(args[0], Short)
		s.move(z, args[0])
	case ssa.OrZero:
		s.orZero(z, args[0])
	case ssa.Load:
		s.getGlobal(z, args[0])
	case ssa.Store:
		s.storable(args[0])
		s.emit(Instr{Op: SetGlobal}, s.globals(), args[1], args[0])
	case ssa.Add, ssa.Sub, ssa.Mul:
		s.grow(arithmetic[op], z, args[0], args[1])
	case ssa.Div, ssa.Rem:
		s.divide(arithmetic[op], z, args[0], args[1])
	case ssa.And, ssa.Or, ssa.Mask, ssa.Shift:
		s.bitwise(op, z, args[0], args[1])
	case ssa.Compare:
		s.choose(z, args[0], args[1], constant(1), constant(0))
	case ssa.Select:
		s.choose(z, args[0], args[1], args[2], args[3])
	case ssa.Branch:
		s.numbers(args...)
	case ssa.Length, ssa.Element, ssa.SetElement, ssa.RequireArray:
		s.useArray(op, z, args)
	case ssa.NewArray:
		s.guard(args[0], quickSizes)
		s.define(Instr{Op: NewArray, Result: z}, s.localHandles(), args[0])
	case ssa.Release:
		s.guard(args[0], s.localHandles())
		s.emit(Instr{Op: Release}, args[0])
	case ssa.Call:
		s.call()
	case ssa.Return:
		s.guard(args[0], Short)
		s.emit(Instr{Op: Return}, args[0])
	case ssa.Jump, ssa.Switch:
	default:
		panic("lir: no instruction for " + op.String())
	}
}

// takeHints adds what the optimizer proved of a step's arguments.
func (s *specializer) takeHints(of *step) {
	proved := Anything
	if of.hints&ssa.Short != 0 {
		proved = Short
	}
	if of.hints&ssa.NonNegative != 0 {
		proved = proved.Meet(Natural)
	}
	if of.hints&ssa.Narrow != 0 {
		proved = proved.Meet(Narrow)
	}
	for _, arg := range of.args {
		s.assertWithin(&of.point, "a hint", arg, proved)
		if !refine(s.facts, arg, proved) {
			s.giveUp()
		}
	}
}

func (s *specializer) rangeOf(x Operand) Range { return rangeOf(s.facts, x) }

// learn records the range of a new value of z, which is as the VM would hold it.
func (s *specializer) learn(z Operand, fact Range) {
	if v, ok := z.variable(); ok {
		s.facts[v], s.wide = fact, s.wide.with(v, false)
	}
}

// defineNumber is define for a result that is no marker, whatever its range.
func (s *specializer) defineNumber(in Instr, result Range, args ...Operand) {
	s.define(in, result, args...)
	s.wide = s.wide.with(variable(in.Result.N), !result.Within(Short))
}

// value returns x, as a constant if it can only be one.
func (s *specializer) value(x Operand) Operand {
	if v, ok := x.variable(); ok && int(v) < len(s.facts) && s.facts[v].IsExact() {
		return constant(s.facts[v].Low)
	}
	return x
}

func (s *specializer) emit(in Instr, args ...Operand) {
	if s.hasLeft {
		return
	}
	for i, arg := range args {
		in.Args[i] = s.value(arg)
	}
	in.PC, in.wide = s.step.pc, s.wide
	if in.canExit() {
		in.at = s.at
	}
	s.out = append(s.out, in)
}

func (in *Instr) canExit() bool {
	switch in.Op {
	case GuardEqual, NewArray, Release, Leave:
		return true
	}
	return in.Check.CanFail() || in.Bounded
}

// define emits an instruction whose result is in a range, or only a Move if that leaves no choice.
func (s *specializer) define(in Instr, result Range, args ...Operand) {
	switch {
	case result.IsEmpty():
		s.giveUp()
		return
	case result.IsExact() && !in.canExit() && !s.asserts():
		s.emit(Instr{Op: Move, Result: in.Result}, constant(result.Low))
	default:
		s.emit(in, args...)
	}
	s.learn(in.Result, result)
}

func (s *specializer) move(z, x Operand) {
	if in := (Instr{Op: Move, Result: z}); s.isWide(x) {
		s.defineNumber(in, s.rangeOf(x), x)
	} else {
		s.define(in, s.rangeOf(x), x)
	}
}

func (s *specializer) leave() {
	s.emit(Instr{Op: Leave})
	s.hasLeft = true
}

// giveUp leaves at a step that cannot succeed in native code.
func (s *specializer) giveUp() {
	s.leave()
	s.stuck = true
}

// guard exits unless x is in a range.
func (s *specializer) guard(x Operand, want Range) { s.guardFor(Speculation{}, x, want) }

func (s *specializer) guardFor(speculation Speculation, x Operand, want Range) {
	switch have := s.rangeOf(x); {
	case have.Within(want):
	case have.Meet(want).IsEmpty():
		s.giveUp()
	default:
		s.emit(Instr{Op: Guard, Check: Check{Have: have, Want: want}, speculation: speculation}, x)
		refine(s.facts, x, want)
	}
}

// speculate guards that the operands are in a range, if that is possible and has not been refuted.
func (s *specializer) speculate(kind speculationKind, want Range, operands ...Operand) {
	guess := Speculation{&s.step.point, kind}
	if s.maySpeculate(guess) && !slices.ContainsFunc(operands, func(x Operand) bool { return s.rangeOf(x).Meet(want).IsEmpty() }) {
		for _, x := range operands {
			s.guardFor(guess, x, want)
		}
	}
}

// numbers guards that each operand stands for itself.
func (s *specializer) numbers(operands ...Operand) {
	for _, x := range operands {
		if !s.isWide(x) {
			s.guard(x, Short)
		}
	}
}

// copyable guards that x can be copied to z.
func (s *specializer) copyable(z, x Operand) {
	if !s.isWide(x) || !s.mayBeWide(z) {
		s.storable(x)
	}
}

// storable guards that x is short or unset. A marker must stay in the slot that owns its digits.
func (s *specializer) storable(x Operand) {
	if s.isWide(x) {
		s.guard(x, Short)
	}
	s.speculate(variableSet, Short, x)
	for _, marker := range [...]int64{num.LongPositive, num.LongNegative} {
		if s.rangeOf(x).Has(marker) {
			s.emit(Instr{Op: GuardEqual}, x, constant(marker))
		}
	}
}

func (s *specializer) orZero(z, x Operand) {
	s.speculate(variableSet, Short, x)
	if s.rangeOf(x) == Exactly(num.Unset) && !s.isWide(x) {
		x = constant(0)
	} else if s.rangeOf(x).Has(num.Unset) && !s.isWide(x) {
		s.emit(Instr{Op: Compare}, x, constant(num.Unset))
		s.define(Instr{Op: Choose, Rel: num.Equal, Result: firstFree.operand()}, Anything, constant(0), x)
		x = firstFree.operand()
	}
	s.guard(x, Short)
	s.move(z, x)
}

// modest is a range that takes one comparison to test, and whose sums are short.
var modest = Range{0, num.MaxShort / 2}

func (s *specializer) getGlobal(z, index Operand) {
	guess, want := Speculation{&s.step.point, globalsModest}, modest
	if !s.maySpeculate(guess) {
		guess.kind, want = variableSet, Short
	}
	if s.maySpeculate(guess) {
		s.define(Instr{Op: GetGlobal, Result: z, Check: Check{Have: Anything, Want: want}, speculation: guess}, want, s.globals(), index)
		return
	}
	s.define(Instr{Op: GetGlobal, Result: firstFree.operand()}, Anything, s.globals(), index)
	s.storable(firstFree.operand())
	s.move(z, firstFree.operand())
}

// choose makes z p if the step's relation holds of x and y, and otherwise q.
func (s *specializer) choose(z, x, y, p, q Operand) {
	s.numbers(x, y)
	define := s.defineNumber
	if !s.isNumber(p) || !s.isNumber(q) || !s.mayBeWide(z) {
		s.storable(p)
		s.storable(q)
		define = s.define
	}
	ifHolds, ifFails := s.given(s.step.rel, x, y, p), s.given(s.step.rel.Negated(), x, y, q)
	switch {
	case ifHolds.IsEmpty():
		s.assertRelation(s.step.rel.Negated(), x, y)
		s.move(z, q)
	case ifFails.IsEmpty():
		s.assertRelation(s.step.rel, x, y)
		s.move(z, p)
	case ifHolds == Exactly(1) && ifFails == Exactly(0):
		s.define(Instr{Op: Flag, Rel: s.compare(s.step.rel, x, y), Result: z}, truth)
	default:
		define(Instr{Op: Choose, Rel: s.compare(s.step.rel, x, y), Result: z}, ifHolds.Join(ifFails), p, q)
	}
}

// given returns the range of z where x rel y holds.
func (s *specializer) given(rel num.Op, x, y, z Operand) Range {
	left := s.rangeOf(x).Constrain(rel, s.rangeOf(y))
	switch {
	case left.IsEmpty():
		return nothing
	case z == x:
		return left
	case z == y:
		return s.rangeOf(y).Constrain(rel.Mirrored(), s.rangeOf(x))
	}
	return s.rangeOf(z)
}

// call passes and receives only short integers. If anything else turns up, the VM takes over the frames.
func (s *specializer) call() {
	in := Instr{Op: Call, Result: s.step.result, Site: s.step.call, before: &s.step.point}
	in.at = &point{live: slices.Clone(s.step.after)}
	in.at.live.remove(variable(in.Result.N))
	s.arguments = s.arguments[:0]
	s.narrow(s.step.live)
	for _, arg := range s.step.args {
		s.guard(arg, Short)
		in.arguments, s.arguments = append(in.arguments, s.value(arg)), append(s.arguments, s.rangeOf(arg))
	}
	s.emit(in)
	for i, slot := range s.slots {
		if s.proc.Index < 0 && slot < len(s.world.Shared) && s.world.Shared[slot] {
			s.facts[firstSlot+variable(i)] = Anything
		}
	}
	s.learn(in.Result, Short)
}
