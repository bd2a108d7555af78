package asm

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A binding is a partial match of an opcode's steps against values.
type binding struct {
	places [bytecode.U + 1]*ssa.Value
	rel    num.Op
	cost   int // the constants that have to be put in slots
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
		if place != bytecode.None && !a.bind(bound, op.Info(), place, arg) {
			return false
		}
	}
	bound.places[step.Result] = v
	return !step.Result.IsTemporary() || a.uses[v.ID] == 1 && !a.values[v.ID].atHome
}

func (a *Assembler) bind(b *binding, info *bytecode.Info, place bytecode.Place, v *ssa.Value) bool {
	if b.places[place] != nil || place.IsTemporary() {
		return b.places[place] == v
	}
	b.places[place] = v
	if info.Kind(place) == bytecode.Slot && v.IsConstOrUnset() {
		b.cost++
	}
	return a.accepts(info.Kind(place), v)
}

func (a *Assembler) accepts(kind bytecode.Kind, v *ssa.Value) bool {
	switch kind {
	case bytecode.Imm:
		return v.Op == ssa.Const && v.Word == int64(int32(v.Word))
	case bytecode.Array:
		return v.Op == ssa.Const && uint64(v.Word) < uint64(len(a.source.ArraySizes))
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
