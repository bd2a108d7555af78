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
	f.command(p.Body)
	for _, proc := range p.Procs {
		f.command(proc.Body)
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
	f.expression(test)
	f.command(body)
	f.current = l.outer
	f.cover(l.last)
}

func (f *loopFinder) command(c tree.Cmd) {
	for branch, ok := c.(*tree.If); ok; branch, ok = c.(*tree.If) {
		f.expression(branch.Cond)
		f.command(branch.Then)
		c = branch.Else
	}
	switch c := c.(type) {
	case *tree.Seq:
		for _, part := range c.Cmds {
			f.command(part)
		}
	case *tree.Block:
		f.command(c.Body)
	case *tree.For:
		f.loop("for", c.Pos, nil, c.Body)
	case *tree.DoWhile:
		f.loop("repeat", c.Pos, c.Cond, c.Body)
	case *tree.While:
		if c.Step != nil {
			f.loop("for", c.Pos, nil, c.Body)
		} else {
			f.loop("while", c.Pos, nil, c.Body)
		}
	case *tree.Skip: // a missing else has no text of its own
	default:
		f.simpleCommand(c)
	}
}

func (f *loopFinder) simpleCommand(c tree.Cmd) {
	f.cover(c.Position())
	switch c := c.(type) {
	case *tree.Assign:
		f.expression(c.Value)
	case *tree.Store:
		f.expression(c.Value)
	case *tree.Declare:
		f.expression(c.Size)
	case *tree.Putc:
		f.expression(c.Value)
	case *tree.Return:
		f.expression(c.Value)
	case *tree.Invoke:
		f.expression(c.Call)
	case *tree.Print:
		for _, item := range c.Items {
			f.expression(item.Value)
		}
	}
}

// expression covers e, which may be nil, by following it down to its last operand.
func (f *loopFinder) expression(e tree.Expr) {
	for ; e != nil; e = lastOperand(e) {
		f.cover(e.Position())
	}
}

func lastOperand(e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Negate:
		return e.X
	case *tree.Not:
		return e.X
	case *tree.Binary:
		return e.Y
	case *tree.Shortcut:
		return e.Y
	case *tree.Element:
		return e.Index
	case *tree.Call:
		if len(e.Args) > 0 {
			return e.Args[len(e.Args)-1]
		}
	}
	return nil
}
