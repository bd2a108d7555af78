package asm

import (
	"cmp"
	"math"
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// The cases of a decision tree, by divide and conquer. The words are split at the median constant, and each part
// goes on with only the tests that it leaves undecided. So a chain of n tests takes n log n steps.
//
//	x = 1 ? A : x = 5 ? B : x = 9 ? C : D   =>   below 5: x = 1 ? A : D;  5: B;  above 5: x = 9 ? C : D

// A caseRange is the words from first up to the next range, and the edge that they take.
type caseRange struct {
	first int64
	edge  *edge
	parts int // how many ranges the tests made of it
}

// A decision is a test, or if it has an edge a way out of the tree.
type decision struct {
	edge    *edge
	rel     num.Op
	k       int64
	yes, no *decision
	reduced *decision // what is left of it for the words at hand
}

type caseFinder struct {
	*Assembler
	root      *ssa.Block
	decisions map[*ssa.Block]*decision
	exits     map[*ssa.Block]*decision // the latest, by destination
	tests     []*decision              // each after those that it leads to
	ranges    []caseRange
	copies    []decision // a stack
}

// cases returns ranges that cover all words, for the tree at root. Edges that do the same become one.
func (a *Assembler) cases(root *ssa.Block) []caseRange {
	c := caseFinder{Assembler: a, root: root, decisions: map[*ssa.Block]*decision{}, exits: map[*ssa.Block]*decision{}}
	top := c.ofBlock(root)
	var constants []int64
	for _, test := range c.tests {
		constants = append(constants, test.k)
	}
	slices.Sort(constants)
	c.copies = make([]decision, 0, 2*len(c.tests))
	c.divide(top, c.tests, slices.Compact(constants), math.MinInt64, math.MaxInt64)
	return c.ranges
}

func (c *caseFinder) ofBlock(b *ssa.Block) *decision {
	edges := &c.blocks[b.ID].edges
	if b.Exit.Op == ssa.Jump {
		return c.ofEdge(&edges[0])
	}
	if c.decisions[b] == nil {
		_, rel, k := constantTest(b)
		test := &decision{rel: rel, k: k, yes: c.ofEdge(&edges[0]), no: c.ofEdge(&edges[1])}
		c.decisions[b], c.tests = test, append(c.tests, test)
	}
	return c.decisions[b]
}

func (c *caseFinder) ofEdge(e *edge) *decision {
	if role := &c.blocks[e.to.ID].treeRole; len(e.moves) == 0 && (role.innerOf == c.root || role.sharedWith == c.root) {
		return c.ofBlock(e.to)
	}
	if exit := c.exits[e.to]; exit == nil || !slices.Equal(exit.edge.moves, e.moves) {
		exit = &decision{edge: e}
		exit.reduced, c.exits[e.to] = exit, exit
	}
	return c.exits[e.to]
}

// divide appends the ranges from first to last. constants are those of the tests that lie there, in order.
func (c *caseFinder) divide(top *decision, tests []*decision, constants []int64, first, last int64) {
	if first > last {
		return
	}
	defer func(height int) { c.copies = c.copies[:height] }(len(c.copies))
	top, tests = c.reduce(top, tests, first, last)
	if top.edge != nil {
		c.add(first, top.edge)
		return
	}
	middle := len(constants) / 2
	k := constants[middle]
	c.divide(top, tests, constants[:middle], first, k-1)
	c.divide(top, tests, nil, k, k)
	c.divide(top, tests, constants[middle+1:], k+1, last)
}

// reduce returns a copy of a tree without the tests that go one way for all words from first to last.
func (c *caseFinder) reduce(top *decision, tests []*decision, first, last int64) (reduced *decision, open []*decision) {
	for _, test := range tests {
		switch {
		case first <= test.k && test.k <= last && first < last:
			c.copies = append(c.copies, decision{rel: test.rel, k: test.k, yes: test.yes.reduced, no: test.no.reduced})
			test.reduced = &c.copies[len(c.copies)-1]
			open = append(open, test.reduced)
		case test.rel.Holds(cmp.Compare(first, test.k)):
			test.reduced = test.yes.reduced
		default:
			test.reduced = test.no.reduced
		}
	}
	return top.reduced, open
}

func (c *caseFinder) add(first int64, e *edge) {
	if n := len(c.ranges); n > 0 && c.ranges[n-1].edge == e {
		c.ranges[n-1].parts++
	} else {
		c.ranges = append(c.ranges, caseRange{first, e, 1})
	}
}
