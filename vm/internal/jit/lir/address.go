package lir

// Address modes. An index that needs no test gives up its constant terms, and one term that its loop does not change.
//
//	t = r + i; t = t + 3; z = a[t]   =>   row = &a[r], before the loop; z = row[i + 3]

// offsets are the constants that an index may have added.
var offsets = Range{-1 << 20, 1 << 20}

// mostTerms is the number of sums that are taken apart.
const mostTerms = 3

// foldIndex returns the array and the index for an access, and gives that its Offset.
func (s *specializer) foldIndex(access *Instr, whole, index Operand) (row, rest Operand) {
	a, _ := s.array(variable(whole.N))
	dies := s.step.endsUseOf(index) && s.mayBeWide(index)
	isOnlyUse := dies && !access.Check.CanFail() && (access.Op == Element || s.step.args[2] != index)
	rest = index
	for range mostTerms {
		sum, last := s.definition(rest, Add), len(s.out)-1
		isTakenBack := isOnlyUse && rest == index && last >= 0 && s.out[last].Op == Add && s.out[last].Result == index && s.out[last].at == nil
		if isTakenBack { // even if it has overwritten a term
			sum = &s.out[last]
		}
		if sum == nil {
			break
		}
		x, y := sum.Args[0], sum.Args[1]
		if s.isInvariant(x) && y.Kind != Constant {
			x, y = y, x
		}
		if y.Kind == Constant && offsets.Has(y.N) {
			access.Offset += int32(y.N)
		} else if dies && s.isInvariant(y) && a.first.Kind == None && a.length != UnknownLength {
			a.first = y
		} else {
			break
		}
		if isTakenBack {
			s.out = s.out[:last]
		}
		rest = x
	}
	return s.addressOf(a), rest
}

// isInvariant reports whether x is a slot that the innermost loop around it does not assign.
func (s *specializer) isInvariant(x Operand) bool {
	v, ok := x.variable()
	return ok && v >= firstSlot && s.loop != nil && !s.loop.hasInner && !s.loop.written.has(v)
}
