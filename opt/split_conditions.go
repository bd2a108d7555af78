package opt

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Branch splitting, which gives p ∧ q and p ∨ q the control flow of short-circuit evaluation.
//
//	if p ∧ q { c }   =>   if p { if q { c } }
//
// Both have been evaluated by then, so nothing is skipped, and each comparison can become part of its branch.
func splitConditions(f *ssa.Func) {
	uses := countUses(f)
	for i := 0; i < len(f.Blocks); i++ {
		for b := f.Blocks[i]; b.Exit.Op == ssa.Branch; {
			x := b.Exit.Args[0]
			if x.Op != ssa.And && x.Op != ssa.Or || !uses.single(x) || !b.Exit.Args[1].Is(0) || !isEquality(b.Exit) {
				break
			}
			split(b, x)
		}
	}
}

func split(b *ssa.Block, logic *ssa.Value) {
	// The edge that the first operand cannot decide gets the test of the second.
	open, decided := b.Succs[0], b.Succs[1]
	if (logic.Op == ssa.Or) != (b.Exit.Rel == num.Equal) {
		open, decided = decided, open
	}
	second := b.SplitEdge(open)
	second.LinkLike(decided, b)
	second.Exit.Reset(ssa.Branch, logic.Args[1], b.Exit.Args[1])
	second.Exit.Rel = num.NotEqual
	if logic.Op == ssa.Or {
		second.Exit.Rel = num.Equal
	}
	b.Exit.Args[0] = logic.Args[0]
}
