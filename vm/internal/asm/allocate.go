package asm

import (
	"cmp"
	"math/bits"
	"slices"

	"impvm/internal/ssa"
)

// allocateSlots gives each value a slot, by linear scan. A phi and those of its arguments that are never live together form
// a web with one slot, so that their edges need no move. Nothing is ever spilled: a web simply holds the
// lowest free slot from its first place to its last. Without optimization that is a stack.
func (a *Assembler) allocateSlots() {
	a.coalesce()
	a.webs = slices.DeleteFunc(a.webs, func(v *valueInfo) bool { return v.leader != nil })
	starts := func(x, y *valueInfo) int { return cmp.Compare(x.whole.first, y.whole.first) }
	if !slices.IsSortedFunc(a.webs, starts) {
		slices.SortStableFunc(a.webs, starts)
	}
	a.ending = append(a.ending[:0], a.webs...)
	slices.SortFunc(a.ending, func(x, y *valueInfo) int { return cmp.Compare(x.whole.last, y.whole.last) })

	proc, base := a.proc(), a.homes()
	proc.Homes, proc.Frame = base, max(proc.Frame, base, proc.Params)
	var busy slotSet
	ending := a.ending
	for _, web := range a.webs {
		for ; ending[0].whole.last < web.whole.first; ending = ending[1:] {
			busy.flip(ending[0].slot - base)
		}
		if !web.precolored {
			web.slot = base + busy.firstFree()
		}
		busy.flip(web.slot - base)
		proc.Frame = max(proc.Frame, web.slot+1)
	}
}

// coalesce joins phis with their arguments, first on the edges that run most often.
func (a *Assembler) coalesce() {
	type pair struct {
		phi, arg *ssa.Value
		depth    int
	}
	var pairs []pair
	for _, b := range a.f.Blocks {
		for _, phi := range b.Phis {
			for i, arg := range phi.Args {
				if !arg.IsConstOrUnset() {
					pairs = append(pairs, pair{phi, arg, min(b.Depth(), b.Preds[i].Depth())})
				}
			}
		}
	}
	slices.SortStableFunc(pairs, func(x, y pair) int { return cmp.Compare(y.depth, x.depth) })
	for _, p := range pairs {
		join(a.values[p.phi.ID].web(), a.values[p.arg.ID].web())
	}
}

func join(x, y *valueInfo) {
	if x == y || x.atHome || y.atHome || x.webSpans().overlaps(y.webSpans()) {
		return
	}
	if y.precolored {
		x, y = y, x
	}
	x.merged = slices.Concat(x.webSpans(), y.webSpans()).normalized()
	x.whole.cover(y.whole)
	y.leader = x
}

// web returns the value that leads v's web.
func (v *valueInfo) web() *valueInfo {
	if v.leader == nil {
		return v
	}
	v.leader = v.leader.web()
	return v.leader
}

func (v *valueInfo) webSpans() spans {
	if v.merged == nil {
		return v.spans()
	}
	return v.merged
}

func (a *Assembler) slot(v *ssa.Value) int32 { return a.values[v.ID].web().slot }

// A slotSet has a bit for each slot that is in use.
type slotSet []uint64

func (s *slotSet) flip(slot int32) {
	for int(slot/64) >= len(*s) {
		*s = append(*s, 0)
	}
	(*s)[slot/64] ^= 1 << (slot % 64)
}

func (s slotSet) firstFree() int32 {
	for i, word := range s {
		if ^word != 0 {
			return int32(64*i + bits.TrailingZeros64(^word))
		}
	}
	return int32(64 * len(s))
}
