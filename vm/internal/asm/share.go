package asm

import (
	"slices"

	"impvm/internal/ssa"
)

// Common subexpression elimination within one assignment to an element, for code that is not optimized. The opcodes
// that change an element in place need its two indices to be one value.
//
//	v1 = p + 2; v2 = p + 2; v3 = m[v2]; m[v1] = v3 + 1   =>   v1 = p + 2; v3 = m[v1]; m[v1] = v3 + 1

const deepestIndex = 4

// shareIndices relies on the order of lowering: a store's index comes first, and then its value.
func (a *Assembler) shareIndices(b *ssa.Block) {
	shared := false
	for i, store := range b.Values {
		if store.Op != ssa.SetElement {
			continue
		}
		index, first := store.Args[1], i
		for first > 0 && b.Values[first-1] != index && !b.Values[first-1].Op.Has(ssa.HasEffect) {
			first--
		}
		if first == 0 || b.Values[first-1] != index {
			continue
		}
		for _, v := range b.Values[first:i] {
			if v.Op == ssa.Element && v.Args[1] != index && isSameExpression(v.Args[1], index, deepestIndex) {
				a.elideExpression(v.Args[1])
				v.Args[1], shared = index, true
				a.uses[index.ID]++
			}
		}
	}
	if shared {
		b.Values = slices.DeleteFunc(b.Values, func(v *ssa.Value) bool { return a.values[v.ID].elided })
	}
}

// isSameExpression reports whether x and y are equal if no effect lies between them. It looks only so deep.
func isSameExpression(x, y *ssa.Value, depth int) bool {
	if x.IsConstOrUnset() || depth == 0 {
		return x == y
	}
	return x.Op == y.Op && x.Aux == y.Aux && x.Rel == y.Rel && (x.Op.Has(ssa.Pure) || x.Op == ssa.Load || x.Op == ssa.Element) &&
		slices.EqualFunc(x.Args, y.Args, func(x, y *ssa.Value) bool { return isSameExpression(x, y, depth-1) })
}

// elideExpression takes one use from v, and marks what that leaves unused.
func (a *Assembler) elideExpression(v *ssa.Value) {
	a.uses[v.ID]--
	if a.uses[v.ID] == 0 && !v.IsConstOrUnset() {
		a.values[v.ID].elided = true
		for _, arg := range v.Args {
			a.elideExpression(arg)
		}
	}
}
