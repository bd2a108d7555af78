package amd64

import (
	"unsafe"

	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// access writes the instructions on top-level variables and arrays.
func (e *emitter) access(z, x, y x86.Operand) {
	switch e.in.Op {
	case lir.GetGlobal:
		e.load(z.(x86.Reg), e.global(x))
	case lir.SetGlobal:
		e.move(e.global(y), x)
	case lir.Locate:
		e.locate(z.(x86.Reg), x)
	case lir.Length:
		e.Mov(z, x86.At(x.(x86.Reg), ArrayLength))
	case lir.Element:
		e.load(z.(x86.Reg), e.element(x.(x86.Reg), y))
	case lir.SetElement:
		e.move(e.element(x.(x86.Reg), y), place(e.in.Args[2]))
	case lir.NewArray:
		NewArray(&e.Assembler, z, x, e.exitLabel())
	case lir.Release:
		Release(&e.Assembler, e.source(x), e.exitLabel())
	}
}

func (e *emitter) load(z x86.Reg, from x86.Mem) {
	result := e.target(z)
	e.Mov(result, from)
	e.deliver(z, result)
}

func (e *emitter) global(index x86.Operand) x86.Mem {
	e.Mov(rdx, field(unsafe.Offsetof(layout.Globals)))
	return x86.At(rdx, 8*int(index.(x86.Imm)))
}

// locate changes the flags.
func (e *emitter) locate(z x86.Reg, handle x86.Operand) {
	if e.in.Length != lir.UnknownLength {
		e.Mov(z, field(unsafe.Offsetof(layout.Arrays)))
		e.Mov(z, x86.At(z, ArrayEntrySize*int(handle.(x86.Imm))+ArrayElements))
		return
	}
	e.move(z, handle)
	LocateArray(&e.Assembler, z)
}

// element checks an index and returns the element's address, which may depend on RDX but not on RAX.
func (e *emitter) element(array x86.Reg, index x86.Operand) x86.Mem {
	n, isImm := index.(x86.Imm)
	isImm = isImm && 0 <= n && n < 1<<28
	if !isImm {
		index = e.inRegister(index, rax)
	}
	if e.in.Bounded {
		e.checkBounds(array, index)
	}
	if e.in.Length == lir.UnknownLength {
		e.Mov(rdx, x86.At(array, ArrayElements))
		array = rdx
	}
	if isImm {
		return x86.At(array, 8*int(n))
	}
	address := x86.Mem{Base: array, Index: index.(x86.Reg), Scale: 8}
	if index == rax {
		e.Lea(rdx, address)
		return x86.At(rdx, 0)
	}
	return address
}

func (e *emitter) checkBounds(array x86.Reg, index x86.Operand) {
	if e.in.Length == lir.UnknownLength {
		e.Binary(x86.Cmp, x86.At(array, ArrayLength), index)
		e.exitIf(x86.BelowEqual)
	} else {
		e.compare(index, x86.Imm(e.in.Length))
		e.exitIf(x86.AboveEqual)
	}
}
