package opt

import (
	"math"
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

const (
	rangeRounds = 30 // after which a function is left as it is
	// counterTravel bounds how far a loop counter gets in steps of 1 or 2: at four rounds a nanosecond, the
	// way takes two years.
	counterTravel = 1 << 59
	longestArray  = 1 << 36
)

// Value range analysis: abstract interpretation over intervals, with widening and narrowing after Cousot and Cousot.
//
//	for i = 0 to 9 { if i < 20 { s += a[i] / 4 + i / 4 } }   =>   for i = 0 to 9 { s += a[i] / 4 + (i >> 2) }
//
// It decides tests, turns division of naturals by powers of two into shifts and masks, and leaves hints that
// spare the checks for overflow, sign and bounds (bounds-check elimination).
//
// It walks the dominator tree until the phis hold all that their back edges bring, widening them as it goes.
// Two more walks narrow them again, and the second rewrites.
func analyzeRanges(f *ssa.Func) {
	r := rangeAnalysis{f: f, ranges: make([]interval, f.NumValues()), phis: map[*ssa.Value]*phiRange{}}
	r.walked = make([]int, f.NumBlocks())
	for v := range f.Values {
		v.Hints = 0
		if v.Op == ssa.Phi {
			r.phis[v] = &phiRange{incoming: slices.Repeat([]interval{empty}, len(v.Args)), floor: empty, stride: stride(v)}
		}
	}
	for r.growing = true; r.growing; r.growing = r.grew {
		r.walkAll()
		if r.round > rangeRounds {
			return
		}
	}
	r.walkAll()
	r.rewriting = true
	r.walkAll()
	foldBranches(f, r.decided)
}

type rangeAnalysis struct {
	f       *ssa.Func
	ranges  []interval // by ID, at the place of the walk
	undo    []refinement
	phis    map[*ssa.Value]*phiRange
	walked  []int // by block: the last round that reached it
	decided []decidedBranch

	round                    int
	growing, grew, rewriting bool
}

type refinement struct {
	id  int32
	old interval
}

type phiRange struct {
	incoming []interval // by predecessor
	assumed  interval   // in this round
	floor    interval   // what widening has added
	growths  int
	stride   int64
}

func (r *rangeAnalysis) walkAll() {
	r.round, r.grew = r.round+1, false
	r.walk(r.f.Entry())
}

func (r *rangeAnalysis) of(v *ssa.Value) interval {
	switch v.Op {
	case ssa.Const:
		return between(v.Word, v.Word)
	case ssa.Unset:
		return unbounded
	}
	return r.ranges[v.ID]
}

func (r *rangeAnalysis) walk(b *ssa.Block) {
	defer r.restore(len(r.undo))
	if len(b.Preds) == 1 && !r.assumeEdge(b.Preds[0], b) {
		return
	}
	r.walked[b.ID] = r.round
	for _, phi := range b.Phis {
		r.ranges[phi.ID] = r.merge(phi)
	}
	for _, v := range b.Values {
		r.visit(v)
	}
	for i, succ := range b.Succs {
		mark := len(r.undo)
		if r.assumeEdge(b, succ) {
			r.deliver(b, succ)
		} else if r.rewriting && (len(r.decided) == 0 || r.decided[len(r.decided)-1].block != b) {
			r.decided = append(r.decided, decidedBranch{b, i == 1})
		}
		r.restore(mark)
	}
	for _, child := range b.Dominated {
		r.walk(child)
	}
}

// assumeEdge narrows the operands of the branch that ends b, and reports whether it can lead to succ.
func (r *rangeAnalysis) assumeEdge(b, succ *ssa.Block) bool {
	if b.Exit.Op != ssa.Branch {
		return true
	}
	rel, x, y := b.Exit.Rel, b.Exit.Args[0], b.Exit.Args[1]
	if succ != b.Succs[0] {
		rel = rel.Negated()
	}
	if r.of(x).isEmpty() || r.of(y).isEmpty() {
		return false
	}
	return r.refine(x, r.of(x).constrain(rel, r.of(y))) && r.refine(y, r.of(y).constrain(rel.Mirrored(), r.of(x)))
}

func (r *rangeAnalysis) refine(v *ssa.Value, narrower interval) (possible bool) {
	if !v.IsConstOrUnset() {
		r.undo = append(r.undo, refinement{v.ID, r.ranges[v.ID]})
		r.ranges[v.ID] = narrower
	}
	return !narrower.isEmpty()
}

func (r *rangeAnalysis) restore(mark int) {
	for _, change := range slices.Backward(r.undo[mark:]) {
		r.ranges[change.id] = change.old
	}
	r.undo = r.undo[:mark]
}

func (r *rangeAnalysis) merge(phi *ssa.Value) interval {
	p := r.phis[phi]
	entering, all := empty, empty
	for i, pred := range phi.Block.Preds {
		all = all.join(p.incoming[i])
		if !phi.Block.Dominates(pred) {
			entering = entering.join(p.incoming[i])
		}
	}
	switch {
	case p.stride != 0 && !entering.isEmpty():
		travel := interval{0, counterTravel}
		if p.stride < 0 {
			travel = travel.negated()
		}
		p.assumed = entering.plus(travel)
		if !r.growing {
			p.assumed = p.assumed.meet(all)
		}
	case r.growing:
		p.assumed = all.join(p.floor)
	default:
		p.assumed = all
	}
	return p.assumed
}

// deliver hands the phis of succ their arguments from b.
func (r *rangeAnalysis) deliver(b, succ *ssa.Block) {
	i := succ.PredIndex(b)
	for _, phi := range succ.Phis {
		p, arriving := r.phis[phi], r.of(phi.Args[i])
		p.incoming[i] = arriving
		if r.growing && r.walked[succ.ID] == r.round && !arriving.within(p.assumed) && (p.stride == 0 || !succ.Dominates(b)) {
			r.grew, p.growths = true, p.growths+1
			if p.growths > 1 {
				p.floor = p.assumed.widened(arriving)
			}
		}
	}
}

func (r *rangeAnalysis) visit(v *ssa.Value) {
	result := unbounded
	if slices.ContainsFunc(v.Args, func(arg *ssa.Value) bool { return r.of(arg).isEmpty() }) {
		r.ranges[v.ID] = empty
		return
	}
	if len(v.Args) > 0 {
		result = r.compute(v, r.of(v.Args[0]), r.of(v.Args[min(1, len(v.Args)-1)]))
	}
	r.ranges[v.ID] = result
	if r.rewriting {
		r.exploit(v, result)
	}
	if v.Op == ssa.Element || v.Op == ssa.SetElement {
		if index := r.of(v.Args[1]).meet(interval{0, longestArray}); !index.isEmpty() {
			r.refine(v.Args[1], index)
		}
	}
}

func (r *rangeAnalysis) compute(v *ssa.Value, x, y interval) interval {
	switch v.Op {
	case ssa.Copy, ssa.Require:
		return x
	case ssa.OrZero:
		return x.join(interval{})
	case ssa.Add:
		return x.plus(y)
	case ssa.Sub:
		return x.plus(y.negated())
	case ssa.Mul:
		if v.Args[0] == v.Args[1] {
			return x.times(y).meet(interval{0, above})
		}
		return x.times(y)
	case ssa.Div:
		return x.quotient(y)
	case ssa.Rem:
		return x.remainder(y)
	case ssa.Shift:
		return x.shifted(y.low)
	case ssa.Mask:
		return interval{0, y.low}
	case ssa.And, ssa.Or:
		return truth
	case ssa.Compare:
		return outcomes(v.Rel, x, y)
	case ssa.Select:
		return r.of(v.Args[2]).join(r.of(v.Args[3]))
	case ssa.Length:
		return r.length(v.Args[0])
	}
	return unbounded
}

func outcomes(rel num.Op, x, y interval) interval {
	switch {
	case x.constrain(rel, y).isEmpty():
		return interval{0, 0}
	case x.constrain(rel.Negated(), y).isEmpty():
		return interval{1, 1}
	}
	return truth
}

func (r *rangeAnalysis) length(handle *ssa.Value) interval {
	possible := interval{0, longestArray}
	if sizes := r.f.Program.ArraySizes; handle.Op == ssa.Const && handle.Word < int64(len(sizes)) && sizes[handle.Word] >= 0 {
		return interval{sizes[handle.Word], sizes[handle.Word]}
	}
	if handle.Op == ssa.NewArray {
		if size := r.of(handle.Args[0]).meet(possible); !size.isEmpty() {
			return size
		}
	}
	return possible
}

// exploit simplifies v by the ranges of its arguments and result, and sets its hints.
func (r *rangeAnalysis) exploit(v *ssa.Value, result interval) {
	if v.Op == ssa.Element || v.Op == ssa.SetElement {
		if r.of(v.Args[1]).within(interval{0, r.length(v.Args[0]).low - 1}) {
			v.Hints = ssa.CannotFail
		}
		return
	}
	if !v.Op.Has(ssa.Pure) && v.Op != ssa.Length {
		return
	}
	if divides(v) {
		r.exploitDivision(v, r.of(v.Args[0]), r.of(v.Args[1]))
	}
	if result.low == result.high && !v.MayFail() {
		v.Replace(r.f.Short(result.low))
	}
	if v.Op == ssa.Copy || v.Op == ssa.Length {
		return
	}
	all := empty
	for _, arg := range v.Args {
		all = all.join(r.of(arg))
	}
	v.Hints |= hintIf(all.isFinite() && result.isFinite(), ssa.Short) | hintIf(all.low >= 0, ssa.NonNegative) |
		hintIf(all.within(interval{0, math.MaxUint32}), ssa.Narrow)
}

func (r *rangeAnalysis) exploitDivision(v *ssa.Value, x, y interval) {
	k, isPower := v.Args[1].Log2()
	switch {
	case v.Op == ssa.Rem && y.low > 0 && x.magnitude() < y.low:
		v.Replace(v.Args[0])
	case isPower && x.low >= 0 && v.Op == ssa.Div:
		v.Reset(ssa.Shift, v.Args[0], r.f.Short(k))
	case isPower && x.low >= 0:
		v.Reset(ssa.Mask, v.Args[0], r.f.Short(1<<k-1))
	case !y.has(0):
		v.Hints = ssa.CannotFail
	}
}

func hintIf(holds bool, hint ssa.Hints) ssa.Hints {
	if holds {
		return hint
	}
	return 0
}
