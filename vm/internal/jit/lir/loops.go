package lir

import "slices"

// Loop nesting, from the back edges of a reverse postorder, and the block layout that follows it.
//
//	head, exit, body   =>   [head, body], exit

// A loop is a header and the blocks that lead back to it. In code that has no such structure it is only a
// guess, so nothing but speed depends on it.
type loop struct {
	index    int // in Region.loops
	header   *block
	parent   *loop
	depth    int
	hasInner bool

	read, written set // by its steps, and those of the loops inside it
	wantsShort    set
}

func (b *block) isHeader() bool { return b.loop != nil && b.loop.header == b }

// order finds the loops, and puts the blocks in reverse postorder with each loop in one piece.
func (r *Region) order() {
	r.setOrder(r.reversePostorder())
	for _, b := range slices.Backward(r.blocks) {
		r.findLoop(b)
	}
	for _, l := range slices.Backward(r.loops) {
		l.depth = 1
		if l.parent != nil {
			l.depth += l.parent.depth
		}
	}
	r.setOrder(r.gatherLoops())
}

func (r *Region) setOrder(blocks []*block) {
	r.blocks = blocks
	for i, b := range blocks {
		b.index = i
	}
}

// reversePostorder keeps the bytecode's order where it can. A block that nothing in the region leads to is
// reached from another region, so it is an OSR entry.
func (r *Region) reversePostorder() (order []*block) {
	seen := map[*block]bool{}
	var visit func(*block)
	visit = func(b *block) {
		seen[b] = true
		succs := slices.Clone(b.succs)
		slices.SortFunc(succs, func(x, y *block) int { return y.pc - x.pc })
		for _, succ := range succs {
			if !seen[succ] {
				visit(succ)
			}
		}
		order = append(order, b)
	}
	for _, b := range r.blocks {
		if first := len(order); !seen[b] && len(b.steps) > 0 {
			b.isOSREntry = b.isOSREntry || !r.isWhole()
			visit(b)
			slices.Reverse(order[first:])
		}
	}
	return order
}

func (r *Region) isWhole() bool {
	return !r.proc.Partial && r.start == int(r.proc.Entry) && r.end == int(r.proc.End)
}

// findLoop makes header the head of a loop if an edge leads back to it. Later blocks must have had their turn.
func (r *Region) findLoop(header *block) {
	work := slices.DeleteFunc(slices.Clone(header.preds), func(pred *block) bool { return pred.index < header.index })
	if len(work) == 0 {
		return
	}
	l := &loop{index: len(r.loops), header: header}
	header.loop, r.loops = l, append(r.loops, l)
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		switch outer := b.loop.outermost(); {
		case b.index < header.index || outer == l:
		case outer == nil:
			b.loop, work = l, append(work, b.preds...)
		default:
			outer.parent, l.hasInner, work = l, true, append(work, outer.header.preds...)
		}
	}
}

func (l *loop) outermost() *loop {
	for l != nil && l.parent != nil {
		l = l.parent
	}
	return l
}

func (r *Region) gatherLoops() (order []*block) {
	members := map[*loop][]*block{}
	for _, b := range r.blocks {
		if b.isHeader() {
			members[b.loop.parent] = append(members[b.loop.parent], b)
		} else {
			members[b.loop] = append(members[b.loop], b)
		}
	}
	var gather func(*loop)
	gather = func(l *loop) {
		for _, b := range members[l] {
			order = append(order, b)
			if b.isHeader() {
				gather(b.loop)
			}
		}
	}
	gather(nil)
	return order
}
