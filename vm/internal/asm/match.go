package asm

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A rule is an opcode made ready for matching against values.
type rule struct {
	op         bytecode.Op
	steps      [maxSteps]ruleStep
	extraSlots int // results that it writes before its last step, where a temporary would be cheaper
}

type ruleStep struct {
	args   [len(bytecode.Step{}.Args)]ruleArg
	result bytecode.Place
}

type ruleArg struct {
	place bytecode.Place
	kind  bytecode.Kind
	isNew bool // nothing before it names the place, so any value of the kind will do
}

func newRule(op bytecode.Op) rule {
	r, info := rule{op: op}, op.Info()
	var named [bytecode.U + 1]bool
	for i, step := range info.Steps {
		for k, place := range step.Args {
			r.steps[i].args[k].place = place
			if place.IsOperand() && !named[place] {
				r.steps[i].args[k], named[place] = ruleArg{place, info.Kind(place), true}, true
			}
		}
		r.steps[i].result, named[step.Result] = step.Result, true
		if step.Result.IsOperand() && i < len(info.Steps)-1 {
			r.extraSlots++
		}
	}
	return r
}

// A binding is the values that a rule's places stand for.
type binding struct {
	places [bytecode.U + 1]*ssa.Value
	rel    num.Op
}

// match sets a.bound if r covers exactly these values, and counts the constants that would have to be put in slots.
func (a *Assembler) match(r *rule, values []*ssa.Value) (constants int, ok bool) {
	for i, v := range values {
		step := &r.steps[i]
		if step.result.IsTemporary() && (a.uses[v.ID] != 1 || a.values[v.ID].atHome) {
			return 0, false
		}
		more, ok := a.bindStep(r.op, step, v, 0)
		if !ok && v.Op.Has(ssa.Commutative|ssa.Compares) {
			more, ok = a.bindStep(r.op, step, v, 1)
		}
		if !ok {
			return 0, false
		}
		constants, a.bound.places[step.result] = constants+more, v
	}
	return constants, true
}

// bindStep matches one step with v, whose first two arguments are exchanged if swap is 1.
func (a *Assembler) bindStep(op bytecode.Op, step *ruleStep, v *ssa.Value, swap int) (constants int, ok bool) {
	if v.Op.Has(ssa.Compares) {
		a.bound.rel = v.Rel
		if swap == 1 {
			a.bound.rel = v.Rel.Mirrored()
		}
		if rel, ok := op.Relation(); ok && rel != a.bound.rel {
			return 0, false
		}
	}
	for i := 0; i < len(step.args) && step.args[i].place != bytecode.None; i++ {
		want, arg := step.args[i], v // a Global or Text operand is in v itself
		if i < len(v.Args) {
			arg = v.Args[i^swap&^(i>>1)]
		}
		switch {
		case !want.isNew && a.bound.places[want.place] != arg:
			return 0, false
		case !want.isNew:
			continue
		case want.kind != bytecode.Slot && !a.accepts(want.kind, arg):
			return 0, false
		case want.kind == bytecode.Slot && arg.IsConstOrUnset():
			constants++
		}
		a.bound.places[want.place] = arg
	}
	return constants, true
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
