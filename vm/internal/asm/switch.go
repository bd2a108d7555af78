package asm

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Switch recovery. A block that tests a value against a constant, with the blocks after it that do nothing but
// test that value again, is a decision tree. cases.go finds where each value leaves it, and jumptable.go writes that.
//
//	b0: x < 2 ? b1 : b2;  b1: x = 0 ? A : B;  b2: x = 2 ? C : B   =>   switch x { 0: A; 2: C; else: B }
//
// An inner test is reached from the tree alone, and gets no code. A shared one keeps its code for other paths,
// such as a failed guard in "x = 1 and y > 0". All stay in the graph, so liveness and moves need nothing special.

const (
	fewestSparse    = 8  // constants, from which a binary search beats most trees
	longestSelector = 16 // values that each test may compute again
)

// A treeRole is the part that a block plays in decision trees.
type treeRole struct {
	isSwitch   bool       // it is the root of one
	innerOf    *ssa.Block // the root of the tree that alone leads here
	sharedWith *ssa.Block // the root of the one other tree that may pass through, which keeps all tables linear

	lastRoot *ssa.Block // the last tree that led here
	arrivals int        // and by how many edges

	visited, onPath, isHeader bool // for the depth-first search
}

func (r *treeRole) isInner() bool { return r.innerOf != nil }

// findSwitches gives the blocks their roles.
func (a *Assembler) findSwitches() {
	a.roots = a.roots[:0]
	a.findRoots(a.f.Entry())
	for _, root := range a.roots {
		if role := &a.blocks[root.ID].treeRole; !role.isInner() {
			a.growTree(root, role)
		}
	}
}

// findRoots lists the tests against constants, each after those that dominate it, and marks the loop headers.
func (a *Assembler) findRoots(b *ssa.Block) {
	role := &a.blocks[b.ID].treeRole
	role.isHeader = role.isHeader || role.onPath
	if role.visited {
		return
	}
	if x, _, _ := constantTest(b); x != nil {
		a.roots = append(a.roots, b)
	}
	role.visited, role.onPath = true, true
	for _, succ := range b.Succs {
		a.findRoots(succ)
	}
	role.onPath = false
}

func (a *Assembler) growTree(root *ssa.Block, role *treeRole) {
	inner := a.reach(root, func(b *ssa.Block) bool { return a.arrive(b, root) == len(b.Preds) })
	members := inner
	if role.sharedWith == nil {
		members = a.reach(root, func(b *ssa.Block) bool {
			shared := &a.blocks[b.ID].sharedWith
			isFree := *shared == nil
			if isFree {
				*shared = root
			}
			return isFree
		})
	}
	if isWorthASwitch(root, members) {
		role.isSwitch = true
		for _, b := range inner {
			a.blocks[b.ID].innerOf = root
		}
	} else if role.sharedWith == nil {
		for _, b := range members {
			a.blocks[b.ID].sharedWith = nil
		}
	}
}

// isWorthASwitch reports whether a tree has many tests, or enough for a table.
func isWorthASwitch(root *ssa.Block, members []*ssa.Block) bool {
	var constants []int64
	for _, b := range append(members, root) {
		if x, _, k := constantTest(b); x != nil {
			constants = append(constants, k)
		}
	}
	slices.Sort(constants)
	for i := fewestInTable - 1; i < len(constants); i++ {
		if constants[i]-constants[i-fewestInTable+1] < fewestInTable*entriesPerRange {
			return true
		}
	}
	return len(constants) >= fewestSparse
}

// reach returns the blocks after root that only test its value. admit decides on each edge to one, and says yes once.
func (a *Assembler) reach(root *ssa.Block, admit func(*ssa.Block) bool) (members []*ssa.Block) {
	for i, b := 0, root; ; i, b = i+1, members[i] {
		for _, succ := range b.Succs {
			if a.onlyTests(succ, root) && admit(succ) {
				members = append(members, succ)
			}
		}
		if i == len(members) {
			return members
		}
	}
}

// arrive counts an edge to b from the tree of root, and returns how many there have been.
func (a *Assembler) arrive(b, root *ssa.Block) int {
	role := &a.blocks[b.ID].treeRole
	if role.lastRoot != root {
		role.lastRoot, role.arrivals = root, 0
	}
	role.arrivals++
	return role.arrivals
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

// onlyTests reports whether b is empty, or does nothing but test the value that root tests.
func (a *Assembler) onlyTests(b, root *ssa.Block) bool {
	loadsConstants := func(next *ssa.Block) bool { return next.IsHeader() && next.Depth() == 1 }
	if role := &a.blocks[b.ID].treeRole; len(b.Phis) > 0 || role.isHeader || role.isSwitch || slices.ContainsFunc(b.Dominated, loadsConstants) {
		return false
	}
	if b.Exit.Op == ssa.Jump {
		return len(b.Values) == 0
	}
	x, _, _ := constantTest(b)
	return x != nil && a.repeatsSelector(b, root)
}

// repeatsSelector reports whether b's values are the last ones of root over again, as they are in memory form, and
// lead to a test of the same one. Without an effect in between they give the same results, and cannot fail.
func (a *Assembler) repeatsSelector(b, root *ssa.Block) bool {
	if len(b.Values) > min(len(root.Values), longestSelector) {
		return false
	}
	originals := root.Values[len(root.Values)-len(b.Values):]
	usesOutside := int32(0)
	repeats := func(v, original *ssa.Value) bool {
		if v.Block != b {
			return v == original
		}
		usesOutside--
		return originals[slices.Index(b.Values, v)] == original
	}
	for i, v := range b.Values {
		original := originals[i]
		if v.Op.Has(ssa.HasEffect) || v.Op != original.Op || v.Aux != original.Aux || v.Rel != original.Rel ||
			!slices.EqualFunc(v.Args, original.Args, repeats) {
			return false
		}
		usesOutside += a.uses[v.ID]
	}
	x, _, _ := constantTest(b)
	selector, _, _ := constantTest(root)
	return repeats(x, selector) && usesOutside == 0
}
