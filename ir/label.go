package ir

import (
	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
)

// A label is a place to jump to. A near one is a block of the current piece, and a far one starts a piece.
type label struct {
	block *ssa.Block // for a far label, the block of the piece named in from that goes there
	far   int32
	from  int32
}

func (l *lowerer) newLabel(far bool) *label {
	if !far {
		return &label{block: l.f.NewBlock()}
	}
	l.labels++
	return &label{far: l.labels}
}

// current returns the block that receives code. After an exit that is a new one, which nothing reaches.
func (l *lowerer) current() *ssa.Block {
	if l.block == nil {
		l.block = l.f.AddBlock()
	}
	return l.block
}

// target returns the block of the current piece that leads to a label.
func (l *lowerer) target(to *label, pos source.Pos) *ssa.Block {
	if to.far != 0 && (to.block == nil || to.from != l.f.Label) {
		to.block, to.from = l.f.NewBlock(), l.f.Label
		to.block.Exit = to.block.NewValue(ssa.Goto, ssa.Site(pos))
		to.block.Exit.Aux = to.far
		l.departures = append(l.departures, to.block)
	}
	return to.block
}

// place makes the code that follows the label's, and lets the code before it fall through.
func (l *lowerer) place(at *label, pos source.Pos) {
	l.jump(at, pos)
	if at.far == 0 {
		l.block, l.f.Blocks = at.block, append(l.f.Blocks, at.block)
		return
	}
	l.finishPiece()
	l.startPiece(at.far)
}

func (l *lowerer) startPiece(label int32) {
	l.f.Start(l.plan.program, l.proc)
	l.f.Label, l.f.Repeats = label, l.repeats || len(l.loops) > 0
	l.block = l.f.AddBlock()
}

func (l *lowerer) finishPiece() {
	l.f.Blocks, l.departures = append(l.f.Blocks, l.departures...), l.departures[:0]
	l.emit(l.f)
}

func (l *lowerer) carryToNextPiece(x *ssa.Value, pos source.Pos) *ssa.Value {
	hidden := l.newHidden()
	l.store(hidden, x, pos)
	l.place(l.newLabel(true), pos)
	l.nextHome--
	return l.load(hidden, pos)
}

// isFull reports whether the current piece should end at the next chance.
func (l *lowerer) isFull() bool { return l.f.NumValues() > l.plan.bounds.weight }

func (l *lowerer) jump(to *label, pos source.Pos) {
	if l.block != nil {
		l.block.JumpTo(l.target(to, pos), ssa.Site(pos))
		l.block = nil
	}
}

func (l *lowerer) branch(rel num.Op, x, y *ssa.Value, yes, no *label, pos source.Pos) {
	b := l.current()
	l.exit(ssa.Branch, pos, x, y)
	b.Exit.Rel = rel
	b.Link(l.target(yes, pos))
	b.Link(l.target(no, pos))
}

func (l *lowerer) exit(op ssa.Op, pos source.Pos, args ...*ssa.Value) {
	b := l.current()
	b.Exit, l.block = b.NewValue(op, ssa.Site(pos), args...), nil
}
