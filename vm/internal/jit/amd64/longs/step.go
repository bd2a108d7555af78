package longs

import (
	"unsafe"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/superblock"
)

// template writes the code of c.step. The cases follow those of the VM's runSteps.
func (c *Compiler) template() {
	switch s := c.step; s.Op {
	case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem, ssa.Shift:
		c.arithmetic()
	case superblock.Folded:
		c.folded()
	case ssa.Mask:
		c.mask()
	case ssa.And, ssa.Or: // too rare for a template
		c.Jump(c.back)
	case ssa.Compare:
		c.Set(c.compare(), x86.RAX)
		c.ZeroExtend(x86.RAX, x86.RAX, 8)
		c.Mov(at(c, s.Z.Word), x86.RAX)
	case ssa.Select:
		otherwise := c.NewLabel()
		c.JumpIf(c.compare().Not(), otherwise)
		c.assign(s.Z, s.P)
		c.Jump(c.start[s.Next])
		c.Bind(otherwise)
		c.assign(s.Z, s.Q)
	case ssa.Copy, ssa.Load, ssa.Store, ssa.OrZero, ssa.Require:
		c.Mov(x86.RAX, c.word(s.X.Word))
		c.unless(x86.RAX, x86.NotEqual, x86.Imm(num.Unset))
		c.assign(s.Z, s.X)
	case ssa.Take:
		c.take()
	case ssa.Length:
		c.findArray(s.X.Word)
		c.Mov(x86.RAX, field(array, arrayWords+sliceLength))
		c.Mov(at(c, s.Z.Word), x86.RAX)
	case ssa.Element:
		c.loadElement()
	case ssa.SetElement:
		c.storeElement()
	case ssa.Branch:
		c.JumpIf(c.compare().Not(), c.start[s.Next])
		c.leave()
	case ssa.Jump, ssa.Goto:
		c.leave()
	default:
		panic("longs: no template for " + s.Op.String())
	}
}

func (c *Compiler) meetLong() { c.MovByte(at(c, &c.machine.MetLong), 1) }

func (c *Compiler) mask() {
	isShort := c.NewLabel()
	c.Mov(x86.RAX, c.word(c.step.X.Word))
	c.testShort(x86.RAX)
	c.JumpIf(x86.Equal, isShort)
	c.positiveLong(x86.RAX, c.step.X)
	c.unless(field(x86.RAX, longLength), x86.NotEqual, x86.Imm(0))
	c.Mov(x86.RAX, field(x86.RAX, longWords))
	c.Mov(x86.RAX, x86.At(x86.RAX, 0))
	c.Bind(isShort)
	c.Binary(x86.And, x86.RAX, c.word(c.step.Y.Word))
	c.Mov(at(c, c.step.Z.Word), x86.RAX)
	c.meetLong()
}

// conditions is indexed by a step's Orders.
var conditions = [...]x86.Condition{
	0b001: x86.Less, 0b010: x86.Equal, 0b011: x86.LessEqual, 0b100: x86.Greater, 0b101: x86.NotEqual, 0b110: x86.GreaterEqual,
}

// compare sets the flags, and returns the condition on which the step's comparison passes.
func (c *Compiler) compare() x86.Condition {
	const x, y = x86.RAX, x86.RCX
	same, decided := c.NewLabel(), c.NewLabel()
	c.Mov(x, c.word(c.step.X.Word))
	c.Mov(y, c.word(c.step.Y.Word))
	c.jumpIf(x, x86.Equal, y, same)
	c.Bind(decided)
	c.outOfLine(same, func() {
		order, digit := c.NewLabel(), c.NewLabel()
		c.testShort(x)
		c.JumpIf(x86.Equal, order)
		c.positiveLong(x, c.step.X)
		c.positiveLong(y, c.step.Y)
		c.meetLong()
		c.Mov(x86.RSI, field(x, longWords))
		c.Mov(x86.RDI, field(y, longWords))
		c.Mov(x, field(x, longLength))
		c.Mov(y, field(y, longLength))
		c.Mov(x86.RDX, x)
		c.Bind(digit)
		c.jumpIf(x, x86.NotEqual, y, decided)
		c.Binary(x86.Sub, x86.RDX, x86.Imm(1))
		c.JumpIf(x86.Below, order)
		c.Mov(x, x86.Imm(-1<<63)) // so that digits compare as signed words
		c.Mov(y, x)
		c.Binary(x86.Xor, x, indexed(x86.RSI, x86.RDX))
		c.Binary(x86.Xor, y, indexed(x86.RDI, x86.RDX))
		c.Jump(digit)
		c.Bind(order)
		c.Binary(x86.Cmp, x, y)
		c.Jump(decided)
	})
	return conditions[c.step.Orders]
}

// leave goes on in the successor, on the VM's conditions, if that has code.
func (c *Compiler) leave() {
	const fuel, successor = x86.RAX, x86.RCX
	s, b := c.step, c.block
	c.CmpByte(at(c, &c.machine.MetLong), 0)
	c.JumpIf(x86.Equal, c.back)
	c.Mov(fuel, at(c, &c.machine.Fuel))
	c.Binary(x86.Sub, fuel, x86.Imm(s.Done+1))
	if s.Target == b.PC {
		c.unless(fuel, x86.GreaterEqual, x86.Imm(b.Instructions))
	} else {
		c.Mov(successor, address(s.Successor))
		c.Mov(x86.RDX, address(b.Frame))
		c.unless(field(successor, unsafe.Offsetof(b.Frame)), x86.Equal, x86.RDX)
		c.unless(field(successor, unsafe.Offsetof(b.PC)), x86.Equal, x86.Imm(s.Target))
		c.unless(field(successor, unsafe.Offsetof(b.Code)), x86.NotEqual, x86.Imm(0))
		c.unless(fuel, x86.GreaterEqual, field(successor, unsafe.Offsetof(b.Instructions)))
	}
	c.Mov(at(c, &c.machine.Fuel), fuel)
	c.MovByte(at(c, &c.machine.MetLong), 0)
	if s.Target == b.PC {
		c.Jump(c.start[b.First])
	} else {
		c.JumpVia(field(successor, unsafe.Offsetof(b.Code)))
	}
}
