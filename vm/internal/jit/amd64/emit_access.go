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
		e.load(z.(x86.Reg), global(x, y))
	case lir.SetGlobal:
		e.move(global(x, y), place(e.in.Args[2]))
	case lir.Locate:
		e.locate(z.(x86.Reg), x, y)
	case lir.Length:
		e.Mov(z, x86.At(x.(x86.Reg), ArrayLength))
	case lir.Element:
		e.load(z.(x86.Reg), e.element(x.(x86.Reg), y))
	case lir.SetElement:
		e.store(e.element(x.(x86.Reg), y), place(e.in.Args[2]))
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

// store keeps RAX free for a value that needs it.
func (e *emitter) store(to x86.Mem, value x86.Operand) {
	if to.Scale != 0 && to.Index == rax && needsScratch(value) {
		e.Lea(rdx, to)
		to = x86.At(rdx, 0)
	}
	e.move(to, value)
}

func global(globals, index x86.Operand) x86.Mem {
	return x86.At(globals.(x86.Reg), 8*int(index.(x86.Imm)))
}

// locate changes the flags.
func (e *emitter) locate(z x86.Reg, handle, first x86.Operand) {
	switch e.in.Length {
	case lir.Globals:
		e.Mov(z, field(unsafe.Offsetof(layout.Globals)))
	case lir.UnknownLength:
		e.move(z, handle)
		LocateArray(&e.Assembler, z)
	default:
		e.Mov(rdx, field(unsafe.Offsetof(layout.Arrays)))
		elements := x86.At(rdx, ArrayEntrySize*int(handle.(x86.Imm))+ArrayElements)
		if first == nil {
			e.Mov(z, elements)
			return
		}
		e.Mov(rdx, elements)
		e.Lea(z, x86.Mem{Base: rdx, Index: e.inRegister(first, rax), Scale: 8})
	}
}

// element checks an index and returns the element's address, which may depend on RAX and RDX.
func (e *emitter) element(array x86.Reg, index x86.Operand) x86.Mem {
	n, isImm := index.(x86.Imm)
	offset := 8 * e.in.Offset
	isImm = isImm && 0 <= n && n < 1<<27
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
		return x86.At(array, 8*int(n)+int(offset))
	}
	return x86.Mem{Base: array, Index: index.(x86.Reg), Scale: 8, Disp: offset}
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
