package asm

import (
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// blockInfo is what the assembler knows of a block.
type blockInfo struct {
	first, end   int32                     // its part of Assembler.chosen
	constants    []instruction             // come before those, and fill slots for the loops that follow
	holders      map[*ssa.Value]*ssa.Value // the values that those define, by constant
	whole        span                      // its places
	visitor      *ssa.Value                // the last value found live at its start
	edges        [2]edge                   // by successor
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
		if kind == bytecode.Slot {
			in.operands[i] = a.inSlot(in.operands[i], b, values[0].Site)
		}
	}
	if in.op == bytecode.Call {
		for i, arg := range values[0].Args {
			values[0].Args[i] = a.inSlot(arg, b, values[0].Site)
		}
	}
	return in, length
}

// inSlot returns v, or if it is a constant a value that holds it for a use in b.
// A constant that a loop needs is put in its slot before the outermost loop.
func (a *Assembler) inSlot(v *ssa.Value, b *ssa.Block, site ssa.Site) *ssa.Value {
	if !v.IsConstOrUnset() {
		return v
	}
	if b.Loop == nil {
		return a.loadConstant(&a.chosen, int(a.blocks[b.ID].first), v, b, site)
	}
	before := b.Loop.Outermost().Header.Idom
	info := &a.blocks[before.ID]
	if info.holders[v] == nil {
		if info.holders == nil {
			info.holders = map[*ssa.Value]*ssa.Value{}
		}
		info.holders[v] = a.loadConstant(&info.constants, 0, v, before, site)
	}
	return info.holders[v]
}

// loadConstant appends code that puts a constant in a slot to b's part of list, which starts at first.
func (a *Assembler) loadConstant(list *[]instruction, first int, constant *ssa.Value, b *ssa.Block, site ssa.Site) *ssa.Value {
	holder := a.newValue(b, ssa.Copy, site, constant)
	if last := len(*list) - 1; last >= first && (*list)[last].op == bytecode.Const {
		if both, length := a.bestMatch([]*ssa.Value{(*list)[last].steps[0], holder}); length == 2 {
			(*list)[last] = both
			return holder
		}
	}
	in, _ := a.bestMatch([]*ssa.Value{holder})
	*list = append(*list, in)
	return holder
}

// instructions returns the code of b in two parts.
func (a *Assembler) instructions(b *ssa.Block) [2][]instruction {
	info := &a.blocks[b.ID]
	return [2][]instruction{info.constants, a.chosen[info.first:info.end]}
}
