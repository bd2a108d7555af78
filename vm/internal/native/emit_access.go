package native

import (
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/lir"
	"impvm/vm/internal/x86"
)

// The layout of the VM's table of arrays, whose entries start with a slice.
const (
	arrayEntrySize = int(unsafe.Sizeof(num.Array{}))
	arrayElements  = int(unsafe.Offsetof(num.Array{}.Words))
	arrayLength    = arrayElements + 8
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
		e.Mov(z, x86.At(x.(x86.Reg), arrayLength))
	case lir.Element:
		e.load(z.(x86.Reg), e.element(x.(x86.Reg), y))
	case lir.SetElement:
		e.move(e.element(x.(x86.Reg), y), place(e.in.Args[2]))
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

// locate masks a handle as the VM does, so that any word names some array. It changes the flags.
func (e *emitter) locate(z x86.Reg, handle x86.Operand) {
	table := field(unsafe.Offsetof(layout.Arrays))
	if e.in.Length != lir.UnknownLength {
		e.Mov(z, table)
		e.Mov(z, x86.At(z, arrayEntrySize*int(handle.(x86.Imm))+arrayElements))
		return
	}
	e.move(z, handle)
	e.Binary(x86.And, z, field(unsafe.Offsetof(layout.HandleMask)))
	e.ImulImm(z, z, x86.Imm(arrayEntrySize))
	e.Binary(x86.Add, z, table)
}

// element checks an index and returns the element's address, which may depend on RDX but not on RAX.
func (e *emitter) element(array x86.Reg, index x86.Operand) x86.Mem {
	n, isImm := index.(x86.Imm)
	if isImm = isImm && 0 <= n && n < 1<<28; !isImm {
		index = e.inRegister(index, rax)
	}
	if e.in.Bounded {
		e.checkBounds(array, index)
	}
	if e.in.Length == lir.UnknownLength {
		e.Mov(rdx, x86.At(array, arrayElements))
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
		e.Binary(x86.Cmp, x86.At(array, arrayLength), index)
		e.exitIf(x86.BelowEqual)
	} else {
		e.compare(index, x86.Imm(e.in.Length))
		e.exitIf(x86.AboveEqual)
	}
}
