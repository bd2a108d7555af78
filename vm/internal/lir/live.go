package lir

import "slices"

// findLiveness finds what is live at each point, and what lasts: the final memory, or in a part of a
// procedure every slot, since the other parts are not known.
func (r *Region) findLiveness() {
	r.lasting = newSet(r.variables())
	for i, slot := range r.slots {
		if !r.isWhole() || r.proc.Index < 0 && slot <= len(r.program.Globals) {
			r.lasting.add(firstSlot + variable(i))
		}
	}
	for _, b := range r.blocks {
		b.live = newSet(r.variables())
		for i := range b.steps {
			b.steps[i].live = newSet(r.variables())
		}
	}
	live := newSet(r.variables())
	for grew := true; grew; {
		grew = false
		for _, b := range slices.Backward(r.blocks) {
			b.traceLiveness(live)
			grew = b.live.include(live) || grew
		}
	}
}

// traceLiveness walks back through b, and leaves in live what is live at its start.
func (b *block) traceLiveness(live set) {
	clear(live)
	for _, succ := range b.succs {
		live.include(succ.live)
	}
	for i := len(b.steps) - 1; i >= 0; i-- {
		s := &b.steps[i]
		if v, ok := s.result.variable(); ok {
			live.remove(v)
		}
		for _, arg := range s.args {
			if v, ok := arg.variable(); ok {
				live.add(v)
			}
		}
		copy(s.live, live)
	}
}
