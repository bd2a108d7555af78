package amd64

import (
	"unsafe"

	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/execmem"
	"impvm/vm/internal/jit/lir"
)

// The registers with fixed jobs. RAX and RDX are scratch within an instruction, and RAX carries a result.
const (
	frameRegister   = x86.RBP
	contextRegister = x86.R14
	fuelRegister    = x86.R15

	rax, rdx = x86.RAX, x86.RDX
)

var registers = [lir.Registers]x86.Reg{x86.RBX, x86.RCX, x86.RSI, x86.RDI, x86.R8, x86.R9, x86.R10, x86.R11, x86.R12, x86.R13}

// layout serves only for the offsets of its fields.
var layout context

func field(offset uintptr) x86.Mem { return x86.At(contextRegister, int(offset)) }

// What the baseline compiler shares with the code that is written here.
const (
	FrameRegister = frameRegister
	FuelRegister  = fuelRegister
)

// Registers hold variables, and the first of them a call's arguments.
var Registers = registers

// Context has the places of what native code reads in the context.
var Context = struct{ Globals, Arrays, HandleMask, FrameLimit, Procs, MaxNarrow, cells, stopGate x86.Mem }{
	Globals:    field(unsafe.Offsetof(layout.Globals)),
	Arrays:     field(unsafe.Offsetof(layout.Arrays)),
	HandleMask: field(unsafe.Offsetof(layout.HandleMask)),
	FrameLimit: field(unsafe.Offsetof(layout.FrameLimit)),
	Procs:      field(unsafe.Offsetof(layout.procs)),
	MaxNarrow:  field(unsafe.Offsetof(layout.maxNarrow)),
	cells:      field(unsafe.Offsetof(layout.cells)),
	stopGate:   field(unsafe.Offsetof(layout.stopGate)),
}

// gates are the ways between Go and native code.
type gates struct {
	enter      uintptr // from Go, to context.pc
	exit       uintptr // to Go, with the next context.pc in RDX
	stop       uintptr // likewise, with a Stop in RAX
	returned   uintptr // where the procedure that was entered returns to
	uncompiled uintptr // stands for each procedure that has no code
}

func loadGates(arena *execmem.Arena) (gates, error) {
	var a x86.Assembler
	switchStacks(&a, unsafe.Offsetof(layout.goStack), unsafe.Offsetof(layout.stack))
	eachSavedRegister(func(r x86.Reg, cell x86.Mem) { a.Mov(r, cell) })
	a.JumpVia(field(unsafe.Offsetof(layout.pc)))

	stopped := a.Len()
	a.Mov(field(unsafe.Offsetof(layout.stop)), rax)
	exit := a.Len()
	a.Mov(field(unsafe.Offsetof(layout.pc)), rdx)
	eachSavedRegister(func(r x86.Reg, cell x86.Mem) { a.Mov(cell, r) })
	switchStacks(&a, unsafe.Offsetof(layout.stack), unsafe.Offsetof(layout.goStack))
	a.Ret()

	returned, uncompiled := a.NewLabel(), a.NewLabel()
	for _, gate := range []x86.Label{returned, uncompiled} {
		a.Bind(gate)
		stop(&a, gate)
	}
	pages, err := arena.Load(a.Finish())
	if err != nil {
		return gates{}, err
	}
	return gates{pages.Address(0), pages.Address(exit), pages.Address(stopped), pages.Address(a.Offset(returned)), pages.Address(a.Offset(uncompiled))}, nil
}

func switchStacks(a *x86.Assembler, from, to uintptr) {
	a.Mov(field(from), x86.RSP)
	a.Mov(x86.RSP, field(to))
}

func eachSavedRegister(do func(x86.Reg, x86.Mem)) {
	do(fuelRegister, field(unsafe.Offsetof(layout.fuel)))
	do(frameRegister, field(unsafe.Offsetof(layout.frame)))
	do(rax, field(unsafe.Offsetof(layout.result)))
	for i, r := range registers {
		do(r, field(unsafe.Offsetof(layout.registers)+uintptr(8*i)))
	}
}

// stop goes back to Go. The label tells Go which exit this is, and is where the code goes on if it can.
// A call would say as much in fewer bytes, but would upset the prediction of returns.
func stop(a *x86.Assembler, at x86.Label) {
	a.Lea(rdx, at.Address())
	a.JumpVia(field(unsafe.Offsetof(layout.exitGate)))
}

// resultCell is only filled by the exit gate, so an instruction may use it as a third scratch word.
func resultCell() x86.Mem { return field(unsafe.Offsetof(layout.result)) }
