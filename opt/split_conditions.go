package opt

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Branch splitting, which gives p ∧ q and p ∨ q the control flow of short-circuit evaluation.
//
//	if p ∧ q { c }   =>   if p { if q { c } }
//
// Both have been evaluated by then, so nothing is skipped, and each comparison can become part of its branch.
func splitConditions(f *ssa.Func) {
	if !slices.ContainsFunc(f.Blocks, testsLogic) {
		return
	}
	uses := countUses(f)
	for i := 0; i < len(f.Blocks); i++ {
		for b := f.Blocks[i]; testsLogic(b) && uses.single(b.Exit.Args[0]); {
			split(b, b.Exit.Args[0])
		}
	}
}

// testsLogic reports whether b branches on the truth of a conjunction or a disjunction.
func testsLogic(b *ssa.Block) bool {
	if test := b.Exit; test.Op == ssa.Branch && test.Args[1].Is(0) && isEquality(test) {
		return test.Args[0].Source().Op == ssa.And || test.Args[0].Source().Op == ssa.Or
	}
	return false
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
