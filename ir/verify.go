package ir

import (
	"fmt"
	"slices"

	"impvm/internal/ssa"
)

// Verify checks that f is well formed: its edges agree, each value has the arguments that its operation
// needs, and definitions dominate their uses. It drops blocks that nothing reaches.
func Verify(f *ssa.Func) error {
	for _, b := range f.Blocks {
		if err := verifyEdges(b); err != nil {
			return fmt.Errorf("block %d: %w", slices.Index(f.Blocks, b), err)
		}
	}
	if len(f.Entry().Preds) > 0 {
		return fmt.Errorf("the entry has predecessors")
	}
	f.Analyze()
	if len(f.Order) != len(f.Blocks) {
		return fmt.Errorf("%d blocks are reachable and %d listed", len(f.Order), len(f.Blocks))
	}
	rank := map[*ssa.Value]int{}
	for v := range f.Values {
		rank[v] = len(rank) + 1
	}
	for _, b := range f.Blocks {
		for v := range b.All {
			if err := verifyValue(v, b, rank); err != nil {
				p := newPrinter(f)
				return fmt.Errorf("%s, %s %s: %w", p.block(b), v.Op, p.value(v), err)
			}
		}
	}
	return nil
}

func verifyEdges(b *ssa.Block) error {
	if b.Exit == nil || !b.Exit.Op.Has(ssa.Terminator) {
		return fmt.Errorf("no exit")
	}
	if want := map[ssa.Op]int{ssa.Jump: 1, ssa.Branch: 2}[b.Exit.Op]; len(b.Succs) != want {
		return fmt.Errorf("%s with %d successors", b.Exit.Op, len(b.Succs))
	}
	if len(b.Succs) == 2 && b.Succs[0] == b.Succs[1] {
		return fmt.Errorf("both successors are the same")
	}
	for _, succ := range b.Succs {
		if !slices.Contains(succ.Preds, b) {
			return fmt.Errorf("a successor lacks the edge")
		}
	}
	for i, pred := range b.Preds {
		if !slices.Contains(pred.Succs, b) || b.PredIndex(pred) != i {
			return fmt.Errorf("predecessor %d lacks the edge", i)
		}
	}
	return nil
}

func verifyValue(v *ssa.Value, b *ssa.Block, rank map[*ssa.Value]int) error {
	switch {
	case v.Block != b:
		return fmt.Errorf("belongs to another block")
	case v.IsConstOrUnset() || v.Op.Has(ssa.Terminator) != (v == b.Exit) || (v.Op == ssa.Phi) != slices.Contains(b.Phis, v):
		return fmt.Errorf("out of place")
	case len(v.Args) != arity(v):
		return fmt.Errorf("%d arguments, not %d", len(v.Args), arity(v))
	case v.Op.Has(ssa.Compares) && !v.Rel.IsComparison():
		return fmt.Errorf("no relation")
	case (v.Op == ssa.Load || v.Op == ssa.Store) && v.Aux >= b.Func.NumVariables:
		return fmt.Errorf("no such variable")
	case (v.Op == ssa.Shift || v.Op == ssa.Mask) && !v.Args[1].IsShortConst():
		return fmt.Errorf("needs a constant")
	}
	for i, arg := range v.Args {
		if !arg.IsConstOrUnset() && !(rank[arg] > 0 && arg.Op.Has(ssa.HasResult) && isAvailable(v, i, rank)) {
			return fmt.Errorf("argument %d is not defined here", i)
		}
	}
	return nil
}

func arity(v *ssa.Value) int {
	switch v.Op {
	case ssa.Phi:
		return len(v.Block.Preds)
	case ssa.Call:
		return v.Block.Func.Program.Procs[v.Aux].Params
	}
	return v.Op.Arity()
}

// isAvailable reports whether argument i of v is defined on every path to it.
func isAvailable(v *ssa.Value, i int, rank map[*ssa.Value]int) bool {
	arg := v.Args[i]
	switch {
	case v.Op == ssa.Phi:
		return arg.Block.Dominates(v.Block.Preds[i])
	case arg.Block == v.Block:
		return rank[arg] < rank[v]
	}
	return arg.Block.Dominates(v.Block)
}
