package baseline

import (
	"math"
	"math/bits"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// numberResult is result for a number that may use all 64 bits.
func (c *Compiler) numberResult(s *step, r lir.Range, first value, spared uint16) value {
	z := c.result(s, r, first, spared)
	c.lines[z.line].wide = true
	return z
}

// largestOffset keeps the place of an element within the reach of an address.
const largestOffset = 1 << 27

func isOffset(n int64) bool { return -largestOffset < n && n < largestOffset }

// sum adds a small constant by noting it as an offset, if the result is not stored. That may well be an index, for
// which the test of the bounds is guard enough.
func (c *Compiler) sum(s *step) value {
	op, instruction := lir.Add, x86.Add
	y := c.operand(s.Args[1])
	if s.Op == ssa.Sub && y.isConstant() && num.IsShort(y.n) {
		y.n = -y.n
	} else if s.Op == ssa.Sub {
		op, instruction = lir.Sub, x86.Sub
	}
	if op == lir.Add && y.isConstant() && isOffset(y.n) && !c.isStored(s) {
		if x := c.offsetOperand(s.Args[0]); !x.isConstant() && isOffset(x.n+y.n) {
			return value{x.line, x.n + y.n}
		}
	}
	x := c.operand(s.Args[0])
	if op == lir.Add && x.isConstant() {
		x, y = y, x
	}
	y = c.number(y)
	x = c.number(x)
	r, wraps := c.rangeOf(x).Apply(op, c.rangeOf(y))
	if r.IsExact() && r.Within(lir.Short) && !wraps {
		return constant(r.Low)
	}
	if op == lir.Add && !wraps && !x.isConstant() && (!y.isConstant() || x86.Fits(y.n)) {
		address := x86.At(x.reg(), int(y.n))
		if !y.isConstant() {
			address = x86.Mem{Base: x.reg(), Index: y.reg(), Scale: 1}
		}
		z := c.numberResult(s, r, x, 0)
		c.asm.Lea(z.reg(), address)
		return z
	}
	z := c.numberResult(s, r, x, y.mask())
	c.move(z.reg(), x)
	c.binary(instruction, z.reg(), y)
	c.checkOverflow(s, z, wraps)
	return z
}

// withoutOffset returns x as a constant or as all that a register holds.
func (c *Compiler) withoutOffset(x value) value {
	if x.isConstant() || x.n == 0 {
		return x
	}
	base := c.number(value{line: x.line})
	r, wraps := c.rangeOf(base).Apply(lir.Add, lir.Exactly(x.n))
	z := c.claim(noLine, r)
	c.lines[z.line].wide = true
	if wraps {
		c.move(z.reg(), base)
		c.asm.Binary(x86.Add, z.reg(), x86.Imm(x.n))
		c.asm.JumpIf(x86.Overflow, c.exit(amd64.Fits))
	} else {
		c.asm.Lea(z.reg(), x86.At(base.reg(), int(x.n)))
	}
	return z
}

func (c *Compiler) checkOverflow(s *step, z value, wraps bool) {
	switch {
	case wraps && s.isModular:
		c.lines[z.line].Range = lir.Anything
	case wraps:
		c.asm.JumpIf(x86.Overflow, c.exit(amd64.Fits))
	}
}

func (c *Compiler) product(s *step, x, y value) value {
	if x.isConstant() {
		x, y = y, x
	}
	x, y = c.inLine(c.factor(x)), c.factor(y)
	r, wraps := c.rangeOf(x).Apply(lir.Mul, c.rangeOf(y))
	z := c.numberResult(s, r, x, 0)
	if z == y {
		x, y = y, x
	}
	c.multiply(z.reg(), x.reg(), y)
	c.checkOverflow(s, z, wraps)
	return z
}

// factor is number, which also speculates on an element or any other number of which nothing more is known.
func (c *Compiler) factor(x value) value {
	if c.rangeOf(x) == lir.Short {
		c.speculate(amd64.Narrow, x, lir.Narrow)
	}
	return c.number(x)
}

// multiply writes z = x × y, where y is not in z unless x is. It may use RAX.
func (c *Compiler) multiply(z, x x86.Reg, y value) {
	if y.isConstant() && x86.Fits(y.n) {
		c.asm.ImulImm(z, x, x86.Imm(y.n))
		return
	}
	if z != x {
		c.asm.Mov(z, x)
	}
	c.asm.Imul(z, c.inScratch(x86.RAX, y))
}

// dividends are the numbers for which bytecode.Reciprocal holds.
var dividends = lir.Range{Low: -1<<62 + 1, High: 1<<62 - 1}

func (c *Compiler) divide(s *step, x, y value) value {
	x, y = c.inLine(c.number(x)), c.number(y)
	if !y.isConstant() || y.n < 2 {
		return c.divideInHardware(s, c.guard(x, dividends, amd64.Fits), c.inLine(y))
	}
	c.speculate(amd64.NonNegative, x, lir.Natural)
	isPower := y.n&(y.n-1) == 0
	if isPower && c.rangeOf(x).Low >= 0 {
		if s.Op == ssa.Rem {
			return c.mask(s, x, y.n-1)
		}
		return c.shift(s, x, bits.TrailingZeros64(uint64(y.n)))
	}
	c.guard(x, dividends, amd64.Fits)
	if isPower {
		c.quotientByPower(x.reg(), y.n)
	} else {
		c.quotientByReciprocal(x, y.n)
	}
	if s.Op == ssa.Div {
		z := c.numberResult(s, c.rangeOf(x).Quotient(lir.Exactly(y.n)), x, 0)
		c.asm.Mov(z.reg(), x86.RDX)
		return z
	}
	c.multiply(x86.RDX, x86.RDX, y)
	z := c.numberResult(s, c.rangeOf(x).Remainder(lir.Exactly(y.n)), x, 0)
	c.move(z.reg(), x)
	c.asm.Binary(x86.Sub, z.reg(), x86.RDX)
	return z
}

// quotientByPower leaves x/d in RDX. It rounds toward zero by first adding d-1 to a negative x.
func (c *Compiler) quotientByPower(x x86.Reg, d int64) {
	c.move(x86.RDX, constant(d-1))
	c.asm.Binary(x86.Add, x86.RDX, x)
	c.asm.Test(x, x)
	c.asm.Cmov(x86.GreaterEqual, x86.RDX, x)
	c.asm.Shift(x86.Sar, x86.RDX, bits.TrailingZeros64(uint64(d)))
}

// quotientByReciprocal leaves x/d in RDX.
func (c *Compiler) quotientByReciprocal(x value, d int64) {
	if have := c.rangeOf(x); have.Low >= 0 {
		multiplier, shift := amd64.NaturalReciprocal(uint64(d), uint64(have.High))
		c.move(x86.RAX, constant(int64(multiplier)))
		c.asm.Unary(x86.Mul, x.reg())
		c.asm.Shift(x86.Shr, x86.RDX, shift)
		return
	}
	multiplier, shift := bytecode.Reciprocal(d)
	c.move(x86.RAX, constant(multiplier))
	c.asm.Unary(x86.SignedMul, x.reg())
	c.asm.Shift(x86.Sar, x86.RDX, shift)
	c.move(x86.RAX, x)
	c.asm.Shift(x86.Sar, x86.RAX, 63)
	c.asm.Binary(x86.Sub, x86.RDX, x86.RAX)
}

func (c *Compiler) divideInHardware(s *step, x, y value) value {
	dividend, divisor := c.rangeOf(x), c.rangeOf(c.guard(y, dividends, 0))
	if divisor.Has(0) {
		c.asm.Test(y.reg(), y.reg())
		c.exitIf(x86.Equal)
		divisor.High = max(divisor.High, 1)
		if divisor.Low == 0 {
			divisor.Low = 1
		}
	}
	c.move(x86.RAX, x)
	if dividend.Join(divisor).Within(lir.Narrow) {
		c.asm.Zero(x86.RDX)
		c.asm.Div32(y.reg())
	} else {
		c.asm.Cqo()
		c.asm.Unary(x86.SignedDiv, y.reg())
	}
	r, from := dividend.Remainder(divisor), x86.RDX
	if s.Op == ssa.Div {
		r, from = dividend.Quotient(divisor), x86.RAX
	}
	z := c.numberResult(s, r, x, 0)
	c.asm.Mov(z.reg(), from)
	return z
}

// wideRemainder writes the steps of (x*y + addend) % d, or of x*y % d, in 128 bits.
func (c *Compiler) wideRemainder(steps []step) value {
	last := &steps[len(steps)-1]
	x, y := c.short(c.operand(steps[0].Args[0])), c.inLine(c.short(c.operand(steps[0].Args[1])))
	d := c.inLine(c.guard(c.operand(last.Args[1]), lir.Range{Low: 2, High: num.MaxShort}, 0))
	addend := constant(0)
	if len(steps) == 3 {
		addend = c.short(c.operand(steps[1].Args[1]))
	}
	addend = c.inLine(addend)
	scratch := c.claim(noLine, lir.Anything).reg()
	c.move(x86.RAX, x)
	c.asm.Unary(x86.SignedMul, y.reg())
	c.move(scratch, addend)
	c.asm.Shift(x86.Sar, scratch, 63)
	c.asm.Binary(x86.Add, x86.RAX, addend.reg())
	c.asm.Binary(x86.Adc, x86.RDX, scratch)

	// The quotient fits a word if the high word is from -1 to d/4.
	c.move(scratch, d)
	c.asm.Shift(x86.Shr, scratch, 2)
	c.asm.Binary(x86.Cmp, x86.RDX, scratch)
	c.exitIf(x86.Greater)
	c.asm.Binary(x86.Cmp, x86.RDX, x86.Imm(-1))
	c.exitIf(x86.Less)
	c.asm.Unary(x86.SignedDiv, d.reg())
	z := c.numberResult(last, dividends.Remainder(c.rangeOf(d)), constant(0), 0)
	c.asm.Mov(z.reg(), x86.RDX)
	return z
}

func (c *Compiler) bitwise(s *step, x, y value) value {
	switch s.Op {
	case ssa.Shift:
		return c.shift(s, c.number(x), int(y.n&63))
	case ssa.Mask:
		return c.mask(s, c.number(x), y.n)
	}
	x, y = c.short(x), c.short(y)
	op, r := x86.And, lir.Short
	if s.Op == ssa.Or {
		op = x86.Or
	}
	if truth := (lir.Range{Low: 0, High: 1}); c.rangeOf(x).Join(c.rangeOf(y)).Within(truth) {
		r = truth
	}
	z := c.numberResult(s, r, x, y.mask())
	c.move(z.reg(), x)
	c.binary(op, z.reg(), y)
	return z
}

func (c *Compiler) shift(s *step, x value, count int) value {
	have := c.rangeOf(x)
	z := c.numberResult(s, lir.Range{Low: have.Low >> count, High: have.High >> count}, x, 0)
	c.move(z.reg(), x)
	c.asm.Shift(x86.Sar, z.reg(), count)
	return z
}

func (c *Compiler) mask(s *step, x value, mask int64) value {
	r := lir.Range{Low: 0, High: mask}
	if mask < 0 {
		r = lir.Anything
	}
	x = c.inLine(x)
	z := c.numberResult(s, r, x, 0)
	switch mask {
	case math.MaxUint8, math.MaxUint16, math.MaxUint32:
		c.asm.ZeroExtend(z.reg(), x.reg(), bits.Len64(uint64(mask)))
	default:
		c.move(z.reg(), x)
		c.binary(x86.And, z.reg(), constant(mask))
	}
	return z
}
