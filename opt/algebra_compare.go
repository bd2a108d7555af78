package opt

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// test holds the laws of comparisons, for a Compare, Branch or Select on x and y.
func (a *algebra) test(v, x, y *ssa.Value) bool {
	switch {
	case x == y:
		return a.settle(v, a.f.Const(num.OfBool(v.Rel.Holds(0))))
	case isEquality(v) && a.equality(v, x, y):
		return true
	case y.IsShortConst() && a.isWithConstant(x, ssa.Add):
		return a.retest(v, v.Rel, x.Args[0], a.combine(num.Sub, y, x.Args[1]))
	case y.Is(0) && x.Op == ssa.Sub && a.uses.single(x):
		return a.retest(v, v.Rel, x.Args[0], x.Args[1])
	case v.Rel == num.LessEqual && y.Op == ssa.Add && y.Args[1].Is(-1) && y.Args[0].Op != ssa.Phi:
		return a.retest(v, num.Less, x, y.Args[0]) // not a phi, whose old value should die when it is stepped
	case v.Op == ssa.Select && v.Args[2] == v.Args[3]:
		return a.settle(v, a.f.Short(1))
	case v.Op == ssa.Select && v.Args[2].Is(1) && v.Args[3].Is(0):
		return a.become(v, ssa.Compare, x, y)
	case v.Op == ssa.Select && v.Args[2].Is(0) && v.Args[3].Is(1):
		v.Rel = v.Rel.Negated()
		return a.become(v, ssa.Compare, x, y)
	}
	return false
}

func (a *algebra) equality(v, x, y *ssa.Value) bool {
	if x.Op == ssa.Compare && (y.Is(0) || y.Is(1)) && (x.Block == v.Block || a.uses.single(x)) {
		rel := x.Rel
		if (v.Rel == num.Equal) == y.Is(0) {
			rel = rel.Negated()
		}
		return a.retest(v, rel, x.Args[0], x.Args[1])
	}
	if y.Is(0) && a.isWithConstant(x, ssa.Rem) {
		if k, ok := x.Args[1].Log2(); ok { // the sign plays no part in whether the low bits are 0
			return a.become(x, ssa.Mask, x.Args[0], a.f.Short(1<<k-1))
		}
	}
	for range 2 {
		if remainder := a.remainder(x, y); remainder != nil {
			return a.retest(v, v.Rel, remainder, a.f.Short(0))
		}
		x, y = y, x
	}
	return false
}

func (a *algebra) retest(v *ssa.Value, rel num.Op, x, y *ssa.Value) bool {
	v.Rel = rel
	return a.become(v, v.Op, slices.Concat([]*ssa.Value{x, y}, v.Args[2:])...)
}
