package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Control-flow graph simplification: it bypasses empty blocks, drops branches whose sides have become the same, and
// merges blocks that always run together.
//
//	A: jump B;  B: jump C;  C: c   =>   A: c
func simplifyCFG(f *ssa.Func) {
	for changed := true; changed; {
		changed = false
		for _, b := range slices.Backward(f.Order) {
			changed = bypass(b) || changed
		}
		f.Analyze()
		for _, b := range f.Order {
			for b.Exit != nil && b.Exit.Op == ssa.Jump && len(b.Succs[0].Preds) == 1 {
				absorb(b, b.Succs[0])
				changed = true
			}
		}
		f.Analyze()
	}
}

// bypass leads the predecessors of an empty block straight to its successor.
func bypass(b *ssa.Block) (changed bool) {
	if len(b.Phis)+len(b.Values) > 0 || b.Exit.Op != ssa.Jump || b.Succs[0] == b {
		return false
	}
	target := b.Succs[0]
	for _, pred := range slices.Clone(b.Preds) {
		if !slices.Contains(pred.Succs, target) {
			pred.Redirect(b, target, b)
			changed = true
		} else if passSameValues(pred, b, target) {
			pred.FoldBranch(pred.Succs[0] == target)
			changed = true
		}
	}
	return changed
}

func passSameValues(a, b, target *ssa.Block) bool {
	i, j := target.PredIndex(a), target.PredIndex(b)
	return !slices.ContainsFunc(target.Phis, func(phi *ssa.Value) bool { return phi.Args[i].Source() != phi.Args[j].Source() })
}

// absorb appends to b its only successor, which has no other predecessor.
func absorb(b, next *ssa.Block) {
	for _, phi := range next.Phis {
		phi.Op = ssa.Copy
		b.Adopt(phi)
	}
	for _, v := range next.Values {
		b.Adopt(v)
	}
	next.MoveExitTo(b)
}

// A decidedBranch is one that always goes the same way. A walk of the dominator tree cannot fold it at once.
type decidedBranch struct {
	block *ssa.Block
	holds bool
}

func foldBranches(f *ssa.Func, decided []decidedBranch) {
	for _, branch := range decided {
		branch.block.FoldBranch(branch.holds)
	}
	f.Analyze()
	propagateCopies(f)
}
