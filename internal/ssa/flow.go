package ssa

import "slices"

// A Loop is a natural loop: the blocks that reach a back edge without passing its header.
type Loop struct {
	Header *Block
	Parent *Loop
	Depth  int      // 1 for an outermost loop
	Blocks []*Block // in reverse postorder, with those of inner loops
}

// Contains reports whether b is in l or in a loop inside it.
func (l *Loop) Contains(b *Block) bool {
	inner := b.Loop
	for inner != nil && inner.Depth > l.Depth {
		inner = inner.Parent
	}
	return inner == l
}

// Depth returns the number of loops around b.
func (b *Block) Depth() int {
	if b.Loop == nil {
		return 0
	}
	return b.Loop.Depth
}

// IsHeader reports whether a loop starts at b.
func (b *Block) IsHeader() bool { return b.Loop != nil && b.Loop.Header == b }

// Dominates reports whether every path to other passes b, which may be other.
func (b *Block) Dominates(other *Block) bool { return b.enter <= other.enter && other.exit <= b.exit }

// Analyze drops unreachable blocks and finds the order, dominators and loops of the rest.
// It costs nothing if no edge has changed.
func (f *Func) Analyze() {
	if f.analyzed {
		return
	}
	f.findOrder()
	f.findDominators()
	f.findLoops()
	f.analyzed = true
}

func (f *Func) findOrder() {
	for _, b := range f.Blocks {
		b.rank, b.Idom, b.Dominated, b.Loop = 0, nil, b.Dominated[:0], nil
	}
	f.Order = appendPostorder(make([]*Block, 0, len(f.Blocks)), f.Entry())
	slices.Reverse(f.Order)
	for i, b := range f.Order {
		b.rank = int32(i + 1)
	}
	f.Blocks = slices.DeleteFunc(f.Blocks, func(b *Block) bool {
		if b.rank == 0 {
			b.Unlink()
		}
		return b.rank == 0
	})
}

// appendPostorder visits first successors last, so that the reverse follows the source.
func appendPostorder(order []*Block, b *Block) []*Block {
	b.rank = -1
	for _, succ := range slices.Backward(b.Succs) {
		if succ.rank == 0 {
			order = appendPostorder(order, succ)
		}
	}
	return append(order, b)
}

// findDominators is the iteration of Cooper, Harvey and Kennedy.
func (f *Func) findDominators() {
	for changed := true; changed; {
		changed = false
		for _, b := range f.Order[1:] {
			var idom *Block
			for _, pred := range b.Preds {
				if pred.Idom != nil || pred.rank == 1 {
					idom = commonDominator(idom, pred)
				}
			}
			changed = changed || idom != b.Idom
			b.Idom = idom
		}
	}
	for _, b := range f.Order[1:] {
		b.Idom.Dominated = append(b.Idom.Dominated, b)
	}
	f.Entry().stampTimes(0)
}

func commonDominator(a, b *Block) *Block {
	for a != nil && a != b {
		if a.rank > b.rank {
			a = a.Idom
		} else {
			b = b.Idom
		}
	}
	return b
}

func (b *Block) stampTimes(now int32) int32 {
	b.enter = now
	for _, child := range b.Dominated {
		now = child.stampTimes(now + 1)
	}
	b.exit = now
	return now
}

func (f *Func) findLoops() {
	f.Loops = nil
	for _, header := range slices.Backward(f.Order) {
		var latches []*Block
		for _, pred := range header.Preds {
			if header.Dominates(pred) {
				latches = append(latches, pred)
			}
		}
		if latches != nil {
			f.Loops = append(f.Loops, gatherLoop(header, latches))
		}
	}
	for _, b := range f.Order {
		if b.IsHeader() {
			b.Loop.Depth = 1
			if b.Loop.Parent != nil {
				b.Loop.Depth += b.Loop.Parent.Depth
			}
		}
		for loop := b.Loop; loop != nil; loop = loop.Parent {
			loop.Blocks = append(loop.Blocks, b)
		}
	}
}

// gatherLoop walks back from the latches. Inner loops are complete, so it steps over them.
func gatherLoop(header *Block, work []*Block) *Loop {
	loop := &Loop{Header: header}
	header.Loop = loop
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if b.Loop == nil {
			b.Loop = loop
			work = append(work, b.Preds...)
		} else if inner := b.Loop.Outermost(); inner != loop {
			inner.Parent = loop
			work = append(work, inner.Header.Preds...)
		}
	}
	return loop
}

// Outermost returns the loop around l that has no parent, which may be l.
func (l *Loop) Outermost() *Loop {
	for l.Parent != nil {
		l = l.Parent
	}
	return l
}
