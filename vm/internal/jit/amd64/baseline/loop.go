package baseline

import (
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// Loops. A small one keeps in registers what it uses of the cache at its head. The ranges there are guesses, which
// each way to the head has to prove or guard.
//
//	i = 0; do { …; i += 1 } while i < n   =>   mov rbx, 0; head: …; cmp rbx, rcx; jl head      with i in [0, 2^32)

const (
	largestCachedLoop = 200 // instructions
	mostCarried       = 6   // lines
	longestTest       = 8   // instructions that are copied to the start of a loop
)

// startLoop makes the cache what the head of a loop will expect.
func (c *Compiler) startLoop(t *target) {
	t.head = c.newState()
	*t.head = state{}
	if c.reached && !t.isInbound && !t.isCase && t.loopEnd-c.at <= largestCachedLoop {
		c.carry(t)
	}
	if t.head.keys == (state{}).keys {
		c.enter(t.origin())
	} else {
		c.pay(c.unpaid)
		c.conform(t.head, c.code[c.at].pc)
		c.state = *t.head
		c.enterLoading(c.code[c.at].pc, t.head)
	}
	t.back = c.asm.NewLabel()
	c.asm.Bind(t.back)
}

// carry chooses the state at the head of a loop.
func (c *Compiler) carry(t *target) {
	var reads, writes signature
	for i := c.at; i < t.loopEnd; i++ {
		in := &c.code[i]
		if in.isSlow || in.Op == bytecode.Call {
			return
		}
		reads, writes = reads|in.reads, writes|in.writes
	}
	carried := 0
	for i, k := range c.keys {
		l, isWritten := c.lines[i], writes&signatureOf(k.number()) != 0
		switch k.kind() {
		case anonymous:
			continue
		case slotKey, globalKey:
			isDead := k.kind() == slotKey && c.resultIn(int64(k.number()))&^t.live != 0
			if isDead || reads&signatureOf(k.number()) == 0 {
				continue
			}
			l.Range = c.guessRange(l.Range, isWritten)
		case arrayKey:
			if isWritten || reads&signatureOf(k.number()) == 0 {
				continue
			}
		}
		l.loaded = !l.IsExact()
		if l.loaded {
			carried++
		}
		if !l.loaded || carried <= mostCarried {
			t.head.keys[i], t.head.lines[i] = k, l
		}
	}
}

// guessRange returns the range that a variable is likely to keep to in a loop which it enters with r.
func (c *Compiler) guessRange(r lir.Range, isWritten bool) lir.Range {
	guess := lir.Anything
	switch {
	case !r.Within(lir.Short):
	case c.maySpeculate(amd64.Narrow) && !r.Meet(lir.Narrow).IsEmpty():
		guess = lir.Narrow
	default:
		guess = lir.Short
	}
	if isWritten {
		return guess
	}
	return guess.Meet(r)
}

// conforms reports whether all that head claims is so.
func (s *state) conforms(head *state) bool {
	for i, k := range head.keys {
		if k == anonymous {
			continue
		}
		j := s.find(k)
		if want := &head.lines[i]; j == noLine || !s.lines[j].Within(want.Range) || want.loaded && (j != i || !s.lines[j].loaded) {
			return false
		}
	}
	return true
}

// conform loads and guards all that head claims, with no fuel unpaid. It exits to the loop's head, at pc.
func (c *Compiler) conform(head *state, pc int) {
	c.restartAt(pc, 0, 0)
	for i, k := range head.keys {
		if k == anonymous {
			continue
		}
		want, have, r := &head.lines[i], line{Range: lir.Anything}, amd64.Registers[i]
		j := c.find(k)
		if j != noLine {
			have = c.lines[j]
		}
		if !want.loaded && have.Within(want.Range) {
			continue
		}
		switch {
		case !have.loaded:
			c.load(r, k)
		case j != i:
			c.asm.Mov(r, amd64.Registers[j])
		}
		c.forget(k)
		c.keys[i], c.lines[i] = k, line{Range: have.Range, loaded: true}
		c.guard(value{line: i}, want.Range, amd64.Narrow)
	}
}

// jumpBack goes to the head of a loop, once the fuel is paid.
func (c *Compiler) jumpBack(pc int) {
	t := c.target(pc)
	c.conform(t.head, pc)
	c.asm.Jump(t.back)
}

// testAt returns the index of the branch that ends the test of a loop, if the instruction being laid out is the
// jump to that test, at pc.
func (c *Compiler) testAt(pc int) (last int, ok bool) {
	if !c.isInSpan(pc) || pc <= c.in.pc {
		return 0, false
	}
	first := c.indexOf(pc)
	for last = first; last < min(first+longestTest, len(c.code)); last++ {
		switch in := &c.code[last]; {
		case in.isSlow || in.Op == bytecode.Call:
			return 0, false
		case shapes[in.Op].jumps || !shapes[in.Op].fallsThrough:
			body, _ := in.Target()
			return last, shapes[in.Op].fallsThrough && body == c.in.pc+c.in.Size
		}
	}
	return 0, false
}

// invert is loop inversion: it writes a copy of the test instead of the jump to it.
//
//	goto test; body: A; test: if c goto body   =>   if not c goto end; body: A; if c goto body; end:
func (c *Compiler) invert(first, last int) {
	for i := first; i <= last; i++ {
		c.instruction(&c.code[i])
	}
}
