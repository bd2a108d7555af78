package baseline

import (
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

func (c *Compiler) jump() {
	to, _ := c.in.Target()
	c.unpaid++
	if c.isInSpan(to) {
		c.asm.Jump(c.edge(to))
	} else {
		c.leaveFor(to)
	}
	c.reached = false
}

func (c *Compiler) branch(s *step) {
	to, _ := c.in.Target()
	test := c.comparison(c.operand(s.Args[0]), c.operand(s.Args[1]))
	c.unpaid++
	holds := c.compare(test)
	x, y := c.rangeOf(test.x), c.rangeOf(test.y)
	c.assume(test.rel, test)
	c.asm.JumpIf(holds, c.edge(to))
	c.lines[test.x.line].Range = x
	if !test.y.isConstant() {
		c.lines[test.y.line].Range = y
	}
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
		if to := c.in.Case(c.pc, low+int64(i)); to == last {
			cases[i] = cases[i-1]
		} else {
			cases[i], last = c.edge(to), to
		}
	}
	c.asm.JumpTable(x86.RAX, x86.RDX, cases)
	c.reached = false
}

// prologue stores the arguments that came in registers.
func (c *Compiler) prologue() {
	c.image.Landings = append(c.image.Landings, amd64.Landing{PC: c.span.Start, Offset: c.asm.Len(), From: amd64.FromCalls, Proc: int(c.proc.Index)})
	for i := range min(int(c.proc.Params), lir.ArgumentRegisters) {
		c.asm.Mov(slot(i), amd64.Registers[i])
	}
}

// call keeps the convention of optimized code, so that each can call the other.
func (c *Compiler) call(s *step) {
	site := lir.NewCallSite(c.program, &c.in, c.pc)
	c.poll(lir.CallFuel)
	c.asm.Binary(x86.Cmp, amd64.FrameRegister, amd64.Context.FrameLimit)
	c.exitIf(x86.Above)
	var args [lir.ArgumentRegisters]value
	for i, arg := range c.in.Args {
		c.pinned = 0
		if x := c.short(c.fetch(slotKey + key(arg))); i < len(args) {
			args[i] = x
		} else {
			c.store(slot(site.Frame+i), x)
		}
	}
	for i, arg := range c.in.Args[:min(len(c.in.Args), len(args))] {
		// A register is only read while it still has its argument.
		if x := args[i]; x.isConstant() || x.line >= i && c.keys[x.line] == slotKey+key(arg) && c.lines[x.line].loaded {
			c.move(amd64.Registers[i], x)
		} else {
			c.asm.Mov(amd64.Registers[i], slot(int(arg)))
		}
	}
	c.asm.Binary(x86.Add, amd64.FrameRegister, x86.Imm(8*site.Frame))
	c.asm.Mov(x86.RAX, amd64.Context.Procs)
	c.asm.CallVia(x86.At(x86.RAX, 8*site.Proc))
	c.image.Calls = append(c.image.Calls, amd64.Call{Offset: c.asm.Len(), CallSite: site})
	c.asm.Binary(x86.Sub, amd64.FrameRegister, x86.Imm(8*site.Frame))
	c.asm.Mov(slot(int(c.in.Operand(s.Result))), x86.RAX)
	c.unpaid, c.wantsEntry = 0, true
}

func (c *Compiler) ret(s *step) {
	c.move(x86.RAX, c.short(c.operand(s.Args[0])))
	c.pay(c.unpaid + 1)
	c.asm.Ret()
	c.reached = false
}
