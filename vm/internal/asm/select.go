package asm

import (
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// blockInfo is what the assembler knows of a block.
type blockInfo struct {
	first, end    int32                     // its part of Assembler.chosen
	constants     []instruction             // come before those, and fill slots for the loops that follow
	hoisted       map[*ssa.Value]*ssa.Value // the values that those define, by constant
	whole         span                      // its places
	lastLiveIn    *ssa.Value                // the last value found live at its start
	edges         [2]edge                   // by successor
	address       int32
	precedingEdge *edge // the edge whose moves stand just before the block
	treeRole
}

// selectInstructions covers each block with instructions by maximal munch: the longest match at each point.
//
//	v1 = mul b, c; a = add v1, d   =>   MulAdd a, b, c, d
func (a *Assembler) selectInstructions() {
	a.chosen = a.chosen[:0]
	for _, b := range a.f.Blocks {
		a.blocks[b.ID].first = int32(len(a.chosen))
		for values := a.needingCode(b); len(values) > 0; {
			in, length := a.choose(values)
			a.chosen, values = append(a.chosen, in), values[length:]
		}
		a.blocks[b.ID].end = int32(len(a.chosen))
	}
}

// needingCode returns the values of b that need instructions. Jumps and switches are left to the layout.
func (a *Assembler) needingCode(b *ssa.Block) []*ssa.Value {
	info := &a.blocks[b.ID]
	if info.isInner() {
		return nil
	}
	a.pending = a.pending[:0]
	for _, v := range b.Values {
		if !a.values[v.ID].elided {
			a.pending = append(a.pending, v)
		}
	}
	if b.Exit.Op != ssa.Jump && b.Exit.Op != ssa.Goto && !info.isSwitch() {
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
	if info.hoisted[v] == nil {
		if info.hoisted == nil {
			info.hoisted = map[*ssa.Value]*ssa.Value{}
		}
		info.hoisted[v] = a.loadConstant(&info.constants, 0, v, before, site)
	}
	return info.hoisted[v]
}

// loadConstant appends code that puts a constant in a slot to b's part of list, which starts at first.
func (a *Assembler) loadConstant(list *[]instruction, first int, constant *ssa.Value, b *ssa.Block, site ssa.Site) *ssa.Value {
	loaded := a.newValue(b, ssa.Copy, site, constant)
	if last := len(*list) - 1; last >= first && (*list)[last].op == bytecode.Const {
		if both, length := a.bestMatch([]*ssa.Value{(*list)[last].steps[0], loaded}); length == 2 {
			(*list)[last] = both
			return loaded
		}
	}
	in, _ := a.bestMatch([]*ssa.Value{loaded})
	*list = append(*list, in)
	return loaded
}

// instructions returns the code of b in two parts.
func (a *Assembler) instructions(b *ssa.Block) [2][]instruction {
	info := &a.blocks[b.ID]
	return [2][]instruction{info.constants, a.chosen[info.first:info.end]}
}
