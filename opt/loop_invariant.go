package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// Loop-invariant code motion (LICM), with reassociation of sums to find more.
//
//	while i < n { s += a*b; … }   =>   t = a*b; while i < n { s += t; … }
//
// An operation that may fail moves only if the loop starts with it, so that it fails exactly when it would have.
func hoistInvariants(f *ssa.Func) {
	if len(f.Loops) == 0 {
		return
	}
	for _, loop := range f.Loops {
		addPreheader(loop)
	}
	f.Analyze()
	uses := countUses(f)
	for _, loop := range f.Loops {
		h := hoister{loop: loop, preheader: loop.Header.Idom, uses: uses, atStart: true, unobserved: true}
		h.findWriters()
		for _, b := range loop.Blocks {
			if b.Loop == loop {
				b.Values = slices.DeleteFunc(b.Values, h.hoist)
			} else if slices.ContainsFunc(b.Values, isObservable) {
				h.unobserved = false
			}
			h.atStart, h.unobserved = false, h.unobserved && !leavesLoop(b, loop)
		}
	}
}

// addPreheader gives a loop one way in, through a block that leads nowhere else.
func addPreheader(loop *ssa.Loop) {
	header := loop.Header
	entries := slices.DeleteFunc(slices.Clone(header.Preds), loop.Contains)
	if len(entries) == 1 && len(entries[0].Succs) == 1 {
		return
	}
	before := entries[0].SplitEdge(header)
	before.Loop = loop.Parent
	if len(entries) == 1 {
		return
	}
	var merged []*ssa.Value
	for _, phi := range header.Phis {
		args := []*ssa.Value{phi.Args[header.PredIndex(before)]}
		for _, entry := range entries[1:] {
			args = append(args, phi.Args[header.PredIndex(entry)])
		}
		merged = append(merged, before.NewValue(ssa.Phi, phi.Site, args...))
		phi.Args[header.PredIndex(before)] = merged[len(merged)-1]
	}
	for _, entry := range entries[1:] {
		entry.Redirect(header, before, entry)
	}
	before.Phis = merged
}

type hoister struct {
	loop         *ssa.Loop
	preheader    *ssa.Block
	uses         useCounts
	writers      []*ssa.Value // the loop's stores and calls
	writesArrays bool
	atStart      bool // nothing that stays has yet acted, failed or branched
	unobserved   bool // nothing has yet written output or had a chance to leave the loop
}

func (h *hoister) findWriters() {
	program := h.preheader.Func.Program
	for _, b := range h.loop.Blocks {
		for _, v := range b.Values {
			switch v.Op {
			case ssa.Store:
				h.writers = append(h.writers, v)
			case ssa.Call:
				h.writers = append(h.writers, v)
				h.writesArrays = h.writesArrays || program.Procs[v.Aux].Effects.WritesArrays
			case ssa.SetElement:
				h.writesArrays = true
			}
		}
	}
}

// hoist moves v if it may, and reports whether it did.
func (h *hoister) hoist(v *ssa.Value) bool {
	if !slices.ContainsFunc(v.Args, h.varies) && h.mayMove(v) {
		h.preheader.Adopt(v)
		return true
	}
	h.reassociate(v)
	h.atStart = h.atStart && !hasEffect(v) && !v.MayFail()
	h.unobserved = h.unobserved && !isObservable(v)
	return false
}

func (h *hoister) varies(v *ssa.Value) bool { return !v.IsConstOrUnset() && h.loop.Contains(v.Block) }

func (h *hoister) mayMove(v *ssa.Value) bool {
	switch {
	case v.Op == ssa.Load:
		return !slices.ContainsFunc(h.writers, func(writer *ssa.Value) bool { return overwrites(writer, v.Aux) })
	case v.Op == ssa.Element:
		return h.atStart && !h.writesArrays
	case v.MayFail():
		return h.atStart
	case isCostly(v):
		return h.unobserved && h.runsEveryRound(v.Block)
	}
	return v.Op.Has(ssa.Pure) || v.Op == ssa.Length
}

func (h *hoister) runsEveryRound(b *ssa.Block) bool {
	return !slices.ContainsFunc(h.loop.Header.Preds, func(latch *ssa.Block) bool { return latch != h.preheader && !b.Dominates(latch) })
}

// A term is a part of a sum.
type term struct {
	*ssa.Value
	negative bool
}

func terms(sum *ssa.Value, negative bool) (term, term) {
	return term{sum.Args[0], negative}, term{sum.Args[1], negative != (sum.Op == ssa.Sub)}
}

func isSum(v *ssa.Value) bool { return v.Op == ssa.Add || v.Op == ssa.Sub }

// reassociate turns (x ± a) ± b, in which only x varies, into x ± (a ± b), and computes that before the loop.
func (h *hoister) reassociate(v *ssa.Value) {
	if !isSum(v) {
		return
	}
	inner, b := h.varyingFirst(terms(v, false))
	if h.varies(b.Value) || !isSum(inner.Value) || !h.uses.single(inner.Value) {
		return
	}
	x, a := h.varyingFirst(terms(inner.Value, inner.negative))
	if h.varies(a.Value) || x.negative && a.negative && b.negative {
		return
	}
	fixed := term{h.preheader.Add(ssa.Add, v.Site), a.negative && b.negative}
	h.setSum(fixed.Value, term{a.Value, a.negative != fixed.negative}, term{b.Value, b.negative != fixed.negative})
	h.setSum(v, x, fixed)
}

func (h *hoister) varyingFirst(x, y term) (term, term) {
	if h.varies(y.Value) {
		return y, x
	}
	return x, y
}

// setSum makes v the sum of two terms that are not both negative.
func (h *hoister) setSum(v *ssa.Value, x, y term) {
	switch {
	case x.negative:
		h.uses.reset(v, ssa.Sub, y.Value, x.Value)
	case y.negative:
		h.uses.reset(v, ssa.Sub, x.Value, y.Value)
	default:
		h.uses.reset(v, ssa.Add, x.Value, y.Value)
	}
}
