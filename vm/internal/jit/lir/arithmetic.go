package lir

import (
	"math"
	"math/bits"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// grow does Add, Sub or Mul.
func (s *specializer) grow(op Op, z, x, y Operand) {
	s.numbers(x, y)
	if op != Sub && s.value(x).Kind == Constant {
		x, y = y, x
	}
	have, wraps := s.rangeOf(x).Apply(op, s.rangeOf(y))
	if op == Mul && x == y {
		have = have.Meet(Natural)
	}
	in := Instr{Op: op, Result: z, Check: s.check(z, have, wraps)}
	if !in.Check.Wraps && (op == Mul || s.isWide(x) || s.isWide(y)) { // a sum of short integers cannot wrap
		s.assertFits(op, x, y)
	}
	if s.product != nil {
		in.speculation = Speculation{s.product, productFits}
	}
	s.defineNumber(in, in.Check.Have.Meet(in.Check.Want), x, y)
}

// check returns the test that lets a result be put in z.
func (s *specializer) check(z Operand, have Range, wraps bool) Check {
	switch {
	case s.step.hints&ssa.Short != 0:
		return Check{Have: have.Meet(Short), Want: Short}
	case s.mayBeWide(z):
		return Check{have, Anything, wraps}
	}
	return Check{have, Short, wraps}
}

func (s *specializer) bitwise(op ssa.Op, z, x, y Operand) {
	if op == ssa.Mask || op == ssa.Shift {
		s.numbers(x)
	} else {
		s.guard(x, Short)
	}
	s.guard(y, Short)
	switch left, right := s.rangeOf(x), s.rangeOf(y); {
	case op == ssa.Or:
		s.define(Instr{Op: Or, Result: z}, left.or(right), x, y)
	case op == ssa.Shift && right.IsExact():
		s.shift(z, x, right.Low&63)
	case op == ssa.And || op == ssa.Mask && right.Low >= 0:
		s.define(Instr{Op: And, Result: z}, left.and(right), x, y)
	default:
		s.giveUp()
	}
}

func (s *specializer) shift(z, x Operand, count int64) {
	if count < 2 && !s.mayBeWide(z) { // any more makes every word short
		s.guard(x, Short)
	}
	s.defineNumber(Instr{Op: Shift, Result: z}, s.rangeOf(x).shifted(count), x, constant(count))
}

// divide does Div or Rem. Signs cost time on the critical path, so it speculates that there are none.
func (s *specializer) divide(op Op, z, x, y Operand) {
	s.product = nil
	s.numbers(x)
	s.guard(y, Short)
	if m := s.rangeOf(y); op == Rem && isLargeModulus(m) && s.isSumOfResidues(x, m.Low) {
		s.speculate(sumsReduced, Range{0, 2*m.Low - 1}, x)
	}
	s.speculate(operandsNatural, Natural, x)
	if s.value(y).Kind != Constant {
		s.speculate(operandsNatural, positive, y)
		s.speculate(operandsNarrow, Narrow, x, y)
	}
	s.nonzero(y)
	if s.rangeOf(x).Low < 0 {
		s.guard(x, signedDividends)
	}
	dividend, divisor := s.rangeOf(x), s.rangeOf(y)
	if s.stuck {
		return
	}
	have := dividend.Remainder(divisor)
	if op == Div {
		have = dividend.Quotient(divisor)
	}
	isPower := divisor.IsExact() && divisor.Low&(divisor.Low-1) == 0
	if !isPower && s.shareDivision(op, z, x, y, have) {
		return
	}
	if dividend.Low >= 0 && divisor.IsExact() && divisor.Low > 1 && s.divideNatural(op, z, x, divisor.Low) {
		return
	}
	check := s.check(z, have, false)
	s.defineNumber(Instr{Op: op, Result: z, Check: check, Inputs: s.inputs(x, y)}, check.Have.Meet(check.Want), x, y)
}

func (s *specializer) inputs(x, y Operand) Range {
	if s.rangeOf(y).IsExact() {
		return s.rangeOf(x)
	}
	return s.rangeOf(x).Join(s.rangeOf(y))
}

// isLargeModulus reports whether m is a constant of the kind that counts are kept modulo, and takes no mere mask.
func isLargeModulus(m Range) bool { return m.IsExact() && m.Low > 1<<16 && m.Low&(m.Low-1) != 0 }

// isSumOfResidues guesses whether x has just been added up from two numbers below m. An element may well be one.
func (s *specializer) isSumOfResidues(x Operand, m int64) bool {
	last := len(s.out) - 1
	if last < 0 || s.out[last].Op != Add || s.out[last].Result != x {
		return false
	}
	for _, term := range s.out[last].Args[:2] {
		i := last - 1
		for i >= 0 && s.out[i].Result != term {
			i--
		}
		isElement := i >= 0 && s.out[i].Op == Element
		if !isElement && (term == x || !s.rangeOf(term).Within(Range{0, m})) {
			return false
		}
	}
	return true
}

// signedDividends are those for which code.Reciprocal holds.
var signedDividends = Range{-1<<62 + 1, 1<<62 - 1}

func (s *specializer) nonzero(y Operand) {
	if s.rangeOf(y).Has(0) && s.step.hints&ssa.CannotFail == 0 {
		s.emit(Instr{Op: GuardEqual}, y, constant(0))
	} else if s.rangeOf(y).Has(0) {
		s.assertRelation(num.NotEqual, y, constant(0))
	}
	if !refine(s.facts, y, s.rangeOf(y).without(0)) {
		s.giveUp()
	}
}

// divideNatural tries the short cuts for a natural x and a constant divisor.
func (s *specializer) divideNatural(op Op, z, x Operand, divisor int64) bool {
	dividend, isPower := s.rangeOf(x), divisor&(divisor-1) == 0
	switch result := dividend.Remainder(Exactly(divisor)); {
	case op == Div && isPower:
		s.shift(z, x, int64(bits.TrailingZeros64(uint64(divisor))))
	case op == Div:
		return false
	case dividend.High < divisor:
		s.move(z, x)
	case isPower:
		s.define(Instr{Op: And, Result: z}, result, x, constant(divisor-1))
	case dividend.High-divisor < divisor:
		s.define(Instr{Op: Add, Result: firstFree.operand()}, Anything, x, constant(-divisor))
		s.define(Instr{Op: Choose, Rel: s.compare(num.Less, x, constant(divisor)), Result: z}, result, x, firstFree.operand())
	case suitsFraction(dividend, divisor):
		s.define(Instr{Op: FractionRem, Result: z}, result, x, fraction(1, divisor), constant(0), constant(divisor))
	default:
		return false
	}
	return true
}

// fraction returns the fractional part of n/divisor in units of 2^-64, rounded up. The fractional part of
// (x×y + p)/divisor is then x×fraction(y) + fraction(p), too large by less than x+1 units, and multiplying it
// by the divisor gives the remainder: two multiplications in all, where the quotient would take three.
func fraction(n, divisor int64) Operand {
	quotient, remainder := bits.Div64(uint64(n%divisor), 0, uint64(divisor))
	return constant(int64(quotient + min(remainder, 1)))
}

// suitsFraction reports whether the error in the fraction is too small to show in any remainder.
func suitsFraction(x Range, divisor int64) bool {
	return x.Low >= 0 && uint64(x.High) < math.MaxUint64/uint64(divisor)
}
