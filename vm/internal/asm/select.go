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

// Instruction selection: the cheapest cover of each block's values, by dynamic programming from its end. Code that
// is not optimized must be quick to make, and takes the best match at each point in turn (maximal munch).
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
	rule         *rule
	length, cost int
}

func (a *Assembler) selectInstructions() {
	a.chosen = a.chosen[:0]
	for _, b := range a.f.Blocks {
		a.blocks[b.ID].first = int32(len(a.chosen))
		values := a.needingCode(b)
		a.covers = extend(a.covers[:0], len(values)+1)
		for i := len(values) - 1; i >= 0; i-- {
			a.covers[i].cost = dispatchCost * (len(values) - i)
			if a.f.Optimized {
				a.covers[i] = a.bestCover(values[i:], a.covers[i:])
			}
		}
		for i := 0; i < len(values); i += a.covers[i].length {
			if !a.f.Optimized {
				a.covers[i] = a.bestCover(values[i:], a.covers[i:])
			}
			a.choose(a.covers[i].rule, values[i:][:a.covers[i].length])
		}
		a.blocks[b.ID].end = int32(len(a.chosen))
	}
}

// bestCover returns the cover of values, given those from each later one on. It tries the longest rules first.
func (a *Assembler) bestCover(values []*ssa.Value, later []cover) cover {
	best, perConstant := cover{cost: math.MaxInt}, constantCost
	if values[0].Block.Loop != nil {
		perConstant = hoistedCost
	}
	p, length := a.patterns.then(values[0].Op), 1
	for ; a.fuse && length < len(values) && p.then(values[length].Op) != nil; length++ {
		p = p.then(values[length].Op)
	}
	for ; length > 0; p, length = p.shorter, length-1 {
		least := dispatchCost + later[length].cost
		if keepsWideProduct(values[:length]) {
			least -= slowPathCost
		}
		for i := 0; i < len(p.rules) && least < best.cost; i++ {
			r := &p.rules[i]
			if constants, ok := a.match(r, values[:length]); ok && least+r.extraSlots+perConstant*constants < best.cost {
				best = cover{r, length, least + r.extraSlots + perConstant*constants}
			}
		}
	}
	return best
}

// keepsWideProduct reports whether values reduce a product that alone is likely to be long. A variable factor is
// taken to be as large as the modulus.
func keepsWideProduct(values []*ssa.Value) bool {
	product, last := values[0], values[len(values)-1]
	if product.Op != ssa.Mul || last.Op != ssa.Rem && last.Op != ssa.Mask || product.Hints&ssa.Short != 0 {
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

// choose appends the instruction of a rule, after those that put its constants in slots.
func (a *Assembler) choose(r *rule, values []*ssa.Value) {
	a.match(r, values)
	in, first := instruction{op: r.op, rel: a.bound.rel}, values[0]
	copy(in.steps[:], values)
	for i, kind := range r.op.Info().Operands {
		switch v := a.bound.places[int(bytecode.A)+i]; kind {
		case bytecode.Slot:
			in.operands[i] = a.inSlot(v, first.Block, first.Site)
		case bytecode.Order, bytecode.Target, bytecode.Count:
		default:
			in.operands[i] = v
		}
	}
	for i := 0; r.op == bytecode.Call && i < len(first.Args); i++ {
		first.Args[i] = a.inSlot(first.Args[i], first.Block, first.Site)
	}
	a.chosen = append(a.chosen, in)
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
