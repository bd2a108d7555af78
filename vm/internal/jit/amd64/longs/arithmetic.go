package longs

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/superblock"
)

// The registers of limbs.Direct.
const (
	left, right, target, workspace = x86.RSI, x86.RDX, x86.RDI, x86.RBX
	result, resultWord             = x86.R15, x86.RAX
)

// arithmetic tries short integers and then a kernel.
func (c *Compiler) arithmetic() {
	s, long := c.step, c.NewLabel()
	c.Mov(left, c.word(s.X.Word))
	c.Mov(x86.RCX, c.word(s.Y.Word))
	c.short(long)
	c.Mov(at(c, s.Z.Word), x86.RAX)
	c.Jump(c.start[s.Next])
	c.Bind(long)
	c.kernel()
}

// short leaves the result of left and RCX in RAX, or jumps.
func (c *Compiler) short(long x86.Label) {
	s := c.step
	isShort := func(word x86.Reg) {
		c.testShort(word)
		c.JumpIf(x86.NotEqual, long)
	}
	if s.Op != ssa.Add {
		isShort(left)
		isShort(x86.RCX)
	}
	c.Mov(x86.RAX, left)
	switch s.Op {
	case ssa.Add:
		c.Binary(x86.Add, x86.RAX, x86.RCX)
	case ssa.Sub:
		c.Binary(x86.Sub, x86.RAX, x86.RCX)
	case ssa.Mul:
		c.Imul(x86.RAX, x86.RCX)
		c.JumpIf(x86.Overflow, long)
	case ssa.Shift:
		c.Shift(x86.Sar, x86.RAX, int(*s.Y.Word&63))
		return
	case ssa.Div, ssa.Rem:
		c.unless(x86.RAX, x86.GreaterEqual, x86.Imm(0))
		c.unless(x86.RCX, x86.Greater, x86.Imm(0))
		c.Zero(x86.RDX)
		c.Unary(x86.Div, x86.RCX)
		if s.Op == ssa.Rem {
			c.Mov(x86.RAX, x86.RDX)
		}
		return
	default:
		panic("longs: no arithmetic for " + s.Op.String())
	}
	isShort(x86.RAX)
}

// kernel computes in the result's own Long, or in a spare one if that is shared.
func (c *Compiler) kernel() {
	s, operator := c.step, c.step.Operator
	c.nonzero(left, s.X, 0)
	if s.Op == ssa.Shift { // by a constant
		operator = num.Div
		c.CmpByte(field(left, longNegative), 0)
		c.JumpIf(x86.NotEqual, c.back)
		c.Mov(right, x86.Imm(1)<<(*s.Y.Word&63))
		c.Mov(at(c, &c.machine.Words[1]), right)
		c.Mov(right, address(&c.machine.Singles[1][0]))
	} else {
		c.nonzero(right, s.Y, 1)
	}
	shared, chosen, spent := c.NewLabel(), c.NewLabel(), c.NewLabel()
	c.Mov(target, at(c, s.Z.Long))
	c.jumpIf(target, x86.Equal, x86.Imm(0), shared)
	c.jumpIf(field(target, longHolders), x86.Greater, x86.Imm(1), shared)
	c.Bind(chosen)
	c.outOfLine(shared, func() {
		c.Mov(target, c.lastSpare())
		c.Jump(chosen)
	})
	c.call(operator)
	c.Mov(at(c, s.Z.Word), resultWord)
	c.meetLong()
	c.jumpIf(at(c, s.Z.Long), x86.NotEqual, result, spent)
	c.outOfLine(spent, func() {
		c.Mov(c.lastSpare(), x86.Imm(0))
		c.Mov(at(c, &c.machine.Pool.Count), x86.RCX)
		c.Mov(place, address(s.Z.Long))
		c.hold(result)
		c.Jump(c.start[s.Next])
	})
}

// nonzero loads an operand for a kernel, or hands the step back. A short one goes into Singles[i].
func (c *Compiler) nonzero(to x86.Reg, r superblock.Reference, i int) {
	isShort, loaded := c.NewLabel(), c.NewLabel()
	c.Mov(to, c.word(r.Word))
	c.testShort(to)
	c.JumpIf(x86.Equal, isShort)
	c.Mov(to, at(c, r.Long))
	c.unless(to, x86.NotEqual, x86.Imm(0))
	c.Bind(loaded)
	c.outOfLine(isShort, func() {
		c.Mov(at(c, &c.machine.Words[i]), to)
		c.Mov(x86.RAX, to)
		c.Mov(to, address(&c.machine.Singles[i][0]))
		c.jumpIf(x86.RAX, x86.Greater, x86.Imm(0), loaded)
		c.JumpIf(x86.Equal, c.back)
		c.Unary(x86.Neg, at(c, &c.machine.Words[i]))
		c.Mov(to, address(&c.machine.Singles[i][1]))
		c.Jump(loaded)
	})
}

// call runs a kernel, and turns what it returns into the result's word.
func (c *Compiler) call(operator num.Op) {
	c.Mov(x86.RAX, field(left, longLength))
	c.Binary(x86.Add, x86.RAX, field(right, longLength))
	c.unless(x86.RAX, x86.Less, x86.Imm(c.machine.KernelWords))
	c.Mov(workspace, address(&c.machine.Workspace))
	c.CallVia(c.Constant(int64(operator.Direct())))
	c.unless(result, x86.NotEqual, x86.Imm(0))
	isNegative, marked := c.NewLabel(), c.NewLabel()
	c.CmpByte(field(result, longNegative), 0)
	c.JumpIf(x86.NotEqual, isNegative)
	c.Binary(x86.Cmp, resultWord, c.Constant(num.MaxShort))
	c.Cmov(x86.Above, resultWord, c.Constant(num.LongPositive))
	c.Bind(marked)
	c.outOfLine(isNegative, func() {
		c.Binary(x86.Cmp, resultWord, c.Constant(-num.MinShort))
		c.Cmov(x86.Above, resultWord, c.Constant(-num.LongNegative))
		c.Unary(x86.Neg, resultWord)
		c.Jump(marked)
	})
}

func (c *Compiler) folded() {
	s, f := c.step, c.step.Folding
	operand := func(to x86.Reg, e superblock.Element, r superblock.Reference, i int) {
		if e.Array == nil {
			c.nonzero(to, r, i)
			return
		}
		c.Mov(x86.RAX, c.findElement(e))
		c.testShort(x86.RAX)
		c.JumpIf(x86.Equal, c.back)
		c.findLong(to)
	}
	operand(left, f.X, s.X, 0)
	operand(right, f.Y, s.Y, 1)
	if f.Z.Array == nil {
		c.Mov(target, at(c, s.Z.Long))
		c.unless(target, x86.NotEqual, x86.Imm(0))
	} else {
		if c.isSame(f.Z, f.Y) {
			c.Mov(target, right)
		} else {
			operand(target, f.Z, s.Z, 0)
		}
		c.Lea(words, indexed(words, index))
		c.Mov(x86.At(x86.RSP, 0), words)
	}
	c.owns()
	c.call(s.Operator)
	if sum := f.Sum; sum != nil {
		c.Mov(x86.RCX, c.word(sum.X.Word))
		c.Binary(x86.Add, x86.RCX, c.word(sum.Y.Word))
		c.Mov(at(c, sum.Z.Word), x86.RCX)
	}
	c.Mov(at(c, s.Z.Word), resultWord)
	if f.Z.Array != nil {
		c.Mov(words, x86.At(x86.RSP, 0))
		c.Mov(x86.At(words, 0), resultWord)
	}
	c.Mov(place, address(s.Z.Long))
	c.hold(result)
	c.Jump(c.start[f.After])
}

func (c *Compiler) isSame(x, y superblock.Element) bool {
	sameArray := x.Array == y.Array || c.constants[x.Array] && c.constants[y.Array] && *x.Array == *y.Array
	return sameArray && x.Index == y.Index && x.Offset == y.Offset
}

// owns hands the step back unless Folding.Owns its target.
func (c *Compiler) owns() {
	shared, owned := c.NewLabel(), c.NewLabel()
	c.jumpIf(field(target, longHolders), x86.Greater, x86.Imm(1), shared)
	c.Bind(owned)
	c.outOfLine(shared, func() {
		c.Mov(x86.RAX, x86.Imm(1))
		for _, dead := range c.step.Folding.Dead {
			c.Lea(x86.RCX, x86.At(x86.RAX, 1))
			c.Binary(x86.Cmp, at(c, dead), target)
			c.Cmov(x86.Equal, x86.RAX, x86.RCX)
		}
		c.unless(field(target, longHolders), x86.Equal, x86.RAX)
		c.Jump(owned)
	})
}
