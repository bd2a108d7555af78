package amd64

import (
	"slices"

	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// A tight loop is limited by how fast it is fetched, so it starts a line of the instruction caches. Any other
// innermost loop only skips the end of a line.
const (
	lineBytes    = 64
	largestTight = 12
	cheapPadding = 18
)

// layOut returns the blocks with those that seldom run at the end.
func layOut(blocks []*lir.Block) []*lir.Block {
	usual := slices.DeleteFunc(slices.Clone(blocks), func(b *lir.Block) bool { return b.Seldom })
	return append(usual, slices.DeleteFunc(slices.Clone(blocks), func(b *lir.Block) bool { return !b.Seldom })...)
}

// block writes b, which next will follow.
func (e *emitter) block(b, next *lir.Block) {
	if b.LoopSize > 0 && (b.LoopSize <= largestTight || -e.Len()&(lineBytes-1) <= cheapPadding) {
		e.Align(lineBytes)
	}
	e.Bind(e.blocks[b.Index])
	e.current = b
	if b.HeadsCycle {
		e.instrs(b.Instrs[1:])
	} else {
		e.instrs(b.Instrs)
	}
	switch {
	case b.Table() != nil:
	case len(b.Succs) == 1:
		e.follow(b.Succs[0], b, next)
	case len(b.Succs) == 2:
		e.branch(b, next)
	}
}

func leadsBack(edge *lir.Edge, from *lir.Block) bool {
	return from != nil && edge.To.Index <= from.Index
}

// follow writes an edge's moves, and gets to its block unless that comes next. A way in comes from nil.
func (e *emitter) follow(edge *lir.Edge, from, next *lir.Block) {
	for i := range edge.Moves {
		e.instr(&edge.Moves[i])
	}
	to := e.blocks[edge.To.Index]
	if leadsBack(edge, from) {
		poll := &edge.To.Instrs[0]
		e.Binary(x86.Sub, fuelRegister, place(poll.Args[0]))
		e.JumpIf(x86.GreaterEqual, to)
		e.Jump(e.later(note{noteExit, poll.PC}, func() { e.suspend(poll.Exit, to) }))
	} else if edge.To != next {
		e.Jump(to)
	}
}

func (e *emitter) branch(b, next *lir.Block) {
	holds, taken, inline := conditions[b.Rel], b.Succs[0], b.Succs[1]
	if worthInline(taken, b, next) > worthInline(inline, b, next) {
		holds, taken, inline = holds.Not(), inline, taken
	}
	if len(taken.Moves) > 0 && leadsBack(inline, b) && !leadsBack(taken, b) { // the way out of a loop stays near
		out := e.NewLabel()
		e.JumpIf(holds, out)
		e.follow(inline, b, nil)
		e.Bind(out)
		e.follow(taken, b, next)
		return
	}
	e.JumpIf(holds, e.labelOf(taken, b))
	e.follow(inline, b, next)
}

// labelOf returns where to jump to take an edge.
func (e *emitter) labelOf(edge *lir.Edge, from *lir.Block) x86.Label {
	if len(edge.Moves) == 0 && !leadsBack(edge, from) {
		return e.blocks[edge.To.Index]
	}
	return e.later(note{noteEdge, edge.To.PC()}, func() { e.follow(edge, from, nil) })
}

// worthInline ranks the edges of a branch for the place after the conditional jump.
func worthInline(edge *lir.Edge, from, next *lir.Block) int {
	switch {
	case edge.To.Seldom && !from.Seldom:
		return 0
	case leadsBack(edge, from):
		return 4
	case edge.To == next:
		return 3
	case len(edge.Moves) > 0:
		return 2
	}
	return 1
}
