package opt

import "impvm/internal/ssa"

// removeUnsetChecks drops OrZero and Require where no path brings an unset value. Lowering has spared most
// reads already; this finds those that only inlining and folding make certain.
func removeUnsetChecks(f *ssa.Func) {
	doubtful := make([]bool, f.NumValues())
	mayBeUnset := func(v *ssa.Value) bool { return v.Op == ssa.Load || v.Op == ssa.Unset || doubtful[v.ID] }
	for changed := true; changed; {
		changed = false
		for _, b := range f.Order {
			for _, phi := range b.Phis {
				for _, arg := range phi.Args {
					if !doubtful[phi.ID] && mayBeUnset(arg.Source()) {
						doubtful[phi.ID], changed = true, true
					}
				}
			}
		}
	}
	for v := range f.Values {
		if (v.Op == ssa.OrZero || v.Op == ssa.Require) && !mayBeUnset(v.Args[0].Source()) {
			v.Replace(v.Args[0])
		}
	}
}
