package lir

import (
	"slices"

	"impvm/internal/num"
)

// Static branch prediction, after Ball and Larus. A block that seldom runs is laid out of the way.
//
//	if x = y { A }; B   =>   if x = y goto a; b: B; … a: A; goto b

func (c *compiler) guessBranches() {
	for _, b := range c.blocks {
		ways, seldom := 0, 0
		for _, pred := range b.preds {
			if pred.Index < b.Index {
				ways++
			}
			if pred.Index < b.Index && (pred.Seldom || c.seldomGoes(pred, b)) {
				seldom++
			}
		}
		b.Seldom = ways > 0 && seldom == ways
	}
}

func (c *compiler) seldomGoes(from, to *Block) bool {
	if !from.testsCondition() || len(to.preds) > 1 || to.source.loop != from.source.loop {
		return false
	}
	if from.Index == 0 && len(to.Succs) == 0 && c.paysOnEntry() { // a base case, which the callers have tested for
		return true
	}
	return from.seldomFindsEqual() && (from.Succs[0].To == to) == (from.Rel == num.Equal)
}

// test returns the instruction that sets the condition for b's branch.
func (b *Block) test() *Instr { return &b.Instrs[len(b.Instrs)-1] }

// manyWords is the size of a range in which two values are seldom equal by chance.
const manyWords = 1 << 10

// seldomFindsEqual reports whether b's branch asks if values of wide ranges are equal. An element's range
// says nothing of its values, so a test of one does not count.
func (b *Block) seldomFindsEqual() bool {
	test := b.test()
	isElement := func(in Instr) bool { return in.Op == Element && slices.Contains(test.Args[:2], in.Result) }
	return test.Op == Compare && isEquality(b.Rel) &&
		uint64(test.Inputs.High-test.Inputs.Low) > manyWords && !slices.ContainsFunc(b.Instrs, isElement)
}

// isWellPredicted reports whether b had better keep its branch. A constant may be one of a few codes, whatever the range.
func (b *Block) isWellPredicted() bool {
	return b.seldomFindsEqual() && b.test().Args[1].Kind != Constant
}
