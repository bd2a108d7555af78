package opt

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

func hasEffect(v *ssa.Value) bool  { return v.Op.Has(ssa.HasEffect) }
func divides(v *ssa.Value) bool    { return v.Op == ssa.Div || v.Op == ssa.Rem }
func isEquality(v *ssa.Value) bool { return v.Rel == num.Equal || v.Rel == num.NotEqual }

// isObservable reports whether what v does may still show after an error.
func isObservable(v *ssa.Value) bool {
	return hasEffect(v) && v.Op != ssa.Store && v.Op != ssa.SetElement
}

// overwrites reports whether v may change a variable.
func overwrites(v *ssa.Value, variable int32) bool {
	program := v.Block.Func.Program
	return v.Op == ssa.Store && v.Aux == variable ||
		v.Op == ssa.Call && program.IsGlobal(variable) && program.Procs[v.Aux].Effects.Writes.Has(variable)
}

// stride returns the small constant that every round of its loop adds to phi, or 0.
func stride(phi *ssa.Value) (by int64) {
	for i, pred := range phi.Block.Preds {
		if next := phi.Args[i]; phi.Block.Dominates(pred) {
			if next.Op != ssa.Add || next.Args[0] != phi || next.Args[1].Op != ssa.Const || by != 0 && next.Args[1].Word != by {
				return 0
			}
			by = next.Args[1].Word
		}
	}
	if by < -2 || by > 2 {
		return 0
	}
	return by
}

// hasBoundedSize reports whether v is within a few operations of short constants, remainders and loop counters, and so at most
// a few words long.
func hasBoundedSize(v *ssa.Value) bool { return hasBoundedSizeWithin(v, 5) }

func hasBoundedSizeWithin(v *ssa.Value, depth int) bool {
	isCounter := v.Op == ssa.Phi && stride(v) != 0
	switch {
	case v.IsShortConst() || v.Op == ssa.Mask || v.Op == ssa.Compare || v.Op == ssa.Rem && v.Args[1].IsShortConst():
		return true
	case depth == 0 || !isCounter && !v.Op.Has(ssa.Grows):
		return false
	}
	return !slices.ContainsFunc(v.Args, func(arg *ssa.Value) bool {
		isStep := isCounter && arg.Op == ssa.Add && arg.Args[0] == v
		return !isStep && !hasBoundedSizeWithin(arg, depth-1)
	})
}

// isCostly reports whether v may double the size of a number, and so take long or meet a limit.
func isCostly(v *ssa.Value) bool {
	return v.Op == ssa.Mul && !hasBoundedSize(v.Args[0]) && !hasBoundedSize(v.Args[1])
}
