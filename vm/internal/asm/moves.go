package asm

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A move gives a phi its value on one edge.
type move struct {
	op       bytecode.Op // Move, Take or Swap, unless there is a constant
	to, from int32
	constant *ssa.Value
}

// edgeMoves returns moves that, one after another, set all of to's phis at once on the edge from b.
func (a *Assembler) edgeMoves(b, to *ssa.Block) []move {
	if len(to.Phis) == 0 {
		return nil
	}
	var copies, constants []move
	var needed []int32 // slots whose value lives on past the edge
	i, start := to.PredIndex(b), a.blocks[to.ID].whole.first
	for _, phi := range to.Phis {
		arg := phi.Args[i]
		if arg.IsConstOrUnset() {
			constants = append(constants, move{to: a.slot(phi), constant: arg})
			continue
		}
		if a.slot(phi) != a.slot(arg) {
			copies = append(copies, move{op: bytecode.Move, to: a.slot(phi), from: a.slot(arg)})
		}
		// A phi of the same block starts there, but its old value ends on the edge.
		if a.slot(phi) == a.slot(arg) || arg.Block != to && a.values[arg.ID].spans().overlaps(spans{{start, start}}) {
			needed = append(needed, a.slot(arg))
		}
	}
	return append(sequence(copies, needed), constants...)
}

// sequence orders parallel copies so that none overwrites what a later one reads.
func sequence(waiting []move, needed []int32) (moves []move) {
	isRead := func(slot int32) bool {
		return slices.ContainsFunc(waiting, func(m move) bool { return m.from == slot })
	}
	for len(waiting) > 0 {
		i := slices.IndexFunc(waiting, func(m move) bool { return !isRead(m.to) })
		next := waiting[max(i, 0)]
		waiting = slices.Delete(waiting, max(i, 0), max(i, 0)+1)
		switch {
		case i < 0: // only cycles are left
			next.op = bytecode.Swap
			waiting[slices.IndexFunc(waiting, func(m move) bool { return m.from == next.to })].from = next.from
			waiting = slices.DeleteFunc(waiting, func(m move) bool { return m.from == m.to })
		case !isRead(next.from) && !slices.Contains(needed, next.from):
			next.op = bytecode.Take
		}
		moves = append(moves, next)
	}
	return moves
}

func (a *Assembler) emitMoves(moves []move, site ssa.Site) {
	for _, m := range moves {
		in := bytecode.Instruction{Op: m.op, Operands: [bytecode.MaxOperands]int64{int64(m.to), int64(m.from)}}
		if m.constant != nil {
			in.Op = a.constantLoad(m.constant)
			in.Operands[1] = a.operand(in.Op.Info().Kind(bytecode.B), m.constant)
		}
		a.append(&in, site)
	}
}
