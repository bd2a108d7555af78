package lir

import (
	"slices"

	"impvm/internal/ssa"
)

// Overflow-check narrowing. A sum or a product that dies young may use all 64 bits, like a temporary, so that the
// overflow flag is the only check that it needs.
//
//	t = a * b (exit unless short); x = t % m   =>   t' = a * b (exit on overflow); x = t' % m
//
// t' is the wide alias of t: a second variable with the same home, which an exit turns into a long integer if it
// must. It has to die before any join or OSR entry, since those take a word beyond the short range for a marker.

// findWideAliases moves each sum or product that dies young to the wide alias of its variable.
func (r *Region) findWideAliases() {
	aliases := map[variable]Operand{}
	for _, b := range r.blocks {
		for i := range b.steps {
			s := &b.steps[i]
			v, _ := s.result.variable()
			if !s.op.Has(ssa.Grows) || s.slow || v < firstSlot || r.alwaysLive.has(v) {
				continue
			}
			uses, diesYoung := b.usesOf(v, i+1, mostBranches)
			if !diesYoung {
				continue
			}
			if _, ok := aliases[v]; !ok {
				aliases[v], r.slots = variable(r.variables()).operand(), append(r.slots, r.slots[v-firstSlot])
			}
			for _, use := range append(uses, &s.result) {
				*use = aliases[v]
			}
		}
	}
}

// mostBranches is the number of branches that a wide value may live through.
const mostBranches = 4

// usesOf returns the reads of the value that v has before step first, unless it lives too long.
func (b *block) usesOf(v variable, first, branches int) (uses []*Operand, diesYoung bool) {
	for i := first; i < len(b.steps); i++ {
		s := &b.steps[i]
		if !s.live.has(v) {
			return uses, true
		}
		for j := range s.args {
			if s.args[j] == v.operand() {
				uses = append(uses, &s.args[j])
			}
		}
		if s.slow {
			return nil, false
		}
		if s.result == v.operand() {
			return uses, true
		}
	}
	for _, succ := range b.succs {
		if !succ.live.has(v) {
			continue
		}
		if succ.isOSREntry || len(succ.preds) > 1 || branches == 0 {
			return nil, false
		}
		further, ok := succ.usesOf(v, 0, branches-1)
		if !ok {
			return nil, false
		}
		uses = slices.Concat(uses, further)
	}
	return uses, true
}
