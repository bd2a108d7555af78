package asm

import (
	"cmp"
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A span is the places from first to last. Each step of an instruction has two places, one where it reads and
// the next where it writes, and each block has one more at either end for its phis and those of its successors.
type span struct{ first, last int32 }

// spans are sorted and disjoint.
type spans []span

func (s *span) cover(other span) {
	if s.first == 0 || other.first < s.first {
		s.first = other.first
	}
	s.last = max(s.last, other.last)
}

func (s spans) overlaps(other spans) bool {
	for len(s) > 0 && len(other) > 0 {
		switch {
		case s[0].last < other[0].first:
			s = s[1:]
		case other[0].last < s[0].first:
			other = other[1:]
		default:
			return true
		}
	}
	return false
}

// normalized sorts s and joins the spans that touch.
func (s spans) normalized() spans {
	slices.SortFunc(s, func(x, y span) int { return cmp.Compare(x.first, y.first) })
	joined := s[:0]
	for _, next := range s {
		if n := len(joined); n > 0 && next.first <= joined[n-1].last+1 {
			joined[n-1].cover(next)
		} else {
			joined = append(joined, next)
		}
	}
	return joined
}

// A use is a read of a value.
type use struct {
	value *ssa.Value
	block *ssa.Block
	place int32
}

// findLiveRanges lists the values that need slots in a.webs, and finds where each is live.
func (a *Assembler) findLiveRanges() {
	a.webs, a.distant = a.webs[:0], a.distant[:0]
	place := int32(1)
	for _, b := range a.f.Blocks {
		place = a.numberBlock(b, place) + 1
	}
	slices.SortStableFunc(a.distant, func(x, y use) int { return cmp.Compare(x.value.ID, y.value.ID) })
	for _, u := range a.distant {
		a.extendLiveness(u)
	}
	for _, info := range a.webs {
		if info.live != nil {
			info.live = append(info.live, info.whole).normalized()
			info.whole = span{info.live[0].first, info.live[len(info.live)-1].last}
		}
	}
}

// numberBlock gives places to b's code, starting at first, and returns the last.
func (a *Assembler) numberBlock(b *ssa.Block, first int32) int32 {
	for _, phi := range b.Phis {
		a.define(phi, first)
	}
	for _, v := range b.Values {
		if v.Op == ssa.Param {
			a.define(v, first)
		}
	}
	place := first + 1
	for _, part := range a.instructions(b) {
		for i := range part {
			place = a.numberInstruction(&part[i], b, place)
		}
	}
	if a.blocks[b.ID].isSwitch {
		x, _, _ := constantTest(b)
		a.use(x, b, place)
	}
	for _, succ := range b.Succs {
		if len(succ.Phis) > 0 {
			i := succ.PredIndex(b)
			for _, phi := range succ.Phis {
				a.use(phi.Args[i], b, place)
			}
		}
	}
	a.blocks[b.ID].whole = span{first, place}
	return place
}

func (a *Assembler) numberInstruction(in *instruction, b *ssa.Block, place int32) int32 {
	if in.op == bytecode.Call {
		for _, arg := range in.steps[0].Args {
			a.use(arg, b, place)
		}
	}
	info := in.op.Info()
	for i := range info.Steps {
		for _, arg := range info.Steps[i].Args {
			if isSlot(info, arg) {
				a.use(in.operands[arg.Operand()], b, place)
			}
		}
		if isSlot(info, info.Steps[i].Result) {
			a.define(in.steps[i], place+1)
		}
		place += 2
	}
	return place
}

func isSlot(info *bytecode.Info, place bytecode.Place) bool {
	return place.IsOperand() && info.Kind(place) == bytecode.Slot
}

func (a *Assembler) define(v *ssa.Value, place int32) {
	if info := &a.values[v.ID]; !info.atHome {
		info.whole.cover(span{place, place})
		a.webs = append(a.webs, info)
	}
}

// use records a read. Without optimization no value lives around a loop, so one span describes it.
func (a *Assembler) use(v *ssa.Value, b *ssa.Block, place int32) {
	switch info := &a.values[v.ID]; {
	case v.IsConstOrUnset() || info.atHome:
	case v.Block == b || !a.f.Optimized:
		info.whole.cover(span{place, place})
	default:
		a.distant = append(a.distant, use{v, b, place})
	}
}

// extendLiveness makes a value live on all paths from its definition to a use in another block.
func (a *Assembler) extendLiveness(u use) {
	info := &a.values[u.value.ID]
	info.whole.last = a.blocks[u.value.Block.ID].whole.last
	info.live = append(info.live, span{a.blocks[u.block.ID].whole.first, u.place})
	for work := []*ssa.Block{u.block}; len(work) > 0; {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if a.blocks[b.ID].lastLiveIn == u.value {
			continue
		}
		a.blocks[b.ID].lastLiveIn = u.value
		for _, pred := range b.Preds {
			if pred != u.value.Block {
				info.live, work = append(info.live, a.blocks[pred.ID].whole), append(work, pred)
			}
		}
	}
}

// spans returns where the value is live.
func (v *valueInfo) spans() spans {
	if v.live == nil {
		v.live = spans{v.whole}
	}
	return v.live
}
