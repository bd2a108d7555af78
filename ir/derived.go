package ir

import (
	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// These constructs are made of a branch and simpler operations, so no pass needs to know of them.

// assert lowers "assert b" as "if not b then fail".
func (l *lowerer) assert(c *tree.Assert) {
	failed, end := l.f.NewBlock(), l.f.NewBlock()
	l.condition(c.Cond, end, failed)
	l.place(failed, c.Pos)
	l.addNamed(ssa.Fail, c.Keyword(), c.Pos)
	l.place(end, c.Pos)
}

// monus returns x - y if x > y, and otherwise 0.
func (l *lowerer) monus(x, y *ssa.Value, pos source.Pos) *ssa.Value {
	greater, end := l.f.NewBlock(), l.f.NewBlock()
	l.branch(num.Greater, x, y, greater, end, pos)
	l.place(greater, pos)
	difference := l.binary(num.Sub, x, y, pos)
	l.place(end, pos)
	return l.add(ssa.Phi, pos, l.f.Short(0), difference)
}
