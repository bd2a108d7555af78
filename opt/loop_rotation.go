package opt

import (
	"slices"

	"impvm/internal/ssa"
)

const (
	rotateSize  = 24 // values in a test that is copied
	rotateTests = 3  // of a condition joined by "and"
)

// Loop rotation (loop inversion).
//
//	while b { c }   =>   if b { do { c } while b }
//
// The body runs at least once from its preheader, so hoisting wastes nothing.
func rotateLoops(f *ssa.Func) {
	if len(f.Loops) == 0 {
		return
	}
	open := openBlocks(f)
	for _, loop := range f.Loops {
		for range rotateTests {
			if open[loop.Header] || !rotate(loop) {
				break
			}
		}
	}
}

func rotate(loop *ssa.Loop) bool {
	test := loop.Header
	inside := slices.IndexFunc(test.Succs, loop.Contains)
	if test.Exit.Op != ssa.Branch || inside < 0 || loop.Contains(test.Succs[1-inside]) || len(test.Succs[inside].Preds) > 1 ||
		len(test.Values) > rotateSize || testsAtBottom(loop) && slices.ContainsFunc(test.Values, hasEffect) {
		return false
	}
	guard := cloneClosed(test)
	guard.Loop = loop.Parent
	for _, succ := range test.Succs {
		guard.LinkLike(succ, test)
	}
	for _, pred := range slices.Clone(test.Preds) {
		if !loop.Contains(pred) {
			pred.Redirect(test, guard, pred)
		}
	}
	loop.Header = test.Succs[inside]
	return true
}

func testsAtBottom(loop *ssa.Loop) bool {
	return slices.ContainsFunc(loop.Header.Preds, func(latch *ssa.Block) bool {
		return loop.Contains(latch) && leavesLoop(latch, loop)
	})
}

func leavesLoop(b *ssa.Block, loop *ssa.Loop) bool {
	return slices.ContainsFunc(b.Succs, func(succ *ssa.Block) bool { return !loop.Contains(succ) })
}
