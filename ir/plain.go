package ir

import (
	"cmp"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// Most of a large program runs as it is lowered, so lowering does for plain code what costs nothing:
//
//	while c { A }    =>   if c { do { A } while c }     loop inversion, so that a step and its test can fuse
//	x + 0, x * 1     =>   x
//	2 * 3, if 1 < 2  =>   6, goto                        constant folding

// invertedWeight is the most that a test weighs if it is lowered twice.
const invertedWeight = 16

// isRepeatable reports whether a test is light, and gives the same answer if it is made again at once. On-stack
// replacement does so: it leaves an inverted loop after the test, and enters the optimized one before it.
func isRepeatable(e tree.Expr) bool {
	weight := 0
	tree.Walk(e, func(node tree.Node) bool {
		weight++
		switch node.(type) {
		case *tree.Call, *tree.Input:
			weight += invertedWeight
		}
		return weight <= invertedWeight
	})
	return weight <= invertedWeight
}

// simplified returns x op y if that needs no code, and otherwise nil.
func (l *lowerer) simplified(op num.Op, x, y *ssa.Value) *ssa.Value {
	switch {
	case y.Is(0) && (op == num.Add || op == num.Sub), y.Is(1) && op == num.Mul:
		return x
	case x.Is(0) && op == num.Add, x.Is(1) && op == num.Mul:
		return y
	case !isTiny(x) || !isTiny(y):
		return nil
	case op == num.Add:
		return l.f.Short(x.Word + y.Word)
	case op == num.Sub:
		return l.f.Short(x.Word - y.Word)
	case op == num.Mul:
		return l.f.Short(x.Word * y.Word)
	}
	return nil
}

// compare is branch, or a jump if the outcome is plain to see.
func (l *lowerer) compare(rel num.Op, x, y *ssa.Value, yes, no *ssa.Block, pos source.Pos) {
	switch {
	case !l.plain || !isTiny(x) || !isTiny(y):
		l.branch(rel, x, y, yes, no, pos)
	case rel.Holds(cmp.Compare(x.Word, y.Word)):
		l.jump(yes, pos)
	default:
		l.jump(no, pos)
	}
}

// isTiny reports whether v is a constant whose product with another such is short.
func isTiny(v *ssa.Value) bool { return v.Op == ssa.Const && -1<<30 < v.Word && v.Word < 1<<30 }
