package lir

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Range analysis: abstract interpretation over intervals, with widening (Cousot and Cousot), from the values seen
// at the OSR entries. Blocks that no value can reach get no code.
//
//	i = 0; do { …; i += 1 } while i < 100   =>   i in [0, 99] at the head

// After so many rounds, inference stops trusting a loop's test to bound its counter, and then gives up on
// whatever still grows.
const (
	patientRounds = 20
	finalRounds   = 40
)

// An inference specializes each block for the ranges at its start, again and again until those hold all that
// any edge or OSR entry brings.
type inference struct {
	specializer
	compiled []*Block // by the index of their source; nil until reached
	stale    []bool
	round    int
	onEdge   []Range
}

// infer fills c.blocks with the code of all that can be reached.
func (c *compiler) infer() {
	n := len(c.Region.blocks)
	f := inference{specializer: specializer{compiler: c}, compiled: make([]*Block, n), stale: make([]bool, n)}
	f.plantSeeds()
	for ; slices.Contains(f.stale, true); f.round++ {
		for i, b := range f.compiled {
			if f.stale[i] {
				f.stale[i] = false
				f.visit(b)
			}
		}
	}
	c.blocks = slices.DeleteFunc(f.compiled, func(b *Block) bool { return b == nil })
	c.link()
}

// link numbers the blocks and finds their predecessors.
func (c *compiler) link() {
	for i, b := range c.blocks {
		b.Index, b.preds = i, nil
	}
	for _, b := range c.blocks {
		for _, edge := range b.Succs {
			edge.To.preds = append(edge.To.preds, b)
		}
	}
}

func (f *inference) plantSeeds() {
	if f.isCallable() {
		facts := f.withParameters(func(int) Range { return Short })
		if seed := f.osrEntries[0].seed; seed != nil {
			for _, v := range f.parameters {
				facts[v] = seed[v]
			}
		} else {
			f.guessParameters(facts)
		}
		f.arrive(f.osrEntries[0], facts, nil)
	}
	for _, b := range f.Region.blocks {
		if b.seed != nil {
			f.arrive(b, b.seed, nil)
		}
	}
}

// guessParameters stands in for a start that has not been observed. What the OSR entries have seen of a parameter
// that is never assigned is what a call has brought.
func (r *Region) guessParameters(facts []Range) {
	for _, v := range r.parameters {
		seen := nothing
		for _, b := range r.blocks {
			if slices.ContainsFunc(b.steps, func(s step) bool { return s.result == v.operand() && s.after.has(v) }) {
				seen = Short
			} else if b.seed != nil && b.live.has(v) {
				seen = seen.Join(b.seed[v])
			}
		}
		if !seen.IsEmpty() && seen.Within(Short) {
			facts[v] = seen
		}
	}
}

// withParameters returns the facts at the start of a call.
func (r *Region) withParameters(rangeOf func(parameter int) Range) []Range {
	facts := slices.Repeat([]Range{Anything}, r.variables())
	for parameter, v := range r.parameters {
		facts[v] = rangeOf(parameter)
	}
	return facts
}

// parameters yields the number and the variable of each parameter.
func (r *Region) parameters(yield func(int, variable) bool) {
	for i, slot := range r.slots {
		if slot < int(r.proc.Params) && !yield(slot, firstSlot+variable(i)) {
			return
		}
	}
}

// recur treats a call of the region itself as a way back to its start, so that the call needs no guards there.
func (f *inference) recur() {
	facts := f.withParameters(func(parameter int) Range { return f.arguments[parameter] })
	for _, v := range f.parameters {
		facts[v] = facts[v].widened(f.compiled[f.osrEntries[0].index].facts[v])
	}
	f.arrive(f.osrEntries[0], facts, nil)
}

// arrive adds facts to those at the start of a block.
func (f *inference) arrive(at *block, facts []Range, wide set) *Block {
	b := f.compiled[at.index]
	if b == nil {
		b = &Block{source: at, facts: slices.Clone(facts), wide: wide}
		f.compiled[at.index], f.stale[at.index] = b, true
		if f.isConservative() && (at.isHeader() || at.seed != nil) {
			for v, fact := range b.facts {
				b.facts[v] = loosened(fact)
			}
		}
	}
	for v := range at.live.all {
		if !facts[v].Within(Short) {
			f.joinWidth(b, v, wide.has(v))
		}
		if !facts[v].Within(b.facts[v]) {
			b.facts[v], f.stale[at.index] = b.facts[v].Join(facts[v]), true
		}
	}
	return b
}

func (f *inference) visit(b *Block) {
	f.specialize(b)
	b.Succs = b.Succs[:0]
	if !f.stuck {
		f.narrowForSuccessors(b.source)
	}
	if !f.stuck {
		f.leadOn(b)
	}
	b.Instrs = append(b.Instrs[:0], f.out...)
}

// leadOn gives b the edges that can be taken, and the test that chooses among them.
func (f *inference) leadOn(b *Block) {
	if call := b.source.call(); call != nil && call.Entry == f.start {
		f.recur()
	}
	var kept []int
	for i, succ := range b.source.succs {
		if f.follow(b.source, i) {
			if edge := (&Edge{To: f.arrive(succ, f.onEdge, f.wide)}); !f.hasLeft {
				b.Succs, kept = append(b.Succs, edge), append(kept, i)
			}
		}
	}
	if len(b.Succs) > 1 && b.source.endsInSwitch() {
		f.switchOn(kept)
	} else if len(b.Succs) == 2 {
		last := b.source.last()
		b.Rel, b.branch = f.compare(last.rel, last.args[0], last.args[1]), &last.point
	} else if len(b.Succs) == 1 && len(b.source.succs) == 2 && !b.source.endsInSwitch() {
		f.assertRelation(b.source.last().relationTo(kept[0]), b.source.last().args[0], b.source.last().args[1])
	}
}

// follow puts in f.onEdge the facts on the way to a successor, and reports whether that way can be taken.
// On the way back it widens first and applies the test afterwards, so that a counter stops at its bound.
func (f *inference) follow(b *block, succ int) bool {
	if !f.enterEdge(b, succ) {
		return false
	}
	to := f.compiled[b.succs[succ].index]
	if to == nil || to.source.index > b.index {
		return true
	}
	for v := range to.source.live.all {
		if f.round > finalRounds && !f.onEdge[v].Within(to.facts[v]) {
			f.onEdge[v] = loosened(f.onEdge[v])
		}
		f.onEdge[v] = f.onEdge[v].widened(to.facts[v])
	}
	return f.round > patientRounds || f.assumeEdge(b, succ)
}

func (f *inference) enterEdge(b *block, succ int) (possible bool) {
	f.onEdge = append(f.onEdge[:0], f.facts...)
	return f.assumeEdge(b, succ)
}

func (f *inference) assumeEdge(b *block, succ int) (possible bool) {
	if b.endsInSwitch() {
		return f.assumeCase(b.last(), succ)
	}
	if len(b.steps) == 0 || b.last().op != ssa.Branch || b.last().slow {
		return true
	}
	rel, args := b.last().relationTo(succ), b.last().args
	x, y := rangeOf(f.onEdge, args[0]), rangeOf(f.onEdge, args[1])
	return refine(f.onEdge, args[0], x.Constrain(rel, y)) && refine(f.onEdge, args[1], y.Constrain(rel.Mirrored(), x))
}

// relationTo returns what holds of a branch's arguments on the way to a successor.
func (s *step) relationTo(succ int) num.Op {
	if succ == 1 {
		return s.rel.Negated()
	}
	return s.rel
}

func rangeOf(facts []Range, x Operand) Range {
	if v, ok := x.variable(); ok {
		return facts[v]
	}
	return Exactly(x.N)
}

// refine records that x is in a range, and reports whether it can be.
func refine(facts []Range, x Operand, to Range) (possible bool) {
	to = to.Meet(rangeOf(facts, x))
	if to.IsEmpty() {
		return false
	}
	if v, ok := x.variable(); ok {
		facts[v] = to
	}
	return true
}
