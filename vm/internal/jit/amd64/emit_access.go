package amd64

import (
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// The layout of the VM's table of arrays, whose entries are two slices.
const (
	arrayEntrySize = int(unsafe.Sizeof(num.Array{}))
	arrayElements  = int(unsafe.Offsetof(num.Array{}.Words))
	arrayLength    = arrayElements + 8
	arrayCapacity  = arrayElements + 16
	arrayLongs     = int(unsafe.Offsetof(num.Array{}.Longs))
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
	case lir.NewArray:
		e.newArray(z, x)
	case lir.Release:
		e.release(x)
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
	if e.in.Length != lir.UnknownLength {
		e.Mov(z, field(unsafe.Offsetof(layout.Arrays)))
		e.Mov(z, x86.At(z, arrayEntrySize*int(handle.(x86.Imm))+arrayElements))
		return
	}
	e.move(z, handle)
	e.Binary(x86.And, z, field(unsafe.Offsetof(layout.HandleMask)))
	e.entryOf(z)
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

func usedArrays() x86.Mem { return field(unsafe.Offsetof(layout.UsedArrays)) }

// entryOf turns the handle in r into the address of its entry in the table.
func (e *emitter) entryOf(r x86.Reg) {
	e.ImulImm(r, r, x86.Imm(arrayEntrySize))
	e.Binary(x86.Add, r, field(unsafe.Offsetof(layout.Arrays)))
}

// newArray reuses the storage of a released array, which takes no allocation and writes no pointer.
func (e *emitter) newArray(z, size x86.Operand) {
	e.Mov(rdx, usedArrays())
	e.Binary(x86.Cmp, rdx, field(unsafe.Offsetof(layout.HandleMask)))
	e.exitIf(x86.Above)
	e.entryOf(rdx)
	e.Mov(rax, size)
	e.Binary(x86.Cmp, rax, x86.At(rdx, arrayCapacity))
	e.exitIf(x86.Above)
	e.Mov(x86.At(rdx, arrayLength), rax)
	e.Mov(rdx, x86.At(rdx, arrayElements))

	clearing := e.NewLabel()
	e.Bind(clearing)
	e.Mov(x86.Mem{Base: rdx, Index: rax, Scale: 8, Disp: -8}, x86.Imm(0))
	e.Binary(x86.Sub, rax, x86.Imm(1))
	e.JumpIf(x86.NotEqual, clearing)
	e.Mov(z, usedArrays())
	e.Binary(x86.Add, usedArrays(), x86.Imm(1))
}

// release frees one array after another, so the VM can finish what it leaves.
func (e *emitter) release(first x86.Operand) {
	next, done := e.NewLabel(), e.NewLabel()
	e.Bind(next)
	e.Mov(rdx, usedArrays())
	e.Binary(x86.Cmp, rdx, e.source(first))
	e.JumpIf(x86.LessEqual, done)
	e.entryOf(rdx)
	e.Mov(rax, x86.At(rdx, arrayCapacity-arrayEntrySize))
	e.Binary(x86.Cmp, rax, field(unsafe.Offsetof(layout.KeptElements)))
	e.exitIf(x86.Above)
	e.Binary(x86.Cmp, x86.At(rdx, arrayLongs-arrayEntrySize), x86.Imm(0))
	e.exitIf(x86.NotEqual)
	e.Binary(x86.Sub, usedArrays(), x86.Imm(1))
	e.Jump(next)
	e.Bind(done)
}
