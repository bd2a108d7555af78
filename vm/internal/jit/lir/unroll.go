package lir

import "slices"

// Loop unrolling, by two, so that two rounds share one poll and one taken jump.
//
//	do { A } while c   =>   do { A; if not c break; A } while c

// largestUnrolled is the size of the largest loop, in instructions, that gains from a second copy.
const largestUnrolled = 24

// unroll doubles the bodies of small innermost loops.
func (c *compiler) unroll() {
	var blocks []*Block
	for rest := c.blocks; len(rest) > 0; {
		body := rest[:loopLength(rest)]
		blocks, rest = append(blocks, body...), rest[len(body):]
		isWorth := isWorthUnrolling(body)
		if steady := c.peelForForwarding(body); steady != nil {
			body, blocks = []*Block{steady}, append(blocks, steady)
		}
		if isWorth {
			blocks = append(blocks, secondRound(body)...)
		}
	}
	c.blocks = blocks
	c.link()
}

// loopLength returns the number of blocks in the innermost loop that blocks starts with, or else 1.
func loopLength(blocks []*Block) int {
	n, first := 1, blocks[0].source
	for first.headsInnermost() && n < len(blocks) && blocks[n].source.loop == first.loop {
		n++
	}
	return n
}

func (b *block) headsInnermost() bool { return b.isHeader() && !b.loop.hasInner }

func isWorthUnrolling(body []*Block) bool {
	size, repeats := 0, false
	for i, b := range body {
		if i > 0 && b.source.isOSREntry { // after a call, or a step for the VM
			return false
		}
		size, repeats = size+len(b.Instrs), repeats || slices.Contains(body[0].preds, b)
	}
	return body[0].source.headsInnermost() && repeats && size <= largestUnrolled
}

// secondRound returns a copy of a loop's body. The original now leads on to it, and it leads back.
func secondRound(body []*Block) (copies []*Block) {
	for _, b := range body {
		copies = append(copies, &Block{Instrs: slices.Clone(b.Instrs), Rel: b.Rel, Seldom: b.Seldom, source: b.source, wide: b.wide, isCopy: true})
	}
	for i, b := range body {
		for _, edge := range b.Succs {
			to := edge.To
			if j := slices.Index(body, to); j == 0 {
				edge.To = copies[0]
			} else if j > 0 {
				to = copies[j]
			}
			copies[i].Succs = append(copies[i].Succs, &Edge{To: to})
		}
	}
	return copies
}
