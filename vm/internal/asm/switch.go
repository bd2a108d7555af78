package asm

import (
	"math"
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Switch recovery. A block that tests a value against a constant, with the blocks after it that do nothing but
// test that value again, is a decision tree. Only its root gets code, which jumptable.go writes.
//
//	b0: x < 2 ? b1 : b2;  b1: x = 0 ? A : B;  b2: x = 2 ? C : B   =>   switch x { 0: A; 2: C; else: B }
//
// The inner blocks stay in the graph, so liveness and the moves on their edges need nothing special.

// fewestTests is the size from which a decision tree takes more dispatches than a Switch.
const fewestTests = 3

// findSwitches marks the roots and the inner blocks of the function's decision trees.
func (a *Assembler) findSwitches() {
	var tests []*ssa.Block
	for _, root := range a.f.Blocks {
		x, _, _ := constantTest(root)
		if x == nil || a.blocks[root.ID].isInnerTest {
			continue
		}
		tests = append(tests[:0], root)
		for i := 0; i < len(tests); i++ {
			for _, succ := range tests[i].Succs {
				if succ != root && a.onlyTests(succ, x) && a.arrive(succ, root) == len(succ.Preds) {
					tests = append(tests, succ)
				}
			}
		}
		if len(tests) >= fewestTests {
			a.blocks[root.ID].isSwitch = true
			for _, b := range tests[1:] {
				a.blocks[b.ID].isInnerTest = true
			}
		}
	}
}

// constantTest returns the parts of b's exit if it is a Branch on x rel k, and otherwise a nil x.
func constantTest(b *ssa.Block) (x *ssa.Value, rel num.Op, k int64) {
	if b.Exit.Op != ssa.Branch {
		return nil, 0, 0
	}
	x, y, rel := b.Exit.Args[0], b.Exit.Args[1], b.Exit.Rel
	if x.IsConstOrUnset() {
		x, y, rel = y, x, rel.Mirrored()
	}
	if x.IsConstOrUnset() || !y.IsShortConst() || y.Word == num.MaxShort {
		return nil, 0, 0
	}
	return x, rel, y.Word
}

func (a *Assembler) onlyTests(b *ssa.Block, x *ssa.Value) bool {
	if len(b.Values) > 0 || len(b.Phis) > 0 || a.blocks[b.ID].isSwitch {
		return false
	}
	tested, _, _ := constantTest(b)
	// The block before an outermost loop will load its constants.
	return tested == x && !slices.ContainsFunc(b.Dominated, func(next *ssa.Block) bool { return next.IsHeader() && next.Depth() == 1 })
}

// arrive counts an edge to b from the tree of root, and returns how many there have been.
func (a *Assembler) arrive(b, root *ssa.Block) int {
	info := &a.blocks[b.ID]
	if info.lastRoot != root {
		info.lastRoot, info.arrivals = root, 0
	}
	info.arrivals++
	return int(info.arrivals)
}

// A caseRange is the words from first up to the next range, and the edge that they take.
type caseRange struct {
	first int64
	edge  *edge
}

// cases returns ranges that cover all words, for the tree at root. Edges that do the same become one.
func (a *Assembler) cases(root *ssa.Block) (ranges []caseRange) {
	equals := map[*ssa.Block]*edge{}
	for first, last := int64(math.MinInt64), int64(0); last != math.MaxInt64; first = last + 1 {
		var e *edge
		e, last = a.decide(root, first)
		if other := equals[e.to]; other != nil && slices.Equal(other.moves, e.moves) {
			e = other
		}
		equals[e.to] = e
		if len(ranges) == 0 || ranges[len(ranges)-1].edge != e {
			ranges = append(ranges, caseRange{first, e})
		}
	}
	return ranges
}

// decide returns the edge by which x leaves the tree at b, and the last word that goes the same way.
func (a *Assembler) decide(b *ssa.Block, x int64) (e *edge, last int64) {
	for last = math.MaxInt64; e == nil || a.blocks[b.ID].isInnerTest; b = e.to {
		_, rel, k := constantTest(b)
		order := 1
		if x < k {
			order, last = -1, min(last, k-1)
		} else if x == k {
			order, last = 0, k
		}
		e = &a.blocks[b.ID].edges[1]
		if rel.Holds(order) {
			e = &a.blocks[b.ID].edges[0]
		}
	}
	return e, last
}
