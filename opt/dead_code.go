package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Dead-code elimination, by mark and sweep from what has an effect or may fail.
//
//	t = a * b; q = a / b; print a   =>   q = a / b; print a
func removeDeadCode(f *ssa.Func) {
	live := f.Scratch.Marks.Make(f.NumValues())
	for v := range f.Values {
		if v.Op.Has(ssa.HasEffect|ssa.Terminator) || v.MayFail() {
			markLive(v, live)
		}
	}
	keepGrowingCycles(f, live)
	isDead := func(v *ssa.Value) bool { return !live[v.ID] }
	for _, b := range f.Blocks {
		b.Phis, b.Values = slices.DeleteFunc(b.Phis, isDead), slices.DeleteFunc(b.Values, isDead)
	}
}

func markLive(v *ssa.Value, live []bool) {
	if !live[v.ID] {
		live[v.ID] = true
		for _, arg := range v.Args {
			markLive(arg, live)
		}
	}
}

// keepGrowingCycles revives unused arithmetic that feeds itself around a loop. The limit on the size of
// integers may be all that ends "while true do x := x * x".
func keepGrowingCycles(f *ssa.Func, live []bool) {
	const onPath, finished = 1, 2
	state := f.Scratch.Counts.Make(len(live))
	var path []*ssa.Value
	var search func(*ssa.Value)
	search = func(v *ssa.Value) {
		if state[v.ID] == onPath && slices.ContainsFunc(path[slices.Index(path, v):], mayGrow) {
			markLive(v, live)
		}
		if live[v.ID] || state[v.ID] != 0 {
			return
		}
		state[v.ID], path = onPath, append(path, v)
		for _, arg := range v.Args {
			search(arg)
		}
		state[v.ID], path = finished, path[:len(path)-1]
	}
	// Starting from the arithmetic finds each cycle through it, whatever other cycles share its phis.
	for v := range f.Values {
		if mayGrow(v) {
			search(v)
		}
	}
}

// mayGrow reports whether repeating v can lead to a huge number. Adding a constant cannot.
func mayGrow(v *ssa.Value) bool {
	return v.Op.Has(ssa.Grows) && (v.Op == ssa.Mul || !v.Args[0].IsConstOrUnset() && !v.Args[1].IsConstOrUnset())
}
