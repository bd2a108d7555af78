package baseline

import (
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
)

// flow is what the compiler knows of the ways through a region.
type flow struct {
	at         int  // the index of the instruction that is being laid out
	reached    bool // something leads to it
	wantsEntry bool // the VM is likely to hand over there
	coldUntil  int  // the address up to which code goes out of line, or 0
}

// A target is an instruction that is jumped to.
type target struct {
	isInbound bool // by other regions
	jumps     int  // within this one
	live      resultSet

	// By earlier instructions.
	ahead x86.Label
	state *state // that they all agree on

	// By later ones, which makes it the head of a loop.
	loopEnd int  // the index after the last of them, or 0
	isCase  bool // one is a Switch
	back    x86.Label
	head    *state // that they must conform to
}

func (t *target) origin() amd64.Origin {
	if t.isInbound {
		return amd64.FromLinks
	}
	return amd64.FromVM
}

// The VM looks for an entry one instruction at a time, so there is one every so often, and by choice at a join.
const entrySpacing, longestEntrySpacing = 40, 70

// arrive joins the ways to the instruction that is being laid out, and makes it an entry if need be.
func (c *Compiler) arrive() {
	in := &c.code[c.at]
	if c.coldUntil != 0 && in.pc == c.coldUntil {
		if c.reached {
			c.jumpAhead(in.pc)
		}
		c.asm.SwitchSection()
		c.reached, c.coldUntil = false, 0
	}
	t := in.target
	isJoin := c.reached && t != nil && t.state != nil
	if t != nil && t.state != nil {
		if c.reached {
			c.settle(t)
			c.join(t.state)
		} else {
			c.state, c.reached = *t.state, true
		}
		c.asm.Bind(t.ahead)
	}
	c.sinceEntry++
	switch {
	case t != nil && t.loopEnd != 0:
		c.startLoop(t)
	case t != nil && (t.isInbound || c.wantsEntry || isJoin && c.sinceEntry > entrySpacing):
		c.enter(t.origin())
	case c.wantsEntry || c.reached && c.sinceEntry > longestEntrySpacing && c.forwarded == 0:
		c.enter(amd64.FromVM)
	}
}

// enter starts afresh, so that the VM or other code may come in.
func (c *Compiler) enter(from amd64.Origin) {
	if c.reached {
		c.pay(c.unpaid)
	}
	c.keys, c.unpaid = [len(c.keys)]key{}, 0
	c.reached, c.wantsEntry, c.sinceEntry = true, false, 0
	c.land(amd64.Landing{PC: c.code[c.at].pc, From: from})
}

// A loadingEntry is a way from the VM to code that expects something of the cache.
type loadingEntry struct {
	pc       int
	expected *state
	label    x86.Label
}

// enterLoading lets the VM come in without starting afresh.
func (c *Compiler) enterLoading(pc int, expected *state) {
	label := c.asm.NewLabel()
	c.asm.Bind(label)
	c.entries = append(c.entries, loadingEntry{pc, expected, label})
	c.reached, c.wantsEntry, c.sinceEntry = true, false, 0
}

func (c *Compiler) writeEntries() {
	for _, e := range c.entries {
		c.state = state{}
		c.land(amd64.Landing{PC: e.pc})
		c.conform(e.expected, e.pc)
		c.asm.Jump(e.label)
	}
}

func (c *Compiler) land(landing amd64.Landing) {
	landing.Offset = c.asm.Len()
	c.image.Landings = append(c.image.Landings, landing)
}

// pay burns fuel without looking at what is left. It changes the flags.
func (c *Compiler) pay(instructions int) {
	if instructions != 0 {
		c.asm.Binary(x86.Sub, amd64.FuelRegister, x86.Imm(instructions))
	}
}

// negligibleFuel is by how much two ways may differ in what is unpaid, for the join to simply take the less.
const negligibleFuel = 4

// settle burns fuel, or gives some back, to agree with the earlier ways to a target.
func (c *Compiler) settle(t *target) {
	if t.state != nil && max(c.unpaid-t.state.unpaid, t.state.unpaid-c.unpaid) > negligibleFuel {
		c.pay(c.unpaid - t.state.unpaid)
		c.unpaid = t.state.unpaid
	}
}

func (c *Compiler) jumpAhead(pc int) {
	c.settle(c.target(pc))
	c.asm.Jump(c.ahead(pc))
}

// poll pays for all before the instruction and so much for that, and stops if the fuel has run out.
func (c *Compiler) poll(cost int) {
	c.asm.Binary(x86.Sub, amd64.FuelRegister, x86.Imm(c.unpaid+cost))
	c.restartAt(int(c.restart.PC), int(c.restart.Step), int(c.restart.Unpaid)-c.unpaid-1)
	c.unpaid = -1
	c.asm.JumpIf(x86.Less, c.stop(amd64.Polled, 0))
	c.resumeHere()
}

// resumeHere says where the code goes on after the latest stop.
func (c *Compiler) resumeHere() {
	resume := c.asm.NewLabel()
	c.asm.Bind(resume)
	c.exits[len(c.exits)-1].resume = resume
}

// isAhead reports whether the code for pc is in this region, and still to come.
func (c *Compiler) isAhead(pc int) bool { return c.code[c.at].pc < pc && pc < c.span.End }

// edge returns the label for a jump that is made with the cache as it is, and that a loop's head need not check.
func (c *Compiler) edge(to int) x86.Label {
	switch {
	case c.isAhead(to):
		return c.ahead(to)
	case c.isInSpan(to):
		return c.target(to).back
	}
	label := c.asm.NewLabel()
	c.departures = append(c.departures, departure{label, to, c.unpaid})
	return label
}

func (c *Compiler) ahead(to int) x86.Label {
	t := c.target(to)
	if t.state == nil {
		t.ahead, t.state = c.asm.NewLabel(), c.newState()
	} else {
		t.state.join(&c.state)
	}
	return t.ahead
}

// newState returns a copy of the current one, which lasts as long as the image.
func (c *Compiler) newState() *state {
	if c.usedStates == len(c.states) {
		c.states = append(c.states, new(state))
	}
	s := c.states[c.usedStates]
	*s, c.usedStates = c.state, c.usedStates+1
	return s
}

// Block layout. Where a jump skips code that the VM has seldom run, that code goes out of line and the jump falls
// through. A branch that is never taken needs no room in the processor's predictor, which a large program overflows.
//
//	if not c goto L; A; L:   =>   if c goto cold; L:   …   cold: A; goto L

// skipsColdCode reports whether the jump that is being laid out skips such code on its way to an address.
func (c *Compiler) skipsColdCode(to int) bool {
	if c.coldUntil != 0 || !c.isAhead(to) || to >= len(c.counts) {
		return false
	}
	return 2*int(c.counts[c.code[c.at+1].pc].Visits) < int(c.counts[c.code[c.at].pc].Visits)
}

// divert lets the code so far fall through to that for pc, and puts what lies between out of line.
func (c *Compiler) divert(pc int) {
	c.ahead(pc)
	c.asm.SwitchSection()
	c.coldUntil = pc
}

// A departure is a conditional edge to another region.
type departure struct {
	label      x86.Label
	pc, unpaid int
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
