package opt

import (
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
// It finds an interval for each value at each place, from arithmetic and from the branches and elements on the way.
//
// It walks the dominator tree until the phis hold all that their back edges bring, widening them as it goes. Two
// more walks narrow them again. The second shows each value to use, with the ranges as they are just before it
// runs, and finds the branches that are returned.
func analyzeRanges(f *ssa.Func, use func(r *rangeAnalysis, v *ssa.Value)) []decidedBranch {
	r := rangeAnalysis{f: f, ranges: make([]interval, f.NumValues()), phis: make([][]phiRange, f.NumBlocks())}
	r.walked = make([]int, f.NumBlocks())
	for _, b := range f.Blocks {
		r.phis[b.ID] = newPhiRanges(b)
	}
	for r.growing = true; r.growing; r.growing = r.grew {
		r.walkAll()
		if r.round > rangeRounds {
			return nil
		}
	}
	if len(f.Loops) > 0 {
		r.walkAll()
	}
	r.use = use
	r.walkAll()
	return r.decided
}

type rangeAnalysis struct {
	f       *ssa.Func
	ranges  []interval // by ID, at the place of the walk
	undo    []refinement
	phis    [][]phiRange // by block
	walked  []int        // by block: the last round that reached it
	decided []decidedBranch

	round         int
	growing, grew bool
	use           func(*rangeAnalysis, *ssa.Value) // in the last walk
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

func newPhiRanges(b *ssa.Block) []phiRange {
	phis, incoming := make([]phiRange, len(b.Phis)), slices.Repeat([]interval{empty}, len(b.Phis)*len(b.Preds))
	for i, phi := range b.Phis {
		phis[i] = phiRange{incoming: incoming[i*len(b.Preds):], floor: empty, stride: stride(phi)}
	}
	return phis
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
	for i, phi := range b.Phis {
		r.ranges[phi.ID] = r.merge(phi, &r.phis[b.ID][i])
	}
	for _, v := range b.Values {
		r.visit(v)
	}
	for i, succ := range b.Succs {
		mark := len(r.undo)
		if r.assumeEdge(b, succ) {
			r.deliver(b, succ)
		} else if r.use != nil && (len(r.decided) == 0 || r.decided[len(r.decided)-1].block != b) {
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

func (r *rangeAnalysis) merge(phi *ssa.Value, p *phiRange) interval {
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
	for k, phi := range succ.Phis {
		p, arriving := &r.phis[succ.ID][k], r.of(phi.Args[i])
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
	if slices.ContainsFunc(v.Args, func(arg *ssa.Value) bool { return r.of(arg).isEmpty() }) {
		r.ranges[v.ID] = empty
		return
	}
	r.ranges[v.ID] = r.transfer(v)
	if r.use != nil {
		r.use(r, v)
	}
	if v.Op == ssa.Element || v.Op == ssa.SetElement {
		if index := r.of(v.Args[1]).meet(interval{0, r.length(v.Args[0]).high - 1}); !index.isEmpty() {
			r.refine(v.Args[1], index)
		}
	}
}

// transfer returns the range of v, given those of its arguments.
func (r *rangeAnalysis) transfer(v *ssa.Value) interval {
	if len(v.Args) == 0 {
		return unbounded
	}
	x, y := r.of(v.Args[0]), r.of(v.Args[min(1, len(v.Args)-1)])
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

// rulesOutFailure reports whether v divides by what is not zero, or indexes within bounds.
func (r *rangeAnalysis) rulesOutFailure(v *ssa.Value) bool {
	if v.Op == ssa.Element || v.Op == ssa.SetElement {
		return r.of(v.Args[1]).within(interval{0, r.length(v.Args[0]).low - 1})
	}
	return divides(v) && !r.of(v.Args[1]).has(0)
}
