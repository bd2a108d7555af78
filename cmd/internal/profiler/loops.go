package profiler

import (
	"cmp"
	"slices"
	"sort"

	"impvm/internal/source"
	"impvm/internal/tree"
)

// A loop covers the positions from its keyword to that of its last node.
type loop struct {
	keyword     string
	first, last source.Pos
	outer       *loop
}

// A loopIndex is a program's loops in the order of their keywords.
type loopIndex []*loop

// around returns the innermost loop that covers pos, or nil.
func (loops loopIndex) around(pos source.Pos) *loop {
	after := sort.Search(len(loops), func(i int) bool { return loops[i].first > pos })
	if after == 0 {
		return nil
	}
	l := loops[after-1]
	for l != nil && l.last < pos {
		l = l.outer
	}
	return l
}

func findLoops(p *tree.Program) loopIndex {
	var f loopFinder
	tree.Walk(p.Body, f.visit)
	for _, proc := range p.Procs {
		tree.Walk(proc.Body, f.visit)
	}
	slices.SortFunc(f.loops, func(a, b *loop) int { return cmp.Compare(a.first, b.first) })
	return f.loops
}

type loopFinder struct {
	loops   loopIndex
	current *loop
}

func (f *loopFinder) cover(pos source.Pos) {
	if f.current != nil {
		f.current.last = max(f.current.last, pos)
	}
}

func (f *loopFinder) loop(keyword string, pos source.Pos, test tree.Expr, body tree.Cmd) {
	l := &loop{keyword, pos, pos, f.current}
	f.loops, f.current = append(f.loops, l), l
	tree.Walk(test, f.visit)
	tree.Walk(body, f.visit)
	f.current = l.outer
	f.cover(l.last)
}

func (f *loopFinder) visit(node tree.Node) (descend bool) {
	switch n := node.(type) {
	case *tree.For:
		f.loop("for", n.Pos, nil, n.Body)
	case *tree.DoWhile:
		f.loop("repeat", n.Pos, n.Cond, n.Body)
	case *tree.While:
		if n.Step != nil {
			f.loop("for", n.Pos, nil, n.Body)
		} else {
			f.loop("while", n.Pos, nil, n.Body)
		}
	case *tree.Skip: // a missing else has no text of its own
	default:
		f.cover(n.Position())
		return true
	}
	return false
}
