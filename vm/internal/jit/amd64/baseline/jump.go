package baseline

import (
	"slices"

	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

func (c *Compiler) jump() {
	to, _ := c.in.Target()
	c.unpaid++
	c.forwarded = 0
	if last, ok := c.testAt(to); ok {
		c.invert(c.indexOf(to), last)
		return
	}
	switch {
	case !c.isInSpan(to):
		c.leaveFor(to)
	case !c.isAhead(to):
		c.jumpBack(to)
	case c.skipsColdCode(to):
		c.divert(to)
	default:
		c.jumpAhead(to)
	}
	c.reached = false
}

func (c *Compiler) branch(s *step) {
	to, _ := c.in.Target()
	test := c.comparison(c.operand(s.Args[0]), c.operand(s.Args[1]))
	if d, ok := c.diamondAt(to); ok {
		c.convert(d, test)
		return
	}
	if c.isInverted() {
		to, test.rel = c.in.pc+c.in.Size, test.rel.Negated()
	}
	c.unpaid++
	holds, before := c.compare(test), c.lines
	c.assume(test.rel, test)
	switch {
	case c.skipsColdCode(to):
		cold := c.asm.NewLabel()
		c.asm.JumpIf(holds.Not(), cold)
		c.divert(to)
		c.asm.Bind(cold)
	case c.isInSpan(to) && !c.isAhead(to) && !c.conforms(c.target(to).head):
		done, keys := c.asm.NewLabel(), c.keys
		c.asm.JumpIf(holds.Not(), done)
		c.jumpBack(to)
		c.asm.Bind(done)
		c.keys = keys
	default:
		c.asm.JumpIf(holds, c.edge(to))
	}
	c.lines = before
	c.assume(test.rel.Negated(), test)
}

// jumpTable writes a Switch. No marker is near enough to a case to be taken for one.
func (c *Compiler) jumpTable(s *step) {
	x, low := c.inLine(c.operand(s.Args[0])), c.in.Operands[bytecode.SwitchLow]
	c.unpaid++
	otherwise := int(c.in.Operands[bytecode.SwitchDefault])
	c.move(x86.RAX, x)
	if low != 0 {
		c.asm.Binary(x86.Sub, x86.RAX, x86.Imm(low))
	}
	c.asm.Binary(x86.Cmp, x86.RAX, x86.Imm(len(c.in.Args)))
	c.asm.JumpIf(x86.AboveEqual, c.edge(otherwise))

	c.learn(x, lir.Range{Low: low, High: low + int64(len(c.in.Args))})
	cases := make([]x86.Label, len(c.in.Args))
	for i, last := 0, -1; i < len(cases); i++ {
		if to := c.in.Case(c.in.pc, low+int64(i)); to == last {
			cases[i] = cases[i-1]
		} else {
			cases[i], last = c.edge(to), to
		}
	}
	if c.keepsMarks {
		c.marks[len(c.marks)-1].cases = cases
	}
	c.asm.JumpTable(x86.RAX, x86.RDX, cases)
	c.reached = false
}

// prologue stores the arguments that came in registers.
func (c *Compiler) prologue() {
	c.land(amd64.Landing{PC: c.span.Start, From: amd64.FromCalls, Proc: int(c.proc.Index)})
	for i := range min(int(c.proc.Params), lir.ArgumentRegisters) {
		c.asm.Mov(slot(i), amd64.Registers[i])
		c.keys[i], c.lines[i] = slotKey+key(i), line{Range: lir.Short, loaded: true}
	}
	c.enterLoading(c.span.Start, c.newState())
}

// mostInRegisters is the most arguments that a call gathers in the cache. More go by way of the callee's frame.
const mostInRegisters = 3

func (c *Compiler) argument(slot uint32) value {
	if x := c.forwardedIn(int64(slot)); x != nil {
		*x = c.withoutOffset(*x)
		return c.short(*x)
	}
	return c.short(c.fetch(slotKey + key(slot)))
}

func (c *Compiler) passThroughFrame(frame int) {
	for i, arg := range c.in.Args {
		c.pinned = c.registersOf(0, c.forwarded)
		c.store(slot(frame+i), c.argument(arg))
	}
	for i := range min(len(c.in.Args), lir.ArgumentRegisters) {
		c.asm.Mov(amd64.Registers[i], slot(frame+i))
	}
}

// passInRegisters is a parallel move. Each argument in turn takes its register, whose content goes to a free one if
// a later argument needs it.
func (c *Compiler) passInRegisters() {
	args := make([]value, 0, mostInRegisters)
	for _, arg := range c.in.Args {
		args = append(args, c.argument(arg))
	}
	c.pinned = 1<<len(args) - 1
	for _, x := range args {
		c.pinned |= x.mask()
	}
	for i, x := range args {
		if displaced := (value{line: i}); x != displaced && slices.Contains(args[i+1:], displaced) {
			free := c.claim(noLine, lir.Short)
			c.move(free.reg(), displaced)
			for j := i + 1; j < len(args); j++ {
				if args[j] == displaced {
					args[j] = free
				}
			}
		}
		c.move(amd64.Registers[i], args[i])
	}
}

// call keeps the convention of optimized code, so that each can call the other.
func (c *Compiler) call(s *step) {
	site := lir.NewCallSite(c.program, &c.in.Instruction, c.in.pc)
	c.poll(lir.CallFuel)
	c.asm.Binary(x86.Cmp, amd64.FrameRegister, amd64.Context.FrameLimit)
	c.exitIf(x86.Above)
	if site.Arity > mostInRegisters {
		c.passThroughFrame(site.Frame)
	} else {
		c.passInRegisters()
	}
	c.asm.Binary(x86.Add, amd64.FrameRegister, x86.Imm(8*site.Frame))
	c.asm.Mov(x86.RAX, amd64.Context.Procs)
	c.asm.CallVia(x86.At(x86.RAX, 8*site.Proc))
	c.image.Calls = append(c.image.Calls, amd64.Call{Offset: c.asm.Len(), CallSite: site})
	c.asm.Binary(x86.Sub, amd64.FrameRegister, x86.Imm(8*site.Frame))
	c.asm.Mov(slot(int(c.in.Operand(s.Result))), x86.RAX)
	c.state, c.wantsEntry = state{}, true
}

// ret polls, or a procedure with no loop and no call would never be sampled.
func (c *Compiler) ret(s *step) {
	c.poll(1)
	c.move(x86.RAX, c.short(c.operand(s.Args[0])))
	c.asm.Ret()
	c.reached = false
}
