package amd64

import "impvm/vm/internal/jit/amd64/x86"

// Links lead from one region's code to another's without Go, as a procedure linkage table does. Code is never
// patched: it jumps through a cell, which holds the address of the code for some bytecode, or else of the stop gate.
//
//	goto 4711   =>   mov rax, Stop{4711, Unlinked}; mov rdx, [cells]; jmp [rdx+8*cell]
//
// The frame is whole there, and no register holds anything. The zero Links serve for a listing.
type Links struct {
	cells    []uintptr
	byPC     map[int]*link
	unlinked uintptr
}

type link struct {
	address uintptr
	cells   []int // the first is its own; the others are those of code that it replaces
}

func (l *Links) at(pc int) *link {
	if l.byPC == nil {
		l.byPC = map[int]*link{}
	}
	if l.byPC[pc] == nil {
		l.byPC[pc], l.cells = &link{l.unlinked, []int{len(l.cells)}}, append(l.cells, l.unlinked)
	}
	return l.byPC[pc]
}

// Follow writes a jump to the bytecode at pc.
func (l *Links) Follow(a *x86.Assembler, pc int) {
	a.Mov(rax, Stop{PC: int32(pc), Reason: Unlinked}.word())
	a.Mov(rdx, Context.cells)
	a.JumpVia(x86.At(rdx, 8*l.at(pc).cells[0]))
}

func (l *Links) set(to *link, address uintptr) {
	to.address = address
	for _, cell := range to.cells {
		l.cells[cell] = address
	}
}

// Redirect makes the links to old lead wherever those to its replacement do.
func (l *Links) Redirect(old, replacement int) {
	if from := l.byPC[old]; from != nil {
		to := l.at(replacement)
		to.cells = append(to.cells, from.cells...)
		l.set(to, to.address)
		delete(l.byPC, old)
	}
}
