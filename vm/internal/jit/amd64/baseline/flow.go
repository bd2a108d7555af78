package baseline

import (
	"slices"

	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
)

// flow is what the compiler knows of the ways through a region.
type flow struct {
	targetAt []int32 // by address within the region: an index in targets, plus one
	targets  []target
	spare    []*state

	reached    bool // something leads to the instruction
	wantsEntry bool // the VM is likely to hand over there
	sinceEntry int  // instructions
}

// A target is an instruction that is jumped to.
type target struct {
	ahead, back x86.Label // for the jumps before it, and for those after it
	isInbound   bool      // other regions jump here
	state       *state    // that all the jumps before it agree on
}

// The VM looks for an entry one instruction at a time, so there is one every so often, and by choice at a target.
const entrySpacing, longestEntrySpacing = 48, 80

// findTargets is the only look ahead: it tells the heads of loops.
func (c *Compiler) findTargets() {
	words := c.span.End - c.span.Start
	c.targetAt, c.targets = slices.Grow(c.targetAt[:0], words)[:words], c.targets[:0]
	clear(c.targetAt)
	for _, pc := range c.span.Inbound {
		c.target(pc).isInbound = true
	}
	for pc := c.span.Start; pc < c.span.End; pc += c.in.Size {
		c.in.Decode(c.program.Code, pc)
		for to := range c.in.Targets(pc) {
			if to <= pc && c.isInSpan(to) && c.target(to).back == 0 {
				c.target(to).back = c.asm.NewLabel()
			}
		}
	}
}

func (c *Compiler) isInSpan(pc int) bool { return c.span.Start <= pc && pc < c.span.End }

func (c *Compiler) target(pc int) *target {
	index := &c.targetAt[pc-c.span.Start]
	if *index == 0 {
		c.targets = append(c.targets, target{})
		*index = int32(len(c.targets))
	}
	return &c.targets[*index-1]
}

// arrive joins the ways to the instruction at c.pc, and makes it an entry if need be.
func (c *Compiler) arrive() {
	var t target
	c.sinceEntry++
	if c.targetAt[c.pc-c.span.Start] != 0 {
		t = *c.target(c.pc)
	}
	if t.state != nil {
		if c.reached {
			c.join(t.state)
		} else {
			c.state, c.reached = *t.state, true
		}
		c.asm.Bind(t.ahead)
		c.spare = append(c.spare, t.state)
	}
	switch isDue := c.sinceEntry > longestEntrySpacing || t.state != nil && c.sinceEntry > entrySpacing; {
	case t.isInbound:
		c.enter(amd64.FromLinks)
	case c.wantsEntry || t.back != 0 || c.reached && isDue:
		c.enter(amd64.FromVM)
	}
	if t.back != 0 {
		c.asm.Bind(t.back)
	}
}

// enter starts afresh, so that the VM or other code may come in.
func (c *Compiler) enter(from amd64.Origin) {
	if c.reached {
		c.pay(c.unpaid)
	}
	c.keys, c.unpaid = [len(c.keys)]key{}, 0
	c.reached, c.wantsEntry, c.sinceEntry = true, false, 0
	c.image.Landings = append(c.image.Landings, amd64.Landing{PC: c.pc, Offset: c.asm.Len(), From: from})
}

// pay burns fuel without looking at what is left. It changes the flags.
func (c *Compiler) pay(instructions int) {
	if instructions > 0 {
		c.asm.Binary(x86.Sub, amd64.FuelRegister, x86.Imm(instructions))
	}
}

// poll pays for all up to the end of the instruction, and at least so much, and stops if the fuel has run out.
func (c *Compiler) poll(least int) {
	c.asm.Binary(x86.Sub, amd64.FuelRegister, x86.Imm(max(c.unpaid+1, least)))
	c.unpaid = -1
	c.asm.JumpIf(x86.Less, c.stop(amd64.Stop{Reason: amd64.Polled}))
	resume := c.asm.NewLabel()
	c.asm.Bind(resume)
	c.exits[len(c.exits)-1].resume = resume
}

// jumpsBack reports whether the instruction may close a cycle.
func (c *Compiler) jumpsBack() bool {
	for to := range c.in.Targets(c.pc) {
		if to <= c.pc {
			return true
		}
	}
	return false
}

// edge returns the label for a jump that is made with the cache as it is.
func (c *Compiler) edge(to int) x86.Label {
	switch {
	case !c.isInSpan(to):
		return c.depart(to)
	case to <= c.pc:
		return c.target(to).back
	}
	t := c.target(to)
	if t.state == nil {
		t.ahead, t.state = c.asm.NewLabel(), c.newState()
	} else {
		t.state.join(&c.state)
	}
	return t.ahead
}

func (c *Compiler) newState() (s *state) {
	if last := len(c.spare) - 1; last >= 0 {
		s, c.spare = c.spare[last], c.spare[:last]
	} else {
		s = new(state)
	}
	*s = c.state
	return s
}

// A departure is a conditional edge to another region.
type departure struct {
	label      x86.Label
	pc, unpaid int
}

func (c *Compiler) depart(pc int) x86.Label {
	label := c.asm.NewLabel()
	c.departures = append(c.departures, departure{label, pc, c.unpaid})
	return label
}

func (c *Compiler) writeDepartures() {
	for _, d := range c.departures {
		c.asm.Bind(d.label)
		c.unpaid = d.unpaid
		c.leaveFor(d.pc)
	}
}

// leaveFor goes on to another region.
func (c *Compiler) leaveFor(pc int) {
	c.pay(c.unpaid)
	c.links.Follow(&c.asm, pc)
}
