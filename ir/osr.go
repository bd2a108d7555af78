package ir

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// enterAtLoop prepares on-stack replacement (OSR): it makes f start at a loop's header, for one entry only.
//
//	A; while c { B; while d { C }; D }; E   =>   while d { C }; D; goto the header of while c
//
// Jumping into the outer loop would make the flow irreducible, so f leaves at that loop's header, where the run asks
// for another replacement. Since nothing enters f again, what the variables hold now is known, as constants.
func (plan *Plan) enterAtLoop(f *ssa.Func, request ssa.Request) {
	f.Analyze()
	header := f.Blocks[slices.IndexFunc(f.Blocks, func(b *ssa.Block) bool { return b.LoopNumber == request.Loop })]
	for loop := header.Loop; loop != nil; loop = loop.Parent {
		if outer := loop.Header; outer != header {
			leave := f.AddBlock()
			leave.Exit = leave.NewValue(ssa.Goto, outer.Exit.Site)
			leave.Exit.Aux, leave.Exit.Word = f.Label, int64(outer.LoopNumber)
			for len(outer.Preds) > 0 {
				outer.Preds[0].Redirect(outer, leave, nil)
			}
		}
	}
	entry := f.Entry()
	entry.Unlink()
	entry.Values = entry.Values[:0]
	entry.JumpTo(header, header.Exit.Site)
	f.Whole = false
	f.Analyze()
	plan.specialize(f, request.Run.Short)
}

// specialize replaces the loads of a variable that f leaves alone with its value, and starts by storing the others'.
func (plan *Plan) specialize(f *ssa.Func, short func(variable int32) (int64, bool)) {
	var loads []*ssa.Value
	var called ssa.Effects
	stored, initialized := map[int32]bool{}, map[int32]bool{}
	for v := range f.Values {
		switch {
		case v.Op == ssa.Load && !plan.isArray(f.Proc, v.Aux):
			loads = append(loads, v)
		case v.Op == ssa.Store:
			stored[v.Aux] = true
		case v.Op == ssa.Call:
			called.Include(&f.Program.Procs[v.Aux].Effects)
		}
	}
	for _, load := range loads {
		switch n, ok := short(load.Aux); {
		case !ok:
		case !stored[load.Aux] && !(f.Program.IsGlobal(load.Aux) && called.Writes.Has(load.Aux)):
			load.Replace(f.Short(n))
		case load.Block.Loop != nil && !initialized[load.Aux]:
			initialized[load.Aux] = true
			f.Entry().Add(ssa.Store, load.Site, f.Short(n)).Aux = load.Aux
		}
	}
	for v := range f.Values {
		v.SkipCopies()
	}
}

// isArray reports whether a variable holds a handle. A constant one would pass for a top-level array's.
func (plan *Plan) isArray(proc *ssa.Proc, variable int32) bool {
	locals, i := plan.locals(proc), int(variable)-len(plan.Program.Globals)
	home, hasResults := plan.resultsHome(proc)
	return hasResults && variable == home || 0 <= i && i < len(locals) && locals[i].Type == tree.Array
}
