package lir

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Peephole rules, which look back at what has been emitted for the block. What they make unused is dropped later.
//
//	t = x & 1; compare t, 1   =>   test x, 1
//	r = x % d; q = x / d      =>   t = x / d; r = x - t × d; q = t

// window is the number of instructions, or of steps, that a rule looks at.
const window = 16

// recent returns the last instruction that matches, if its arguments still have the values that it read.
func (s *specializer) recent(matches func(*Instr) bool) *Instr {
	for i := len(s.out) - 1; i >= max(len(s.out)-window, 0); i-- {
		if in := &s.out[i]; in.assertion == nil && matches(in) {
			for v := range in.reads {
				if array, ok := s.array(v); s.isAssigned(v.operand(), i) || ok && s.isAssigned(array.handle, i) {
					return nil
				}
			}
			return in
		}
	}
	return nil
}

func (s *specializer) isAssigned(x Operand, from int) bool {
	return slices.ContainsFunc(s.out[from:], func(in Instr) bool { return in.Result == x })
}

// definition returns the instruction that has given x its value, if that is op and could be done again.
func (s *specializer) definition(x Operand, op Op) *Instr {
	if in := s.recent(func(in *Instr) bool { return in.Result == x }); in != nil && in.Op == op {
		return in
	}
	return nil
}

// compare sets the condition, and returns the relation to test it for.
func (s *specializer) compare(rel num.Op, x, y Operand) num.Op {
	if s.value(x).Kind == Constant {
		rel, x, y = rel.Mirrored(), y, x
	}
	switch and := s.definition(x, And); {
	case and != nil && s.value(y) == constant(0):
		s.emit(Instr{Op: Test}, and.Args[:2]...)
	case and != nil && s.value(y) == constant(1) && and.Args[1] == constant(1) && isEquality(rel):
		s.emit(Instr{Op: Test}, and.Args[:2]...)
		rel = rel.Negated()
	default:
		s.emit(Instr{Op: Compare, Inputs: s.inputs(x, y)}, x, y)
	}
	return rel
}

func isEquality(rel num.Op) bool { return rel == num.Equal || rel == num.NotEqual }

// isKnownIndex reports whether the index has just been tested against the length of the array.
func (s *specializer) isKnownIndex(array, index Operand) bool {
	return s.recent(func(in *Instr) bool { return in.Bounded && in.Args[0] == array && in.Args[1] == index }) != nil
}

// earlierQuotient returns a variable that holds x / y.
func (s *specializer) earlierQuotient(x, y Operand) (q Operand, ok bool) {
	div := s.recent(func(in *Instr) bool { return in.Op == Div && in.Args[0] == x && in.Args[1] == s.value(y) })
	if div == nil || s.definition(div.Result, Div) != div {
		return q, false
	}
	return div.Result, true
}

// willDivide reports whether one of the next steps computes x / y.
func (s *specializer) willDivide(x, y Operand) bool {
	for i := range s.steps[:min(len(s.steps), window)] {
		step := &s.steps[i]
		if step.op == ssa.Div && step.args[0] == x && s.value(step.args[1]) == s.value(y) {
			return true
		}
		if step.result == x || step.result == y {
			break
		}
	}
	return false
}

// shareDivision does Div or Rem with the quotient that the other of the two needs, if there is such a pair.
func (s *specializer) shareDivision(op Op, z, x, y Operand, result Range) bool {
	if !s.rangeOf(x).Within(Short) || !result.Within(Short) || s.rangeOf(x).IsExact() {
		return false
	}
	q, ok := s.earlierQuotient(x, y)
	if !ok && op == Rem && s.willDivide(x, y) {
		q, ok = sharedQuotient.operand(), true
		s.define(Instr{Op: Div, Result: q, Inputs: s.inputs(x, y)}, Anything, x, y)
	}
	if !ok {
		return false
	}
	if op == Div {
		s.define(Instr{Op: Move, Result: z}, result, q)
	} else {
		s.define(Instr{Op: Mul, Result: firstFree.operand()}, Anything, q, y)
		s.define(Instr{Op: Sub, Result: z}, result, x, firstFree.operand())
	}
	return true
}
