package ir

import (
	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
)

// current returns the block that receives code. After an exit that is a new one, which nothing reaches.
func (l *lowerer) current() *ssa.Block {
	if l.block == nil {
		l.block = l.f.AddBlock()
	}
	return l.block
}

// place makes the code that follows b's, and lets the code before it fall through.
func (l *lowerer) place(b *ssa.Block, pos source.Pos) {
	l.jump(b, pos)
	l.block, l.f.Blocks = b, append(l.f.Blocks, b)
}

// departure returns the block that goes to another piece.
func (l *lowerer) departure(to *piece) *ssa.Block {
	for len(to.parts) == 0 {
		to = to.next
	}
	b := l.departures[to]
	if b == nil {
		b = l.f.NewBlock()
		b.Exit = b.NewValue(ssa.Goto, ssa.Site(to.pos))
		b.Exit.Aux = to.index - l.f.Proc.FirstPiece
		l.departures[to], l.trailing = b, append(l.trailing, b)
	}
	return b
}

func (l *lowerer) jump(to *ssa.Block, pos source.Pos) {
	if l.block != nil {
		l.block.JumpTo(to, ssa.Site(pos))
		l.block = nil
	}
}

func (l *lowerer) branch(rel num.Op, x, y *ssa.Value, yes, no *ssa.Block, pos source.Pos) {
	b := l.current()
	l.exit(ssa.Branch, pos, x, y)
	b.Exit.Rel = rel
	b.Link(yes)
	b.Link(no)
}

func (l *lowerer) exit(op ssa.Op, pos source.Pos, args ...*ssa.Value) {
	b := l.current()
	b.Exit, l.block = b.NewValue(op, ssa.Site(pos), args...), nil
}
