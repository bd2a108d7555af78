package lir

import "impvm/internal/ssa"

// Modular multiplication. A product and the remainder that follows it are done at once, where that is cheaper.
//
//	t = x * 48271; z = t % m   =>   z = high(x × fraction(48271, m) × m)

// A product is (x × y + addend) % divisor, or that sum under a mask, as a few steps whose inner results
// have no other use.
type product struct {
	x, y, addend, divisor, result Operand
	steps                         int
	masks                         bool // the divisor is that mask
}

func (s *specializer) findProduct(steps []step) (p product, ok bool) {
	if steps[0].op != ssa.Mul || !s.mayBeWide(steps[0].result) || steps[0].slow {
		return p, false
	}
	p = product{x: steps[0].args[0], y: steps[0].args[1], addend: constant(0), steps: 1}
	continues := func(op ssa.Op) bool {
		if p.steps == len(steps) {
			return false
		}
		next, sum := &steps[p.steps], steps[p.steps-1].result
		return next.op == op && !next.slow && next.args[0] == sum && next.args[1] != sum && next.args[1] != steps[0].result && next.endsUseOf(sum)
	}
	if continues(ssa.Add) && s.mayBeWide(steps[1].result) {
		p.addend, p.steps = steps[1].args[1], 2
	}
	p.masks = continues(ssa.Mask)
	if !p.masks && !continues(ssa.Rem) {
		return p, false
	}
	p.divisor, p.result = steps[p.steps].args[1], steps[p.steps].result
	p.steps++
	return p, true
}

// reduceProduct does a product and its remainder at once, where that is faster or the product has been too
// large for a word. It returns the number of steps that it has done.
func (s *specializer) reduceProduct(steps []step) int {
	p, ok := s.findProduct(steps)
	if !ok {
		return 0
	}
	s.product = &steps[0].point
	if s.value(p.x).Kind == Constant {
		p.x, p.y = p.y, p.x
	}
	switch {
	case p.masks:
		s.reduceByMask(p)
	case s.reduceByFraction(p):
	case s.refuted[Speculation{s.product, productFits}]:
		s.reduceInTwoWords(p)
	default:
		return 0
	}
	s.product = nil
	return p.steps
}

// reduceByMask lets the sum wrap around, since that leaves its low bits right.
func (s *specializer) reduceByMask(p product) {
	s.numbers(p.x, p.y, p.addend)
	s.guard(p.divisor, Natural.Meet(Short))
	sum := firstFree.operand()
	s.define(Instr{Op: Mul, Result: sum}, Anything, p.x, p.y)
	if s.value(p.addend) != constant(0) {
		s.define(Instr{Op: Add, Result: sum}, Anything, sum, p.addend)
	}
	s.define(Instr{Op: And, Result: p.result}, Range{0, s.rangeOf(p.divisor).High}, sum, p.divisor)
}

func (s *specializer) reduceByFraction(p product) bool {
	y, addend, divisor := s.value(p.y), s.value(p.addend), s.value(p.divisor)
	for _, operand := range [...]Operand{y, addend, divisor} {
		if operand.Kind != Constant || !Natural.Meet(Short).Has(operand.N) {
			return false
		}
	}
	if divisor.N&(divisor.N-1) == 0 || !suitsFraction(s.rangeOf(p.x), divisor.N) || !s.rangeOf(p.x).Within(Short) {
		return false
	}
	in := Instr{Op: FractionRem, Result: p.result}
	s.define(in, Range{0, divisor.N - 1}, p.x, fraction(y.N, divisor.N), fraction(addend.N, divisor.N), divisor)
	return true
}

func (s *specializer) reduceInTwoWords(p product) {
	for _, operand := range [...]Operand{p.x, p.y, p.addend} {
		s.guard(operand, Natural.Meet(Short))
	}
	s.guard(p.divisor, positive.Meet(Short))
	s.define(Instr{Op: WideRem, Result: p.result}, Range{0, s.rangeOf(p.divisor).High - 1}, p.x, p.y, p.addend, p.divisor)
}
