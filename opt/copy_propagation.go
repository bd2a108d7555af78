package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Copy propagation, which also removes the phis that merge only one value with themselves.
//
//	y = copy x; z = phi y, z; print z   =>   print x
func propagateCopies(f *ssa.Func) {
	for changed := true; changed; {
		changed = false
		for _, b := range f.Order {
			b.Phis = slices.DeleteFunc(b.Phis, func(phi *ssa.Value) bool {
				only := onlyArgument(phi)
				if only != nil {
					phi.Replace(only)
					changed = true
				}
				return only != nil
			})
		}
	}
	for _, b := range f.Blocks {
		b.Values = slices.DeleteFunc(b.Values, func(v *ssa.Value) bool { return v.Op == ssa.Copy })
		for v := range b.All {
			v.SkipCopies()
		}
	}
}

func onlyArgument(phi *ssa.Value) (only *ssa.Value) {
	phi.SkipCopies()
	for _, arg := range phi.Args {
		if arg != phi && arg != only {
			if only != nil {
				return nil
			}
			only = arg
		}
	}
	return only
}
