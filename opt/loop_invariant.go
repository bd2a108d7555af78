package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// hoistInvariants moves what a loop computes alike in every round to just before the loop. An operation that
// may fail moves only if the loop starts with it, so that it fails exactly when it would have.
func hoistInvariants(f *ssa.Func) {
	for _, loop := range f.Loops {
		addPreheader(loop)
	}
	f.Analyze()
	uses := countUses(f)
	for _, loop := range f.Loops {
		h := hoister{loop: loop, before: loop.Header.Idom, uses: uses, atStart: true, quiet: true}
		h.findWriters()
		for _, b := range loop.Blocks {
			if b.Loop == loop {
				b.Values = slices.DeleteFunc(b.Values, h.hoist)
			} else if slices.ContainsFunc(b.Values, isObservable) {
				h.quiet = false
			}
			h.atStart, h.quiet = false, h.quiet && !leavesLoop(b, loop)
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
	before       *ssa.Block
	uses         useCounts
	writers      []*ssa.Value // the loop's stores and calls
	writesArrays bool
	atStart      bool // nothing that stays has yet acted, failed or branched
	quiet        bool // nothing has yet written output or had a chance to leave the loop
}

func (h *hoister) findWriters() {
	program := h.before.Func.Program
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
		h.before.Adopt(v)
		return true
	}
	h.regroup(v)
	h.atStart = h.atStart && !hasEffect(v) && !v.MayFail()
	h.quiet = h.quiet && !isObservable(v)
	return false
}

// isObservable reports whether what v does may still show after an error.
func isObservable(v *ssa.Value) bool {
	return hasEffect(v) && v.Op != ssa.Store && v.Op != ssa.SetElement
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
		return h.quiet && h.runsEveryRound(v.Block)
	}
	return v.Op.Has(ssa.Pure) || v.Op == ssa.Length
}

func (h *hoister) runsEveryRound(b *ssa.Block) bool {
	return !slices.ContainsFunc(h.loop.Header.Preds, func(latch *ssa.Block) bool { return latch != h.before && !b.Dominates(latch) })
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

// regroup turns (x ± a) ± b, in which only x varies, into x ± (a ± b), and computes that before the loop.
func (h *hoister) regroup(v *ssa.Value) {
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
	fixed := term{h.before.Add(ssa.Add, v.Site), a.negative && b.negative}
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
