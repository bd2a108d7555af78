package amd64

import (
	"math"
	"math/bits"

	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// calculate writes the arithmetic instructions.
func (e *emitter) calculate(z x86.Reg, x, y x86.Operand) {
	switch e.in.Op {
	case lir.Add:
		e.add(x86.Add, x86.Sub, z, x, y)
	case lir.Sub:
		e.add(x86.Sub, x86.Add, z, x, y)
	case lir.And:
		e.deliver(z, e.binary(x86.And, z, x, y))
	case lir.Or:
		e.deliver(z, e.binary(x86.Or, z, x, y))
	case lir.Mul:
		e.deliver(z, e.multiply(e.target(z), x, y))
	case lir.Shift:
		e.move(z, x)
		e.Shift(x86.Sar, z, int(y.(x86.Imm)))
	case lir.Div, lir.Rem:
		e.divide(z, x, y)
	case lir.WideRem:
		e.wideRemainder(z, x, y, place(e.in.Args[2]), place(e.in.Args[3]))
	case lir.FractionRem:
		e.fractionRemainder(z, x, y, place(e.in.Args[2]), place(e.in.Args[3]))
	}
}

// add writes Add or Sub. One that works in place is undone on the way to its exit.
func (e *emitter) add(op, inverse x86.BinaryOp, z x86.Reg, x, y x86.Operand) {
	if op == x86.Add && y == z {
		x, y = y, x
	}
	result := e.target(z)
	if exit := e.in.Exit; result != z && x == z && y != z {
		result, e.exit = z, e.later(note{noteExit, exit.PC}, func() {
			e.Binary(inverse, z, e.source(y))
			e.leave(exit)
		})
	}
	if sum, ok := asAddress(x, y); ok && op == x86.Add && x != result && !e.in.Check.Wraps {
		e.Lea(result, sum)
	} else {
		result = e.binary(op, result, x, y)
	}
	e.deliver(z, result)
}

func asAddress(x, y x86.Operand) (sum x86.Mem, ok bool) {
	base, ok := x.(x86.Reg)
	switch y := y.(type) {
	case x86.Reg:
		return x86.Mem{Base: base, Index: y, Scale: 1}, ok
	case x86.Imm:
		return x86.At(base, int(y)), ok && x86.Fits(int64(y))
	}
	return sum, false
}

// binary computes x op y, in z if it can, and returns the register that holds it.
func (e *emitter) binary(op x86.BinaryOp, z x86.Reg, x, y x86.Operand) x86.Reg {
	if y == z && op != x86.Sub {
		x, y = y, x
	} else if y == z {
		z = rax
	}
	e.move(z, x)
	e.Binary(op, z, e.source(y))
	return z
}

func (e *emitter) multiply(z x86.Reg, x, y x86.Operand) x86.Reg {
	if y == z {
		x, y = y, x
	}
	n, isImm := y.(x86.Imm)
	r, isReg := x.(x86.Reg)
	switch flagless := isImm && !e.in.Check.Wraps; {
	case flagless && isReg && (n == 2 || n == 3 || n == 5 || n == 9):
		e.Lea(z, x86.Mem{Base: r, Index: r, Scale: uint8(n - 1)})
	case flagless && n > 0 && n&(n-1) == 0:
		e.move(z, x)
		e.Shift(x86.Shl, z, bits.TrailingZeros64(uint64(n)))
	case isImm && x86.Fits(int64(n)):
		e.ImulImm(z, e.stored(x), n)
	default:
		e.move(z, x)
		e.Imul(z, e.stored(y))
	}
	return z
}

func (e *emitter) divide(z x86.Reg, x, y x86.Operand) {
	if d, ok := y.(x86.Imm); ok && d >= 2 && e.in.Op == lir.Div && e.in.Inputs.Low >= 0 {
		if multiplier, shift, ok := smallReciprocal(int64(d), e.in.Inputs.High); ok {
			e.ImulImm(z, e.stored(x), x86.Imm(multiplier))
			e.Shift(x86.Shr, z, shift)
			return
		}
	}
	if d, ok := y.(x86.Imm); ok && d >= 2 {
		e.divideByConstant(e.stored(x), int64(d))
	} else {
		e.divideInHardware(x, e.stored(y))
	}
	if e.in.Check.CanFail() {
		e.Mov(rax, rdx)
		e.deliver(z, rax)
	} else {
		e.Mov(z, rdx)
	}
}

// divideInHardware leaves the result in RDX.
func (e *emitter) divideInHardware(x, y x86.Operand) {
	e.Mov(rax, x)
	if _, isImm := place(e.in.Args[1]).(x86.Imm); e.in.Inputs.Within(lir.Narrow) && !isImm {
		e.Zero(rdx)
		e.Div32(y)
	} else {
		e.Cqo()
		e.Unary(x86.SignedDiv, y)
	}
	if e.in.Op == lir.Div {
		e.Mov(rdx, rax)
	}
}

// divideByConstant leaves the result in RDX.
func (e *emitter) divideByConstant(x x86.Operand, d int64) {
	switch {
	case d&(d-1) == 0:
		e.quotientByPower(x, d)
	case e.in.Inputs.Low >= 0:
		multiplier, shift := NaturalReciprocal(uint64(d), uint64(e.in.Inputs.High))
		e.Mov(rax, x86.Imm(multiplier))
		e.Unary(x86.Mul, x)
		e.Shift(x86.Shr, rdx, shift)
	default:
		e.signedQuotient(x, d)
	}
	if e.in.Op == lir.Rem {
		e.multiply(rax, rdx, x86.Imm(d))
		e.Mov(rdx, x)
		e.Binary(x86.Sub, rdx, rax)
	}
}

// quotientByPower rounds toward zero by first adding d-1 to a negative x.
func (e *emitter) quotientByPower(x x86.Operand, d int64) {
	r := e.inRegister(x, rax)
	if sum, ok := asAddress(r, x86.Imm(d-1)); ok {
		e.Lea(rdx, sum)
	} else {
		e.binary(x86.Add, rdx, x86.Imm(d-1), r)
	}
	e.Test(r, r)
	e.Cmov(x86.GreaterEqual, rdx, r)
	e.Shift(x86.Sar, rdx, bits.TrailingZeros64(uint64(d)))
}

func (e *emitter) signedQuotient(x x86.Operand, d int64) {
	multiplier, shift := bytecode.Reciprocal(d)
	e.Mov(rax, x86.Imm(multiplier))
	e.Unary(x86.SignedMul, x)
	e.Mov(rax, x)
	e.Shift(x86.Sar, rax, 63)
	e.Shift(x86.Sar, rdx, shift)
	e.Binary(x86.Sub, rdx, rax)
}

// NaturalReciprocal returns the smallest shift, and its multiplier, for which x/d is the high word of
// x × multiplier, shifted right, for every x up to most. That is so while x times the multiplier's rounding
// error is below 2^(64+shift). The divisor is no power of two, and most is at most MaxInt64.
func NaturalReciprocal(d, most uint64) (multiplier uint64, shift int) {
	for ; ; shift++ {
		quotient, remainder := bits.Div64(1<<shift, 0, d)
		if excess, _ := bits.Mul64(d-remainder, most); excess < 1<<shift {
			return quotient + 1, shift
		}
	}
}

// smallReciprocal is naturalReciprocal for a multiplier that fits an instruction, and a product that fits a word.
func smallReciprocal(d, most int64) (multiplier int64, shift int, ok bool) {
	for ; most <= math.MaxUint32 && d <= math.MaxInt32; shift++ {
		multiplier = (1<<shift + d - 1) / d
		if !x86.Fits(multiplier) {
			break
		}
		if (multiplier*d-1<<shift)*most < 1<<shift {
			return multiplier, shift, true
		}
	}
	return 0, 0, false
}

// wideRemainder first reduces the high word if the quotient would not fit a word.
func (e *emitter) wideRemainder(z x86.Reg, x, y, addend, divisor x86.Operand) {
	e.Mov(rax, x)
	e.Unary(x86.Mul, e.stored(y))
	if addend != x86.Imm(0) {
		e.Binary(x86.Add, rax, e.source(addend))
		e.Binary(x86.Adc, rdx, x86.Imm(0))
	}
	divisor, reduced := e.stored(divisor), e.NewLabel()
	e.Binary(x86.Cmp, rdx, divisor)
	e.JumpIf(x86.Below, reduced)
	e.Mov(resultCell(), rax)
	e.Mov(rax, rdx)
	e.Zero(rdx)
	e.Unary(x86.Div, divisor)
	e.Mov(rax, resultCell())
	e.Bind(reduced)
	e.Unary(x86.Div, divisor)
	e.Mov(z, rdx)
}

func (e *emitter) fractionRemainder(z x86.Reg, x, y, addend, divisor x86.Operand) {
	e.Mov(rax, y)
	e.Imul(rax, e.stored(x))
	if addend != x86.Imm(0) {
		e.Binary(x86.Add, rax, e.source(addend))
	}
	e.Mov(rdx, divisor)
	e.Unary(x86.Mul, rdx)
	e.Mov(z, rdx)
}
