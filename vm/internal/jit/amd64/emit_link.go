package amd64

import (
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// depart makes the frame whole and goes on to another region.
func (e *emitter) depart(exit *lir.Exit) {
	for _, save := range exit.Saves {
		if save.Temporary || save.Wide {
			panic("amd64: only the VM can restore what is live where a region ends")
		}
		e.move(place(lir.Operand{Kind: lir.Slot, N: int64(save.To)}), place(save.From))
	}
	e.links.Follow(&e.Assembler, exit.PC)
}

// guardEntry returns the label at which links come to an inbound entry. The code there does what Admits does for
// the VM, and otherwise stops as if nothing were linked.
func (e *emitter) guardEntry(entry *lir.Entry, admitted x86.Label) x86.Label {
	if !entry.IsInbound {
		return 0
	}
	refused := e.later(note{noteExit, entry.PC}, func() { Stop{PC: int32(entry.PC), Reason: Unlinked}.Write(&e.Assembler) })
	return e.later(note{noteEntry, entry.PC}, func() {
		for slot, want := range entry.Assumed {
			e.in, e.exit = &lir.Instr{Check: lir.Check{Have: lir.Anything, Want: want}}, refused
			e.check(place(lir.Operand{Kind: lir.Slot, N: int64(slot)}))
		}
		e.Jump(admitted)
	})
}
