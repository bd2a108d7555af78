package lir

import "impvm/internal/ssa"

// Snapshot sharing, as in LuaJIT. An exit may hand back at an earlier step, if the VM can do the steps in between
// again. It then needs fewer values, and the operation that it guards may overwrite them.
//
//	p: x = a[i]; q: y = x * x (exit to q, with x)   =>   p: x = a[i]; y = x * x (exit to p)

// findRestarts gives each sum and product the earliest point from which the VM needs nothing more than at its own.
func (r *Region) findRestarts() {
	assigned := newSet(r.variables())
	for _, b := range r.blocks {
		for i := range b.steps {
			s := &b.steps[i]
			s.restart = &s.point
			clear(assigned)
			for j := i - 1; s.op.Has(ssa.Grows) && j >= max(i-window/2, 0) && r.isRepeatable(&b.steps[j]); j-- {
				earlier := &b.steps[j]
				assigned.add(variable(earlier.result.N))
				if earlier.live.isWithin(s.live) && !earlier.live.meets(assigned) {
					s.restart = &earlier.point
				}
			}
		}
	}
}

func (r *Region) isRepeatable(s *step) bool {
	z, defines := s.result.variable()
	return defines && !s.op.Has(ssa.HasEffect) && !r.alwaysLive.has(z)
}
