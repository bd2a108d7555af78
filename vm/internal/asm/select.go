package asm

import (
	"impvm/internal/ssa"
	"impvm/vm/internal/code"
)

// blockInfo is what the assembler knows of a block.
type blockInfo struct {
	first, end   int32         // its part of Assembler.chosen
	constants    []instruction // come before those, and fill slots for the loops that follow
	whole        span          // its places
	visitor      *ssa.Value    // the last value found live at its start
	edges        [2]edge       // by successor
	address      int32
	precedingWay *edge // the edge whose moves stand just before the block
}

// selectInstructions covers each block with instructions, taking the longest match at each point.
func (a *Assembler) selectInstructions() {
	a.chosen = a.chosen[:0]
	for _, b := range a.f.Blocks {
		a.blocks[b.ID].first = int32(len(a.chosen))
		for values := a.audible(b); len(values) > 0; {
			in, length := a.choose(values)
			a.chosen, values = append(a.chosen, in), values[length:]
		}
		a.blocks[b.ID].end = int32(len(a.chosen))
	}
}

// audible returns the values of b that need instructions. Jumps are left to the layout.
func (a *Assembler) audible(b *ssa.Block) []*ssa.Value {
	a.pending = a.pending[:0]
	for _, v := range b.Values {
		if !a.values[v.ID].silent {
			a.pending = append(a.pending, v)
		}
	}
	if b.Exit.Op != ssa.Jump && b.Exit.Op != ssa.Goto {
		a.pending = append(a.pending, b.Exit)
	}
	return a.pending
}

func (a *Assembler) choose(values []*ssa.Value) (instruction, int) {
	in, length := a.bestMatch(values)
	b := values[0].Block
	for i, kind := range in.op.Info().Operands {
		if kind == code.Slot {
			in.operands[i] = a.inSlot(in.operands[i], b, values[0].Site)
		}
	}
	if in.op == code.Call {
		for i, arg := range values[0].Args {
			values[0].Args[i] = a.inSlot(arg, b, values[0].Site)
		}
	}
	return in, length
}

// inSlot returns v, or if it is a constant a value that holds it for a use in b.
// A constant that a loop needs is put in its slot before the outermost loop.
func (a *Assembler) inSlot(v *ssa.Value, b *ssa.Block, site ssa.Site) *ssa.Value {
	if !v.Floats() {
		return v
	}
	if b.Loop == nil {
		a.chosen = append(a.chosen, a.loadConstant(v, b, site))
		return a.chosen[len(a.chosen)-1].steps[0]
	}
	before := b.Loop.Outermost().Header.Idom
	info := &a.blocks[before.ID]
	for i := range info.constants {
		if info.constants[i].operands[1] == v {
			return info.constants[i].steps[0]
		}
	}
	info.constants = append(info.constants, a.loadConstant(v, before, site))
	return info.constants[len(info.constants)-1].steps[0]
}

func (a *Assembler) loadConstant(constant *ssa.Value, b *ssa.Block, site ssa.Site) instruction {
	in, _ := a.bestMatch([]*ssa.Value{a.newValue(b, ssa.Copy, site, constant)})
	return in
}

// instructions returns the code of b in two parts.
func (a *Assembler) instructions(b *ssa.Block) [2][]instruction {
	info := &a.blocks[b.ID]
	return [2][]instruction{info.constants, a.chosen[info.first:info.end]}
}
