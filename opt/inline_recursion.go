package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Recursion unrolling, along one call. A processor predicts only the last few dozen returns, so each real call of a
// deep recursion ends in a misprediction.
//
//	proc f(k) { …; return k + f(k-1) }   =>   proc f(k) { …; return k + (…; k-1 + (…; k-2 + f(k-3))) }
//
// A tree of recursion is shallow, and gains nothing for its longer code.

const (
	unrollCopies = 7
	unrollWeight = 500 // for all copies, each of which counts once for each call that it makes of itself
)

// unrollRecursion follows a procedure's only call of itself, or the only one that is not a tail call.
func unrollRecursion(f *ssa.Func) {
	calls := selfCalls(f.Blocks, f.Proc)
	count := len(calls)
	if count > 1 {
		calls = slices.DeleteFunc(calls, isTailCall)
	}
	if len(calls) != 1 || calls[0].Block.Loop != nil || f.Proc.Weight > inlineWeight || f.Program.Body(f.Proc) == nil {
		return
	}
	call := calls[0]
	for range min(unrollCopies, unrollWeight/(f.Proc.Weight*count)) {
		known, pos := len(f.Blocks), f.Position(call.Site)
		inlineBlocks(call, f.Program.Body(f.Proc).Blocks)
		copied := selfCalls(f.Blocks[known+1:], f.Proc) // the first new block is what followed the call
		call = copied[slices.IndexFunc(copied, func(v *ssa.Value) bool { return f.Position(v.Site) == pos })]
	}
}

func selfCalls(blocks []*ssa.Block, proc *ssa.Proc) (calls []*ssa.Value) {
	for _, b := range blocks {
		for _, v := range b.Values {
			if v.Op == ssa.Call && v.Aux == proc.Index {
				calls = append(calls, v)
			}
		}
	}
	return calls
}

func isTailCall(call *ssa.Value) bool {
	return call.Block.Exit.Op == ssa.Return && call.Block.Exit.Args[0] == call
}
