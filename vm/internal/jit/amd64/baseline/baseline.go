// Package baseline is the baseline compiler: it turns bytecode into x86-64 in one pass, with no IR, as V8's
// Liftoff does. It knows the steps of the opcode table and no opcode, so a new superinstruction needs no work.
//
//	a = 0[p+3] % 256   =>   mov rbx, [p]; cmp rbx, len-3; jae exit
//	                        mov rcx, [elements+8*rbx+24]; test rcx, rcx; js exit
//	                        movzx ecx, cl; mov [a], rcx
//
// Registers are a write-through cache of the frame (cache.go), and only short-lived results skip memory (scan.go).
// So an exit has nothing to restore, and only says where the VM goes on. Each cached value has a range, which comes
// from constants and from the guards that it has passed (guard.go), never from the optimizer's hints. Jumps carry
// the cache along (flow.go, loop.go); any other way in starts with nothing.
package baseline

import (
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// A Job is what an image is compiled for.
type Job struct {
	Program *bytecode.Program
	World   lir.World // the image is only valid while this holds
	Links   *amd64.Links
	Refuted amd64.Speculation
	Counts  []Count // by address; there may be too few
}

// A Count says how often the VM was seen to run an instruction, and how often that took the slow path.
type Count struct{ Visits, Stops uint16 }

// A Compiler turns regions into code. It keeps its storage from one image to the next.
type Compiler struct {
	asm        x86.Assembler
	program    *bytecode.Program
	world      lir.World
	links      *amd64.Links
	refuted    amd64.Speculation
	counts     []Count
	image      amd64.Image
	states     []*state
	usedStates int

	// Of the region.
	span    lir.Span
	proc    *bytecode.Proc
	homes   int64 // the slots below the results stack
	code    []instruction
	indexAt []int32 // in code, by address from the region's start
	usages  []usage
	targets []target
	flow
	conversion

	// Of the instruction.
	state
	in          *instruction
	shape       *shape
	usage       *usage
	temporaries [2]value  // T and U
	results     [64]value // those in forwarded
	forwarded   resultSet
	pinned      uint16     // the registers that the step still needs
	restart     amd64.Stop // where the VM goes on after an exit
	firstExit   int        // in exits, of those that lead there
	clock       uint32

	// Out of line.
	entries    []loadingEntry
	departures []departure
	exits      []exit

	marking
}

// Compile returns the image of some regions, which is valid until the next call.
func (c *Compiler) Compile(job Job, spans []lir.Span) amd64.Image {
	findShapes()
	c.asm.Reset()
	c.program, c.world, c.links, c.refuted, c.counts = job.Program, job.World, job.Links, job.Refuted, job.Counts
	c.image = amd64.Image{Landings: c.image.Landings[:0], Calls: c.image.Calls[:0]}
	c.marks, c.keepsMarks = c.marks[:0], c.keepsMarks || c.world.Checks != lir.Unchecked
	c.entries, c.departures, c.exits, c.usedStates = c.entries[:0], c.departures[:0], c.exits[:0], 0
	for _, span := range spans {
		c.region(span)
	}
	c.asm.SwitchSection()
	c.stubs = c.asm.Len()
	c.writeDepartures()
	c.writeEntries()
	c.writeExits()
	placed := c.asm.JoinSections()
	for i := range c.image.Landings {
		c.image.Landings[i].Offset = placed(c.image.Landings[i].Offset)
	}
	for i := range c.image.Calls {
		c.image.Calls[i].Offset = placed(c.image.Calls[i].Offset)
	}
	for i := range c.marks {
		c.marks[i].offset = placed(c.marks[i].offset)
	}
	c.stubs = placed(c.stubs)
	c.image.Text = c.asm.Len()
	c.image.Code = c.asm.Finish()
	if c.world.Checks != lir.Unchecked {
		code := c.readBack()
		c.verifyCache(code)
		c.verifyRestarts(code)
	}
	return c.image
}

func (c *Compiler) region(span lir.Span) {
	c.span, c.proc = span, c.program.ProcAt(span.Start)
	c.homes = int64(c.proc.Homes)
	if c.proc.Index < 0 {
		c.homes = max(c.homes, int64(len(c.program.Globals)+1))
	}
	c.scan()
	if c.world.Checks != lir.Unchecked {
		c.verifyForwarding()
	}
	c.state, c.flow, c.forwarded = state{}, flow{wantsEntry: true}, 0
	if c.proc.Index >= 0 && !c.proc.Resumes && span.Start == int(c.proc.Entry) {
		c.prologue()
	}
	for c.at = 0; c.at < len(c.code); c.at++ {
		c.arrive()
		if c.reached {
			c.instruction(&c.code[c.at])
			c.closeMark()
		}
	}
	if c.reached {
		c.leaveFor(span.End)
	}
}

func (c *Compiler) instruction(in *instruction) {
	c.in, c.shape = in, &shapes[in.Op]
	c.startStep(0)
	if c.world.Checks == lir.Asserted {
		c.assertCache()
	}
	if in.isSlow {
		c.delegate()
		return
	}
	if in.jumpsBack && !c.isInverted() {
		c.poll(1)
	}
	if c.shape.indivisible {
		c.guardAllCopies()
	}
	shape := c.shape // which inverting a loop changes
	for i := c.step(0); i < len(shape.steps); i += c.step(i) {
		c.startStep(i)
	}
	if !shape.jumps && in.Op != bytecode.Call {
		c.unpaid++
	}
}

// isInverted reports whether the instruction is written out of its turn, as is a loop's test at its start.
func (c *Compiler) isInverted() bool { return c.in != &c.code[c.at] }

// delegate leaves the instruction to the slow path. Native code goes on after it, if that is where the VM would.
func (c *Compiler) delegate() {
	if !c.shape.isStraight {
		c.asm.Jump(c.exit(0))
		c.reached = false
		return
	}
	c.pay(c.unpaid)
	c.restartAt(c.in.pc, 0, 0)
	c.asm.Jump(c.stop(amd64.Delegated, 0))
	c.resumeHere()
	c.state, c.wantsEntry = state{}, true
}
