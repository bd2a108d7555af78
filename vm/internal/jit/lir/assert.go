package lir

import (
	"fmt"
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Assertions: with Asserted checks, all that the compiler believes of a value is tested as the code runs.
//
//	j = i + 1, with i in [0, 9]   =>   j = i + 1; assert no overflow; assert j in [1, 10]
//
// Nothing is then folded that would make its own assertion true, and a branch that holds one stays a branch.

// Checks says how far a compilation distrusts itself. A check that fails is a fault of ours, and panics.
type Checks uint8

const (
	Unchecked Checks = iota
	Verified         // the symbolic checkers prove if-conversion and allocation; the code is the same as without
	Asserted         // and the code tests each range that was inferred and each hint that was taken
)

// An Assertion is what an exit denies that must never be taken.
type Assertion struct {
	region  *Region
	claim   string
	subject Operand
	want    Range
}

// Fail panics, unless there is no assertion.
func (a *Assertion) Fail(pc int) {
	if a == nil {
		return
	}
	claim := a.claim
	if v, ok := a.subject.variable(); ok {
		claim += fmt.Sprintf(": %s in [%d, %d]", a.region.describe(v), a.want.Low, a.want.High)
	}
	panic(fmt.Sprintf("lir: false at %d: %s", pc, claim))
}

// describe names a variable in a complaint.
func (r *Region) describe(v variable) string {
	switch {
	case v < firstSlot:
		return fmt.Sprint("spare ", v)
	case int(v) < r.variables():
		return fmt.Sprint("slot ", r.slots[v-firstSlot])
	}
	return "an array"
}

func (s *specializer) asserts() bool { return s.world.Checks == Asserted && !s.hasLeft }

// assert adds an instruction that must not exit.
func (s *specializer) assert(at *point, claim string, in Instr) {
	in.PC, in.at = at.pc, at
	in.assertion = &Assertion{s.Region, claim, in.Args[0], in.Check.Want}
	s.out = append(s.out, in)
}

// assertWithin tests a range, unless it has just been tested.
func (s *specializer) assertWithin(at *point, claim string, x Operand, want Range) {
	if !s.asserts() || x.Kind == None || rangeOf(s.asserted, x).Within(want) {
		return
	}
	s.assert(at, claim, Instr{Op: Guard, Args: [4]Operand{x}, Check: Check{Have: Anything, Want: want}})
	if v, ok := x.variable(); ok {
		s.asserted[v] = want
	}
}

// forgetAsserted notes that z has a new value.
func (s *specializer) forgetAsserted(z Operand) {
	if v, ok := z.variable(); ok {
		s.asserted[v] = Anything
	}
}

// assertFacts tests the ranges at the start of a block. If there is only one way in, only its branch tells news.
func (s *specializer) assertFacts(b *block) {
	s.asserted = append(s.asserted[:0], s.facts...)
	for v := range b.live.all {
		if b.isOSREntry || len(b.preds) != 1 || len(b.preds[0].steps) > 0 && slices.Contains(b.preds[0].last().args, v.operand()) {
			s.asserted[v] = Anything
			s.assertWithin(&b.point, "the range at the start of a block", v.operand(), s.facts[v])
		}
	}
}

// assertOutcome tests the ranges that a step leaves. Those after the last of a block are left to the next.
func (s *specializer) assertOutcome(of *step) {
	if of.call != nil || of.op.Has(ssa.Terminator) {
		return
	}
	s.forgetAsserted(of.result)
	s.assertWithin(&of.point, "the range of a result", of.result, s.rangeOf(of.result))
	for _, arg := range of.args {
		if v, ok := arg.variable(); ok && !of.endsUseOf(arg) {
			s.assertWithin(&of.point, "the range of an argument", arg, s.facts[v])
		}
	}
}

// assertFits tests that Add, Sub or Mul does not wrap around.
func (s *specializer) assertFits(op Op, x, y Operand) {
	if s.asserts() {
		in := Instr{Op: op, Result: forAssertions.operand(), Args: [4]Operand{x, y}, Check: Check{Anything, Anything, true}}
		s.assert(&s.step.point, "the result fits a word", in)
		s.out[len(s.out)-1].assertion.subject = Operand{}
	}
}

// assertRelation tests a comparison whose outcome is taken as known.
func (s *specializer) assertRelation(rel num.Op, x, y Operand) {
	if s.asserts() {
		outcome, pc := forAssertions.operand(), s.step.pc
		s.out = append(s.out, Instr{Op: Compare, Args: [4]Operand{x, y}, PC: pc}, Instr{Op: Flag, Rel: rel, Result: outcome, PC: pc})
		s.forgetAsserted(outcome)
		s.assertWithin(&s.step.point, "the outcome of a comparison", outcome, Exactly(1))
	}
}
