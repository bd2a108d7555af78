package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Partial inlining. Half of the calls in a tree of recursion only meet a base case, so the caller tests for those.
//
//	proc f(n) { if n < 2 then return n; … }  …  y = f(a)   =>   if a < 2 { y = a } else { y = f(a) }
//
// The callee does the tests again, so they must have no effect.

// baseCaseValues is the most values that are copied for one call.
const baseCaseValues = 24

// inlineBaseCases serves the calls that a procedure makes of itself.
func inlineBaseCases(f *ssa.Func, limit int) {
	calls := selfCalls(f.Blocks, f.Proc)
	if len(calls) == 0 || f.Program.Body(f.Proc) == nil {
		return
	}
	blocks := baseCases(f.Program.Body(f.Proc).Entry(), baseCaseValues)
	for _, call := range calls {
		if len(blocks) > 0 && f.NumValues() < limit {
			inlineBlocks(call, blocks)
		}
	}
}

// baseCases returns the blocks from b that lead to a return, with no effect until that is certain.
func baseCases(b *ssa.Block, room int) (blocks []*ssa.Block) {
	room -= len(b.Values) + 1
	isReturn := b.Exit.Op == ssa.Return
	isUnfit := func(v *ssa.Value) bool {
		isLocalStore := v.Op == ssa.Store && !b.Func.Program.IsGlobal(v.Aux)
		return v.Op == ssa.Call || v.Op.Has(ssa.HasEffect) && !isLocalStore && !isReturn
	}
	if room < 0 || len(b.Preds) > 1 && !isReturn || slices.ContainsFunc(b.Values, isUnfit) {
		return nil
	}
	for _, succ := range b.Succs {
		for _, further := range baseCases(succ, room) {
			if !slices.Contains(blocks, further) {
				blocks, room = append(blocks, further), room-len(further.Values)-1
			}
		}
	}
	if len(blocks) == 0 && !isReturn {
		return nil
	}
	return slices.Insert(blocks, 0, b)
}
