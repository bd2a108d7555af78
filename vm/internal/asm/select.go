package asm

import (
	"math"

	"impvm/internal/num"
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

// Instruction selection: the cheapest cover of each block's values, by dynamic programming from its end.
//
//	v1 = mul b, c; a = add v1, d   =>   MulAdd a, b, c, d

// What the parts of a cover cost.
const (
	dispatchCost = 64
	constantCost = dispatchCost + 4 // in a slot
	hoistedCost  = 4                // of such a constant, if it is loaded before a loop
	slowPathCost = 8 * dispatchCost
)

// A cover is the best first instruction for the values from some point on, and the cost of them all.
type cover struct {
	op   bytecode.Op
	cost int
	binding
}

func (a *Assembler) selectInstructions() {
	a.chosen = a.chosen[:0]
	for _, b := range a.f.Blocks {
		a.blocks[b.ID].first = int32(len(a.chosen))
		values := a.needingCode(b)
		a.covers = extend(a.covers[:0], len(values)+1)
		for i := len(values) - 1; i >= 0; i-- {
			a.findCover(values[i:], a.covers[i:])
		}
		for i := 0; i < len(values); i += len(a.covers[i].op.Info().Steps) {
			in := a.covers[i].instruction(values[i:])
			a.putConstantsInSlots(&in)
			a.chosen = append(a.chosen, in)
		}
		a.blocks[b.ID].end = int32(len(a.chosen))
	}
}

// findCover sets covers[0] for values, given those that follow it.
func (a *Assembler) findCover(values []*ssa.Value, covers []cover) {
	covers[0].cost = math.MaxInt
	perConstant := constantCost
	if values[0].Block.Loop != nil {
		perConstant = hoistedCost
	}
	p := patterns().then(values[0].Op)
	for length := 1; p != nil; length++ {
		for _, op := range p.ops {
			cost := dispatchCost + covers[length].cost + slotsWritten(op)
			if keepsWideProduct(op, values[:length]) {
				cost -= slowPathCost
			}
			if cost >= covers[0].cost {
				continue
			}
			if found, ok := a.match(op, values); ok && cost+perConstant*found.cost < covers[0].cost {
				covers[0] = cover{op, cost + perConstant*found.cost, found}
			}
		}
		if !a.fuse || length == len(values) {
			break
		}
		p = p.then(values[length].Op)
	}
}

func slotsWritten(op bytecode.Op) (count int) {
	for _, step := range op.Info().Steps {
		if step.Result.IsOperand() {
			count++
		}
	}
	return count
}

// keepsWideProduct reports whether op reduces a product that alone is likely to be long. A variable factor is taken
// to be as large as the modulus.
func keepsWideProduct(op bytecode.Op, values []*ssa.Value) bool {
	product, last := values[0], values[len(values)-1]
	if product.Op != ssa.Mul || last.Op != ssa.Rem && last.Op != ssa.Mask || product.Hints&ssa.Short != 0 || slotsWritten(op) > 1 {
		return false
	}
	size := func(v *ssa.Value, otherwise float64) float64 {
		if v.IsShortConst() {
			return math.Abs(float64(v.Word))
		}
		return otherwise
	}
	modulus := size(last.Args[1], num.MaxShort)
	return size(product.Args[0], modulus)*size(product.Args[1], modulus) > 1<<30
}

func (c *cover) instruction(values []*ssa.Value) instruction {
	in := instruction{op: c.op, rel: c.rel}
	copy(in.operands[:], c.places[bytecode.A:])
	copy(in.steps[:], values)
	return in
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
	if b.Exit.Op != ssa.Jump && b.Exit.Op != ssa.Goto && !info.isSwitch {
		a.pending = append(a.pending, b.Exit)
	}
	return a.pending
}

func (a *Assembler) putConstantsInSlots(in *instruction) {
	first := in.steps[0]
	for i, kind := range in.op.Info().Operands {
		if kind == bytecode.Slot {
			in.operands[i] = a.inSlot(in.operands[i], first.Block, first.Site)
		}
	}
	for i := 0; in.op == bytecode.Call && i < len(first.Args); i++ {
		first.Args[i] = a.inSlot(first.Args[i], first.Block, first.Site)
	}
}

// inSlot returns v, or if it is a constant a value that holds it for a use in b.
// A constant that a loop needs is put in its slot before the outermost loop.
func (a *Assembler) inSlot(v *ssa.Value, b *ssa.Block, site ssa.Site) *ssa.Value {
	if !v.IsConstOrUnset() {
		return v
	}
	if b.Loop == nil {
		return a.loadConstant(&a.chosen, v, b, site)
	}
	before := b.Loop.Outermost().Header.Idom
	info := &a.blocks[before.ID]
	if info.hoisted[v] == nil {
		if info.hoisted == nil {
			info.hoisted = map[*ssa.Value]*ssa.Value{}
		}
		info.hoisted[v] = a.loadConstant(&info.constants, v, before, site)
	}
	return info.hoisted[v]
}

// loadConstant appends code that puts a constant in a slot to a list of b's instructions.
func (a *Assembler) loadConstant(list *[]instruction, constant *ssa.Value, b *ssa.Block, site ssa.Site) *ssa.Value {
	loaded := a.newValue(b, ssa.Copy, site, constant)
	in := instruction{op: a.constantLoad(constant)}
	in.operands[0], in.operands[1], in.steps[0] = loaded, constant, loaded
	*list = append(*list, in)
	return loaded
}

func (a *Assembler) constantLoad(constant *ssa.Value) bytecode.Op {
	switch {
	case a.accepts(bytecode.Imm, constant):
		return bytecode.Const
	case a.accepts(bytecode.Wide, constant):
		return bytecode.ConstWide
	}
	return bytecode.ConstLong
}

// instructions returns the code of b in two parts.
func (a *Assembler) instructions(b *ssa.Block) [2][]instruction {
	info := &a.blocks[b.ID]
	return [2][]instruction{info.constants, a.chosen[info.first:info.end]}
}
