package opt

import (
	"math/big"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// foldBytes caps the size of the numbers that are folded, so that x := x * x, forty times over, is left to run
// time and its limits.
const foldBytes = 128

// evaluate returns the constant that v gives when its first two arguments are x and y, or nil if there is
// none. An argument that is not known is nil. For a Branch or Select it is the outcome of the test.
func evaluate(v, x, y *ssa.Value) *ssa.Value {
	f := v.Block.Func
	switch {
	case v.Op == ssa.And || v.Op == ssa.Or:
		return evaluateLogic(v, x, y)
	case x == nil:
		return nil
	case v.Op == ssa.OrZero && x.Op == ssa.Unset:
		return f.Short(0)
	case v.Op == ssa.Copy, (v.Op == ssa.OrZero || v.Op == ssa.Require) && x.Op == ssa.Const:
		return x
	case y == nil || x.Op != ssa.Const || y.Op != ssa.Const:
		return nil
	case v.Op.Has(ssa.Compares):
		return f.Const(v.Rel.Apply(f.Int(x), f.Int(y)))
	}
	return evaluateArithmetic(f, v.Op, f.Int(x), f.Int(y))
}

func evaluateLogic(v, x, y *ssa.Value) *ssa.Value {
	decisive := int64(0)
	if v.Op == ssa.Or {
		decisive = 1
	}
	switch {
	case x != nil && x.Is(decisive):
		return x
	case y != nil && (x != nil || y.Is(decisive)):
		return y
	}
	return nil
}

func evaluateArithmetic(f *ssa.Func, op ssa.Op, x, y num.Int) *ssa.Value {
	if x.Big().BitLen()+y.Big().BitLen() > 8*foldBytes {
		return nil
	}
	switch op {
	case ssa.Shift:
		return f.Const(num.OfBig(new(big.Int).Rsh(x.Big(), uint(y.Big().Uint64()))))
	case ssa.Mask:
		return f.Const(num.OfBig(new(big.Int).And(x.Big(), y.Big())))
	case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem:
		if !op.Operator().Divides() || !y.IsZero() {
			return f.Const(op.Operator().Apply(x, y))
		}
	}
	return nil
}
