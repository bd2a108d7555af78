package lir

import (
	"slices"

	"impvm/internal/ssa"
)

// findTwins lets the sums and products that die young use all 64 bits, like a temporary, so that the overflow
// flag is the only check that they need. Such a value moves to a twin: a second variable with the same home,
// which an exit turns into a long integer if it must. It has to die before any join or door, since those take
// a word beyond the short range for a marker.
func (r *Region) findTwins() {
	twins := map[variable]Operand{}
	for _, b := range r.blocks {
		for i := range b.steps {
			s := &b.steps[i]
			v, _ := s.result.variable()
			if !s.op.Has(ssa.Grows) || s.slow || v < firstSlot || r.lasting.has(v) {
				continue
			}
			uses, diesYoung := b.usesOf(v, i+1, youth)
			if !diesYoung {
				continue
			}
			if _, ok := twins[v]; !ok {
				twins[v], r.slots = variable(r.variables()).operand(), append(r.slots, r.slots[v-firstSlot])
			}
			for _, use := range append(uses, &s.result) {
				*use = twins[v]
			}
		}
	}
}

// youth is the number of branches that a twin's value may live through.
const youth = 4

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
		if succ.isDoor || len(succ.preds) > 1 || branches == 0 {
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
