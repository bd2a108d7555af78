package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Definite-assignment analysis, which drops OrZero and Require where no path brings an unset value.
//
//	x = phi 1, y + 2; print orzero x   =>   x = phi 1, y + 2; print x
//
// Lowering has spared most reads already; this finds those that only inlining and folding make certain.
func removeUnsetChecks(f *ssa.Func) {
	if !hasUnsetChecks(f) {
		return
	}
	zeroOnEntry(f)
	doubtful := f.Scratch.Marks.Make(f.NumValues())
	mayBeUnset := func(v *ssa.Value) bool {
		if v.Op == ssa.Load {
			return f.IsSet == nil || !f.IsSet(v.Aux)
		}
		return v.Op == ssa.Unset || doubtful[v.ID]
	}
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

func hasUnsetChecks(f *ssa.Func) bool {
	for v := range f.Values {
		if v.Op == ssa.OrZero || v.Op == ssa.Require {
			return true
		}
	}
	return false
}

// zeroOnEntry moves the OrZero of a sum that starts unset out of its loop, if no round can see the difference.
func zeroOnEntry(f *ssa.Func) {
	users := findUsers(f)
	for _, loop := range f.Loops {
		for _, phi := range loop.Header.Phis {
			if slices.ContainsFunc(users.of(phi), func(user *ssa.Value) bool { return user.Op != ssa.OrZero }) {
				continue
			}
			for i, pred := range loop.Header.Preds {
				if !loop.Contains(pred) {
					phi.Args[i] = pred.Add(ssa.OrZero, phi.Site, phi.Args[i])
				}
			}
		}
	}
}
