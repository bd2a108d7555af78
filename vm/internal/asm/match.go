package asm

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// candidates lists the opcodes by their first step. The longest come first, and of those the ones that take
// the most constants, so that the first match is usually the best.
var candidates = sync.OnceValue(func() *[ssa.NumOps][]bytecode.Op {
	var byFirstStep [ssa.NumOps][]bytecode.Op
	for i := range 256 {
		if op := bytecode.Op(i); op.IsValid() {
			first := op.Info().Steps[0].Op
			byFirstStep[first] = append(byFirstStep[first], op)
		}
	}
	for _, ops := range byFirstStep {
		slices.SortStableFunc(ops, func(x, y bytecode.Op) int {
			return cmp.Or(cmp.Compare(len(y.Info().Steps), len(x.Info().Steps)), cmp.Compare(y.Info().Constants(), x.Info().Constants()))
		})
	}
	return &byFirstStep
})

// A binding is a partial match of an opcode's steps against values.
type binding struct {
	places [bytecode.U + 1]*ssa.Value
	rel    num.Op
	cost   int // the constants that have to be put in slots
}

// bestMatch returns the instruction that best covers some of values, from the first on, and how many that is.
// A constant in a slot costs a dispatch of its own, except in a loop, before which it is loaded.
func (a *Assembler) bestMatch(values []*ssa.Value) (best instruction, length int) {
	const dispatch = 16
	bestScore, constantCost := math.MinInt, dispatch+1
	if values[0].Block.Loop != nil {
		constantCost = 1
	}
	for _, op := range candidates()[values[0].Op] {
		steps := op.Info().Steps
		if dispatch*len(steps) <= bestScore {
			break
		}
		if len(steps) > 1 && (!a.fuse || !sameOps(steps, values)) {
			continue
		}
		found, ok := a.match(op, values)
		score := dispatch*len(steps) - constantCost*found.cost
		if keepsWideProduct(steps) {
			score = dispatch*len(steps) - found.cost
		}
		if ok && score > bestScore {
			best, length, bestScore = instruction{op: op, rel: found.rel}, len(steps), score
			copy(best.operands[:], found.places[bytecode.A:])
			copy(best.steps[:], values[:length])
		}
	}
	return best, length
}

// keepsWideProduct reports whether steps reduce a product that alone might be long, which is worth any constant.
func keepsWideProduct(steps []bytecode.Step) bool {
	last := steps[len(steps)-1].Op
	return steps[0].Op == ssa.Mul && (last == ssa.Rem || last == ssa.Mask)
}

func sameOps(steps []bytecode.Step, values []*ssa.Value) bool {
	for i := range steps {
		if i == len(values) || steps[i].Op != values[i].Op {
			return false
		}
	}
	return true
}

// match binds the steps of op to values, trying each order of the arguments that may change places.
func (a *Assembler) match(op bytecode.Op, values []*ssa.Value) (best binding, ok bool) {
	steps, free := op.Info().Steps, 0 // a bit for each step that has a choice
	for i := range steps {
		if values[i].Op.Has(ssa.Commutative | ssa.Compares) {
			free |= 1 << i
		}
	}
orders:
	for swaps := 0; swaps <= free && (!ok || best.cost > 0); swaps++ {
		if swaps&^free != 0 {
			continue
		}
		var bound binding
		for i := range steps {
			if !a.bindStep(op, &steps[i], values[i], swaps>>i&1, &bound) {
				continue orders
			}
		}
		if !ok || bound.cost < best.cost {
			best, ok = bound, true
		}
	}
	return best, ok
}

// bindStep matches one step with v, whose first two arguments are exchanged if swap is 1.
func (a *Assembler) bindStep(op bytecode.Op, step *bytecode.Step, v *ssa.Value, swap int, bound *binding) bool {
	if v.Op.Has(ssa.Compares) {
		bound.rel = v.Rel
		if swap == 1 {
			bound.rel = v.Rel.Mirrored()
		}
		if rel, ok := op.Relation(); ok && rel != bound.rel {
			return false
		}
	}
	for i, place := range step.Args {
		arg := v // a Global or Text operand is in v itself
		if i < len(v.Args) {
			arg = v.Args[i^swap&^(i>>1)]
		}
		if place != bytecode.None && !bound.bind(op.Info(), place, arg) {
			return false
		}
	}
	bound.places[step.Result] = v
	return !step.Result.IsTemporary() || a.uses[v.ID] == 1 && !a.values[v.ID].atHome
}

func (b *binding) bind(info *bytecode.Info, place bytecode.Place, v *ssa.Value) bool {
	if b.places[place] != nil || place.IsTemporary() {
		return b.places[place] == v
	}
	b.places[place] = v
	if info.Kind(place) == bytecode.Slot && v.IsConstOrUnset() {
		b.cost++
	}
	return accepts(info.Kind(place), v)
}

func accepts(kind bytecode.Kind, v *ssa.Value) bool {
	switch kind {
	case bytecode.Imm:
		return v.Op == ssa.Const && v.Word == int64(int32(v.Word))
	case bytecode.Wide:
		return v.IsShortConst() || v.Op == ssa.Unset
	case bytecode.Long:
		return v.Op == ssa.Const && num.IsLong(v.Word)
	case bytecode.Power:
		_, ok := v.Log2()
		return ok
	case bytecode.Divisor:
		return v.IsShortConst() && v.Word >= 3
	case bytecode.Test:
		return v.IsShortConst()
	}
	return true
}
