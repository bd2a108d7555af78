package amd64

import (
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// decide writes the instructions that set or use the condition.
func (e *emitter) decide(z, x, y x86.Operand) {
	switch e.in.Op {
	case lir.Compare:
		e.compare(x, y)
	case lir.Test:
		y = e.source(y)
		if isMem(y) {
			y = e.inRegister(y, rdx)
		}
		e.Test(e.stored(x), y)
	case lir.Flag:
		e.Mov(z, x86.Imm(0))
		e.Set(conditions[e.in.Rel], z.(x86.Reg))
	case lir.Choose:
		e.choose(z.(x86.Reg), x, y)
	case lir.Guard:
		e.check(x)
	case lir.GuardEqual:
		e.compare(x, y)
		e.exitIf(x86.Equal)
	}
}

// compare sets the flags by x - y. It may use RDX.
func (e *emitter) compare(x, y x86.Operand) {
	if r, ok := x.(x86.Reg); ok && y == x86.Imm(0) {
		e.Test(r, r)
		return
	}
	x, y = e.stored(x), e.source(y)
	if isMem(y) {
		x = e.inRegister(x, rdx)
	}
	e.Binary(x86.Cmp, x, y)
}

func (e *emitter) choose(z x86.Reg, x, y x86.Operand) {
	holds := conditions[e.in.Rel]
	if x == z {
		holds, x, y = holds.Not(), y, x
	}
	e.move(z, y)
	e.Cmov(holds, z, e.stored(x))
}

// check exits unless x is in the range that the instruction wants. It may use RDX.
func (e *emitter) check(x x86.Operand) {
	have, want := e.in.Check.Have, e.in.Check.Want
	tooLow, tooHigh := have.Low < want.Low, have.High > want.High
	switch {
	case tooLow && tooHigh && want == lir.Short:
		e.ImulImm(rdx, e.stored(x), 4) // overflows just if the top three bits differ
		e.exitIf(x86.Overflow)
	case tooLow && tooHigh && want.Low == want.High:
		e.compare(x, x86.Imm(want.Low))
		e.exitIf(x86.NotEqual)
	case tooLow && tooHigh && want.Low == 0:
		e.compare(x, x86.Imm(want.High))
		e.exitIf(x86.Above)
	default:
		if tooLow {
			e.compare(x, x86.Imm(want.Low))
			e.exitIf(x86.Less)
		}
		if tooHigh {
			e.compare(x, x86.Imm(want.High))
			e.exitIf(x86.Greater)
		}
	}
}

// target returns the register in which to make a result: its own, unless the exit still needs that.
func (e *emitter) target(z x86.Reg) x86.Reg {
	if e.in.Check.CanFail() && e.in.Exit.Reads(e.in.Result) {
		return rax
	}
	return z
}

// deliver checks the result, which the last instruction has made in a register other than RDX, and puts it in z.
func (e *emitter) deliver(z, result x86.Reg) {
	if e.in.Check.Wraps {
		e.exitIf(x86.Overflow)
	}
	e.check(result)
	e.move(z, result)
}
