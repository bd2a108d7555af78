package amd64

import (
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/jit/amd64/x86"
)

// The layout of the VM's table of arrays, whose entries are two slices.
const (
	ArrayEntrySize = int(unsafe.Sizeof(num.Array{}))
	ArrayElements  = int(unsafe.Offsetof(num.Array{}.Words))
	ArrayLength    = ArrayElements + 8
	arrayCapacity  = ArrayElements + 16
	arrayLongs     = int(unsafe.Offsetof(num.Array{}.Longs))
)

func usedArrays() x86.Mem { return field(unsafe.Offsetof(layout.UsedArrays)) }

// LocateArray turns the handle in r into the address of its entry in the table. It masks the handle as the VM
// does, so that any word names some array.
func LocateArray(a *x86.Assembler, r x86.Reg) {
	a.Binary(x86.And, r, Context.HandleMask)
	entryOf(a, r)
}

func entryOf(a *x86.Assembler, r x86.Reg) {
	a.ImulImm(r, r, x86.Imm(ArrayEntrySize))
	a.Binary(x86.Add, r, Context.Arrays)
}

// NewArray reuses the storage of a released array, which takes no allocation and writes no pointer.
func NewArray(a *x86.Assembler, z, size x86.Operand, exit x86.Label) {
	a.Mov(rdx, usedArrays())
	a.Binary(x86.Cmp, rdx, Context.HandleMask)
	a.JumpIf(x86.Above, exit)
	entryOf(a, rdx)
	a.Mov(rax, size)
	a.Binary(x86.Cmp, rax, x86.At(rdx, arrayCapacity))
	a.JumpIf(x86.Above, exit)
	a.Mov(x86.At(rdx, ArrayLength), rax)
	a.Mov(rdx, x86.At(rdx, ArrayElements))

	clearing := a.NewLabel()
	a.Bind(clearing)
	a.Mov(x86.Mem{Base: rdx, Index: rax, Scale: 8, Disp: -8}, x86.Imm(0))
	a.Binary(x86.Sub, rax, x86.Imm(1))
	a.JumpIf(x86.NotEqual, clearing)
	a.Mov(z, usedArrays())
	a.Binary(x86.Add, usedArrays(), x86.Imm(1))
}

// Release frees one array after another, so the VM can finish what it leaves.
func Release(a *x86.Assembler, first x86.Operand, exit x86.Label) {
	next, done := a.NewLabel(), a.NewLabel()
	a.Bind(next)
	a.Mov(rdx, usedArrays())
	a.Binary(x86.Cmp, rdx, first)
	a.JumpIf(x86.LessEqual, done)
	entryOf(a, rdx)
	a.Mov(rax, x86.At(rdx, arrayCapacity-ArrayEntrySize))
	a.Binary(x86.Cmp, rax, field(unsafe.Offsetof(layout.KeptElements)))
	a.JumpIf(x86.Above, exit)
	a.Binary(x86.Cmp, x86.At(rdx, arrayLongs-ArrayEntrySize), x86.Imm(0))
	a.JumpIf(x86.NotEqual, exit)
	a.Binary(x86.Sub, usedArrays(), x86.Imm(1))
	a.Jump(next)
	a.Bind(done)
}
