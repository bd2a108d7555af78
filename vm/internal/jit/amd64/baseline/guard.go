package baseline

import (
	"impvm/internal/num"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// An exit is a stub that stops native code.
type exit struct {
	amd64.Stop
	label  x86.Label
	resume x86.Label // if it can be resumed
}

// restartAt makes the exits from here on send the VM to a step. Memory must be as the VM would have it there.
func (c *Compiler) restartAt(pc, step, unpaid int) {
	c.restart, c.firstExit = amd64.Stop{PC: int32(pc), Step: uint8(step), Unpaid: int16(unpaid)}, len(c.exits)
}

// exit returns the label that leaves for the slow path, and refutes a speculation.
func (c *Compiler) exit(refutes amd64.Speculation) x86.Label {
	if c.inArm {
		refutes |= amd64.Harmless
	}
	return c.stop(amd64.SlowStep, refutes)
}

func (c *Compiler) stop(reason amd64.Reason, refutes amd64.Speculation) x86.Label {
	for i := c.firstExit; i < len(c.exits); i++ {
		if e := &c.exits[i]; e.Reason == reason && e.Refutes == refutes {
			return e.label
		}
	}
	e := exit{Stop: c.restart, label: c.asm.NewLabel()}
	e.Reason, e.Refutes = reason, refutes
	c.exits = append(c.exits, e)
	return e.label
}

func (c *Compiler) writeExits() {
	for i := range c.exits {
		e := &c.exits[i]
		c.asm.Bind(e.label)
		if e.resume != 0 {
			c.asm.Lea(x86.RDX, e.resume.Address())
		}
		e.Write(&c.asm)
	}
}

func (c *Compiler) exitIf(holds x86.Condition) { c.asm.JumpIf(holds, c.exit(0)) }

func (c *Compiler) maySpeculate(s amd64.Speculation) bool { return c.refuted&s == 0 }

// guard exits unless x is in a range, and returns x.
func (c *Compiler) guard(x value, want lir.Range, refutes amd64.Speculation) value {
	have := c.rangeOf(x)
	if have.Within(want) {
		return x
	}
	x = c.inLine(x)
	switch r, exit := x.reg(), c.exit(refutes); {
	case want == lir.Short:
		c.asm.ImulImm(x86.RDX, r, 4) // overflows just if the top three bits differ
		c.asm.JumpIf(x86.Overflow, exit)
	case want.Low == 0 && have.High <= want.High:
		c.asm.Test(r, r)
		c.asm.JumpIf(x86.Less, exit)
	case want == lir.Narrow:
		c.asm.Binary(x86.Cmp, r, amd64.Context.MaxNarrow)
		c.asm.JumpIf(x86.Above, exit)
	case want.Low == 0:
		c.binary(x86.Cmp, r, constant(want.High))
		c.asm.JumpIf(x86.Above, exit)
	default:
		c.testRange(r, have, want, exit)
	}
	c.learn(x, want)
	return x
}

func (c *Compiler) testRange(r x86.Reg, have, want lir.Range, exit x86.Label) {
	if have.Low < want.Low {
		c.binary(x86.Cmp, r, constant(want.Low))
		c.asm.JumpIf(x86.Less, exit)
	}
	if have.High > want.High {
		c.binary(x86.Cmp, r, constant(want.High))
		c.asm.JumpIf(x86.Greater, exit)
	}
}

// learn records that x is in a range. If it cannot be, the code is never reached and any range will do.
func (s *state) learn(x value, r lir.Range) {
	if x.isConstant() {
		return
	}
	if l := &s.lines[x.line]; l.Meet(r).IsEmpty() {
		l.Range = r
	} else {
		l.Range = l.Meet(r)
	}
}

// speculate guards that x is in a range, unless that is impossible or has been refuted.
func (c *Compiler) speculate(s amd64.Speculation, x value, want lir.Range) {
	if c.maySpeculate(s) && !c.rangeOf(x).Meet(want).IsEmpty() {
		c.guard(x, want, s)
	}
}

func (c *Compiler) isWide(x value) bool { return !x.isConstant() && c.lines[x.line].wide }

func (c *Compiler) short(x value) value { return c.guard(x, lir.Short, 0) }

// number guards that x stands for itself. It costs no more to guard that it is natural and has 32 bits, which
// spares the guards of most that is computed from it.
func (c *Compiler) number(x value) value {
	if c.isWide(x) || c.rangeOf(x).Within(lir.Short) {
		return x
	}
	c.speculate(amd64.Narrow, x, lir.Narrow)
	return c.short(x)
}

// copyable guards that x is short or unset. A long integer's marker must stay with its digits.
func (c *Compiler) copyable(x value) value {
	if c.isWide(x) {
		return c.short(x)
	}
	c.speculate(amd64.Set, x, lir.Short)
	for _, marker := range [...]int64{num.LongPositive, num.LongNegative} {
		if c.rangeOf(x).Has(marker) {
			c.binary(x86.Cmp, c.inScratch(x86.RAX, x), constant(marker))
			c.exitIf(x86.Equal)
		}
	}
	return x
}

// guardAllCopies makes the guards of an indivisible instruction, whose steps then make none.
func (c *Compiler) guardAllCopies() {
	for _, st := range c.shape.steps {
		if !st.Args[0].IsTemporary() {
			c.copyable(c.operand(st.Args[0]))
		}
	}
}

// assertCache writes tests of all that the cache claims.
func (c *Compiler) assertCache() {
	failed, forwarded := c.stop(amd64.FalseAssertion, 0), c.registersOf(0, c.forwarded)
	for i, k := range c.keys {
		if k != anonymous {
			c.load(x86.RAX, k)
			c.testRange(x86.RAX, lir.Anything, c.lines[i].Range, failed)
		}
		if k != anonymous && c.lines[i].loaded {
			c.asm.Binary(x86.Cmp, x86.RAX, amd64.Registers[i])
			c.asm.JumpIf(x86.NotEqual, failed)
		}
		if forwarded>>i&1 != 0 {
			c.testRange(amd64.Registers[i], lir.Anything, c.lines[i].Range, failed)
		}
	}
}

// keyOf returns the key of an operand that is a slot or a top-level variable. To the main program both are slots.
func (c *Compiler) keyOf(p bytecode.Place) key {
	if c.shape.Kind(p) == bytecode.Global && c.proc.Index >= 0 {
		return globalKey + key(c.in.Operand(p))
	}
	return slotKey + key(c.in.Operand(p))
}
