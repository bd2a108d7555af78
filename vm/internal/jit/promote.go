package jit

import (
	"slices"
	"sort"

	"impvm/vm/internal/jit/lir"
)

// Promotion: what is hottest in baseline code goes to the optimizing compiler. That is a small procedure, or in any
// other code a loop that runs for long once it is entered. On anything larger that compiler does no better.
//
// Baseline code has no counters. Where its fuel runs out is a fair sample of where it runs.

// exitCost is the steps in which optimized code gains what it loses at an exit. Baseline code is that much less hot
// for each instruction that it delegates, since the other would have to exit there.
const exitCost = 500

// A loop is a part of a region that may become a region of its own.
type loop struct {
	lir.Span
	heat int64
}

// A sampler gives the native steps to the code that the polls are in.
type sampler struct {
	unsampled int64 // since the last poll
	sampled   int64 // in all, in baseline code

	// After a poll in a loop comes a probe: a second one soon after, to see whether the run is still there.
	probed   *loop
	probeFor int64 // the steps that are then the loop's
}

// skipSample notes a poll in optimized code.
func (s *sampler) skipSample() { s.unsampled, s.probed = 0, nil }

// sample notes a poll in baseline code, and reports whether that is now due for promotion.
func (t *Tier) sample(pc int) (isHot bool) {
	r, steps, probed := t.regionAt(pc), max(t.unsampled, 0), t.probed
	t.skipSample()
	t.sampled += steps
	if t.isSmallProcedure(r) {
		r.heat += steps
		return t.isHot(r)
	}
	switch l := t.loopAt(r, pc); {
	case l == nil:
	case probed == nil:
		t.probed, t.probeFor = l, steps
	case probed == l:
		l.heat += t.probeFor + steps
		if l.heat >= t.optimize(int64(l.End-l.Start), t.sampled)+t.split(r.words()) {
			r.hotLoop = l
		}
	}
	return t.isHot(r)
}

func (t *Tier) isSmallProcedure(r *region) bool { return r.isWhole && r.words() <= t.largestOptimized }

func (t *Tier) loopAt(r *region, pc int) *loop {
	if r.loops == nil {
		r.loops = []loop{}
		for _, span := range r.Loops(t.program, int(t.largestOptimized/2)) {
			r.loops = append(r.loops, loop{Span: span})
		}
	}
	if i := sort.Search(len(r.loops), func(i int) bool { return r.loops[i].End > pc }); i < len(r.loops) && r.loops[i].Start <= pc {
		return &r.loops[i]
	}
	return nil
}

func (t *Tier) isHot(r *region) bool {
	return !r.isPromoted() && !r.isObsolete && (r.hotLoop != nil || r.heat >= t.optimize(r.words(), t.sampled))
}

// promote takes the region at the machine's address, or its hot loop, from the baseline compiler. The VM runs it
// until an OSR entry has been observed. Plain bytecode goes to the optimizer instead, and its replacement has to
// prove hot in turn.
func (t *Tier) promote(r *region) {
	switch {
	case t.shortestRest > 0 && t.machine.IsPlain():
		r.heat, r.hotLoop = 0, nil
		t.machine.Optimize()
	case r.hotLoop != nil:
		t.startObserving(t.cutOut(r, r.hotLoop.Span))
		t.compileChunk(r.chunk)
	default:
		t.startObserving(r)
		if r.chunk.code != nil {
			t.runner.Unlink(r.chunk.code, r.Start, r.End)
		}
	}
}

func (t *Tier) startObserving(r *region) {
	r.Region = lir.NewRegion(t.program, r.Start, r.End, r.Inbound...)
	r.price, r.watch = t.reoptimize(r.words()), t.watchedSteps
	r.heat = r.price
	if t.policy == Conservative {
		r.BeConservative()
	}
}

// cutOut replaces r with up to three regions, and returns the one for a part of it.
func (t *Tier) cutOut(r *region, part lir.Span) (middle *region) {
	cuts := slices.DeleteFunc([]int{part.Start, part.End}, func(pc int) bool { return pc == r.Start || pc == r.End })
	var parts []*region
	for _, span := range r.Cut(t.program, cuts) {
		parts = append(parts, &region{Span: span, chunk: r.chunk})
		if span.Start == part.Start {
			middle = parts[len(parts)-1]
		}
	}
	p := t.procedure(t.program.ProcIndexAt(r.Start))
	i := slices.Index(p.regions, r)
	p.regions, t.current = slices.Replace(p.regions, i, i+1, parts...), nil
	return middle
}
