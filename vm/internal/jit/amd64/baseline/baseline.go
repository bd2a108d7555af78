// Package baseline is the baseline compiler: it turns bytecode into x86-64 in one pass, with no IR, as V8's
// Liftoff does. It knows the steps of the opcode table and no opcode, so a new superinstruction needs no work.
//
//	a = 0[p+3] % 256   =>   mov rbx, [p]; cmp rbx, len-3; jae exit
//	                        mov rcx, [elements+8*rbx+24]; test rcx, rcx; js exit
//	                        and rcx, 255; mov [a], rcx
//
// Registers are a write-through cache of the frame (cache.go), so the VM's state is whole at every step, and an
// exit only has to say where it is. Each cached value has a range, which comes from constants and from the guards
// that it has passed (guard.go), never from the optimizer's hints. Forward jumps carry the cache along; the head
// of a loop, and any other entry, starts with nothing (flow.go).
package baseline

import (
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// A Compiler collects the code of some regions. It keeps its storage from one image to the next.
type Compiler struct {
	asm     x86.Assembler
	program *bytecode.Program
	world   lir.World
	links   *amd64.Links
	refuted amd64.Speculation
	image   amd64.Image

	// Of the region.
	span lir.Span
	proc *bytecode.Proc
	flow

	// Of the instruction.
	state
	in          bytecode.Instruction
	shape       *shape
	pc, undone  int      // undone is the first step that the slow path would have to do
	temporaries [2]value // T and U
	pinned      uint16   // the registers that the step still needs
	firstExit   int      // in exits
	clock       uint32

	// Out of line.
	exits      []exit
	departures []departure

	listing map[int]int // by offset, the address of the bytecode; nil unless the code is for reading
}

// Start begins an image, which is only valid while the world stays as it is. It makes no speculation that running
// the code has refuted.
func (c *Compiler) Start(program *bytecode.Program, world lir.World, links *amd64.Links, refuted amd64.Speculation) {
	c.asm.Reset()
	c.program, c.world, c.links, c.refuted = program, world, links, refuted
	c.image = amd64.Image{Landings: c.image.Landings[:0], Calls: c.image.Calls[:0]}
	c.exits, c.departures = c.exits[:0], c.departures[:0]
}

// Add compiles a region.
func (c *Compiler) Add(span lir.Span) {
	c.span, c.proc = span, c.program.ProcAt(span.Start)
	c.findTargets()
	c.state, c.reached, c.wantsEntry = state{}, true, true
	if c.proc.Index >= 0 && !c.proc.Resumes && span.Start == int(c.proc.Entry) {
		c.prologue()
	}
	for c.pc = span.Start; c.pc < span.End; c.pc += c.in.Size {
		c.in.Decode(c.program.Code, c.pc)
		c.arrive()
		if c.reached {
			c.instruction()
		}
	}
	if c.reached {
		c.leaveFor(span.End)
	}
}

// Finish returns the image, which is valid until the next Start.
func (c *Compiler) Finish() amd64.Image {
	c.writeDepartures()
	c.writeExits()
	c.image.Text = c.asm.Len()
	c.image.Code = c.asm.Finish()
	return c.image
}

func (c *Compiler) instruction() {
	c.shape, c.undone, c.firstExit = &shapes()[c.in.Op], 0, len(c.exits)
	if c.listing != nil {
		c.listing[c.asm.Len()] = c.pc
	}
	if c.world.Checks == lir.Asserted {
		c.assertCache()
	}
	if c.shape.slow {
		c.asm.Jump(c.exit(0))
		c.reached, c.wantsEntry = false, true
		return
	}
	if c.shape.jumps && c.jumpsBack() {
		c.poll(1)
	}
	if c.shape.indivisible {
		c.guardAllCopies()
	}
	for i := 0; i < len(c.shape.steps); {
		i += c.step(i)
	}
	if !c.shape.jumps && c.in.Op != bytecode.Call {
		c.unpaid++
	}
}
