// Package amd64 spells the low-level IR in x86-64 and runs it inside a Go process.
//
// Native code is a guest. It runs on a stack of its own, holds nothing that the collector must see, and calls
// nothing in Go: it comes back through a gate whenever it needs something, or its fuel runs out. The Go runtime
// finds neither its addresses nor its stack, so it neither preempts it nor unwinds it, and signal handlers have
// stacks of their own.
//
// The optimizing compiler's units are written here, and the baseline compiler keeps the same conventions. Package
// longs has its own.
package amd64

import (
	"unsafe"

	"impvm/vm/internal/jit/execmem"
	"impvm/vm/internal/jit/lir"
)

// Memory says where the VM keeps its data. None of it may move while native code is running or suspended.
type Memory struct {
	Frame        unsafe.Pointer // the running procedure's slots
	Globals      unsafe.Pointer // the main program's
	Arrays       unsafe.Pointer // a table of num.Array
	HandleMask   int64          // the table's size, a power of two, less one
	UsedArrays   int            // of its entries; native code changes this
	KeptElements int            // the largest capacity that a released array keeps
	FrameLimit   uintptr        // a frame that starts no higher has room for a callee's after it
}

// A context is what Go and native code share. Native code never writes a field that Go sees as a pointer.
type context struct {
	Memory
	procs     *uintptr // the address to call, by the procedure's index
	cells     *uintptr // of the Links
	maxNarrow int64    // too large to be part of an instruction
	stopGate  uintptr
	stop      int64 // a Stop

	fuel      int64
	pc        uintptr // where native code has stopped, and goes on
	frame     uintptr
	stack     uintptr
	goStack   uintptr
	exitGate  uintptr
	result    int64
	registers [lir.Registers]int64
	spares    [lir.Spares]int64
}

// A Runner holds the native code of one run, and the state of that code while it is suspended.
type Runner struct {
	context
	Links Links
	gates gates
	table []uintptr // behind context.procs
	stack []uintptr // of return addresses, from the end down
	exits map[uintptr]*lir.Exit
	sites map[uintptr]*lir.CallSite // by return address
	arena execmem.Arena
}

// NewRunner returns a Runner for a program with the given number of procedures, or says why there can be none.
func NewRunner(procs int) (*Runner, error) {
	var arena execmem.Arena
	gates, err := loadGates(&arena)
	if err != nil {
		arena.Close()
		return nil, err
	}
	r := &Runner{arena: arena, gates: gates, table: make([]uintptr, procs), stack: make([]uintptr, firstStack)}
	r.exits, r.sites = map[uintptr]*lir.Exit{}, map[uintptr]*lir.CallSite{}
	for i := range r.table {
		r.table[i] = gates.uncompiled
	}
	r.procs, r.maxNarrow = unsafe.SliceData(r.table), lir.Narrow.High
	r.exitGate, r.stopGate, r.Links.unlinked = gates.exit, gates.stop, gates.stop
	return r, nil
}

// Close frees all code.
func (r *Runner) Close() { r.arena.Close() }

// Start makes the next Run begin at an entry, with no calls pending.
func (r *Runner) Start(entry Entry, memory Memory) {
	r.Memory, r.frame, r.pc = memory, uintptr(memory.Frame), entry.address
	r.cells = unsafe.SliceData(r.Links.cells)
	r.stack[len(r.stack)-1] = r.gates.returned
	r.setDepth(0)
}

// Run runs until native code stops, and returns the fuel that is left, which may be negative. After a poll it may
// be called again to go on. Calls nest by at most 1 + fuel/lir.CallFuel, which must be within Room.
func (r *Runner) Run(fuel int64) (left int64) {
	r.fuel, r.stop = fuel, 0
	execmem.Call(r.gates.enter, unsafe.Pointer(&r.context))
	return r.fuel
}

// FrameOffset returns the number of slots from the frame that was entered to the one that is running.
func (r *Runner) FrameOffset() int { return int(r.frame-uintptr(r.Memory.Frame)) / 8 }

// Stop returns why Run came back. The next two methods only apply if its Reason is NoStop.
func (r *Runner) Stop() Stop { return stopOf(r.stop) }

// Exit returns the exit that Run took, or nil if it has Returned or else called code that is not loaded.
func (r *Runner) Exit() *lir.Exit { return r.exits[r.pc] }

// Returned reports whether the procedure that was entered has returned, and with what.
func (r *Runner) Returned() (result int64, ok bool) { return r.result, r.pc == r.gates.returned }

// Value returns what a register or a spare held when Run stopped.
func (r *Runner) Value(place lir.Operand) int64 {
	if place.Kind == lir.Spare {
		return r.spares[place.N]
	}
	return r.registers[place.N]
}
