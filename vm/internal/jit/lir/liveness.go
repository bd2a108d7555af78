package lir

import "slices"

// Liveness, by backward data flow.
//
//	a = b + c; return a   =>   {b, c} a = b + c; {a} return a

// findLiveness finds what is live at each point, and what lasts: the final memory, or in a part of a
// procedure every slot, since the other parts are not known.
func (r *Region) findLiveness() {
	r.alwaysLive = newSet(r.variables())
	for i, slot := range r.slots {
		if !r.isWhole() || r.proc.Index < 0 && slot <= len(r.program.Globals) {
			r.alwaysLive.add(firstSlot + variable(i))
		}
	}
	for _, b := range r.blocks {
		b.live, b.liveAtEnd = newSet(r.variables()), newSet(r.variables())
		after := b.liveAtEnd
		for i := len(b.steps) - 1; i >= 0; i-- {
			b.steps[i].live, b.steps[i].after = newSet(r.variables()), after
			after = b.steps[i].live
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
	copy(b.liveAtEnd, live)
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

// isLiveAt reports whether the region or the VM may need the value that v has at a point.
func (r *Region) isLiveAt(at *point, v variable) bool { return at.live.has(v) || r.alwaysLive.has(v) }
