package asm

import (
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// An edge is the way from a block to a successor, past any blocks that have no code.
type edge struct {
	to      *ssa.Block
	moves   []move
	site    ssa.Site
	stubbed bool  // a conditional jump leads to the moves, so they stand apart
	address int32 // of that stub
}

// A targetWord is the address of an instruction, and of a word in it that holds a Target.
type targetWord struct{ instruction, word int32 }

func (t targetWord) resolve(code []uint32, to int32) { code[t.word] = uint32(4 * (to - t.instruction)) }

// lastTarget returns the Target of the instruction that was written last.
func (a *Assembler) lastTarget() targetWord {
	info := a.last.Op.Info()
	return targetWord{a.last.address, a.last.address + int32(info.Offset(len(info.Operands)-1))}
}

// A jump is a Target that waits for an address.
type jump struct {
	targetWord
	to *int32
}

// emit writes the function's code, in the order of its blocks.
func (a *Assembler) emit() {
	blocks := a.planEdges()
	a.jumps, a.stubs = a.jumps[:0], a.stubs[:0]
	for i, b := range blocks {
		var next *ssa.Block
		if i+1 < len(blocks) {
			next = blocks[i+1]
		}
		info := &a.blocks[b.ID]
		if e := info.precedingEdge; e != nil {
			e.address = a.label()
			a.emitMoves(e.moves, e.site)
		}
		info.address = a.label()
		a.noteLoop(b)
		a.emitBlock(b, next, true)
	}
	for i := 0; i < len(a.stubs); i++ {
		a.stubs[i].address = a.label()
		a.follow(a.stubs[i], nil, false)
	}
	for _, j := range a.jumps {
		j.resolve(a.out.Code, *j.to)
	}
}

// planEdges finds the moves and the destination of every edge, and returns the blocks that have code.
func (a *Assembler) planEdges() (blocks []*ssa.Block) {
	for _, b := range a.f.Blocks {
		for i, succ := range b.Succs {
			a.blocks[b.ID].edges[i] = edge{to: succ, moves: a.edgeMoves(b, succ), site: b.Exit.Site}
		}
	}
	for _, b := range a.f.Blocks {
		if a.isForwarder(b) {
			continue
		}
		if !a.blocks[b.ID].isInner() && !a.onlyDeparts(b) {
			blocks = append(blocks, b)
		}
		for i := range b.Succs {
			e := &a.blocks[b.ID].edges[i]
			for a.isForwarder(e.to) {
				e.to = e.to.Succs[0]
			}
			// The moves of a loop's conditional back edge stand just before the loop, and so cost no jump.
			if len(e.moves) > 0 && len(b.Succs) == 2 && !a.precedes(b, e.to) && a.blocks[e.to.ID].precedingEdge == nil && !a.onlyDeparts(e.to) {
				e.stubbed, a.blocks[e.to.ID].precedingEdge = true, e
			}
		}
	}
	return blocks
}

func (a *Assembler) precedes(b, other *ssa.Block) bool {
	return a.blocks[b.ID].whole.first < a.blocks[other.ID].whole.first
}

// isForwarder reports whether b only jumps forward. Going forward rules out a cycle of forwarders.
func (a *Assembler) isForwarder(b *ssa.Block) bool {
	return b.Exit.Op == ssa.Jump && b != a.f.Entry() && a.length(b) == 0 && len(a.blocks[b.ID].edges[0].moves) == 0 &&
		a.precedes(b, b.Succs[0])
}

// onlyDeparts reports whether b does nothing but go to another piece, so that its predecessors can.
func (a *Assembler) onlyDeparts(b *ssa.Block) bool {
	return b.Exit.Op == ssa.Goto && b != a.f.Entry() && a.length(b) == 0
}

func (a *Assembler) length(b *ssa.Block) int {
	parts := a.instructions(b)
	return len(parts[0]) + len(parts[1])
}

// emitBlock writes b's code to stand before next. If mayCopy, a jump may be replaced with the code it leads to.
func (a *Assembler) emitBlock(b, next *ssa.Block, mayCopy bool) {
	parts := a.instructions(b)
	for i := range parts[0] {
		a.emitInstruction(&parts[0][i])
	}
	code, isBranch := parts[1], b.Exit.Op == ssa.Branch && !a.blocks[b.ID].isSwitch
	for i := range code {
		if !isBranch || i < len(code)-1 {
			a.emitInstruction(&code[i])
		}
	}
	switch {
	case isBranch:
		a.follow(a.emitBranch(code[len(code)-1], b, next), next, mayCopy)
	case a.blocks[b.ID].isSwitch:
		a.emitSwitch(b, next)
	case b.Exit.Op == ssa.Jump:
		a.follow(&a.blocks[b.ID].edges[0], next, mayCopy)
	case b.Exit.Op == ssa.Goto:
		a.append(&bytecode.Instruction{Op: bytecode.Jump}, b.Exit.Site)
		a.depart(a.lastTarget(), b.Exit)
	}
}

// emitBranch writes the conditional jump that ends b and returns the edge that it leaves to follow.
func (a *Assembler) emitBranch(in instruction, b, next *ssa.Block) *edge {
	taken, other := &a.blocks[b.ID].edges[0], &a.blocks[b.ID].edges[1]
	if a.worthOfJump(b, other, next) > a.worthOfJump(b, taken, next) {
		taken, other = other, taken
		in.op, in.rel = in.op.Negated(), in.rel.Negated()
	}
	a.emitInstruction(&in)
	a.linkEdge(a.lastTarget(), taken)
	return other
}

// linkEdge makes a Target lead to an edge's moves, or if it has none to its destination.
func (a *Assembler) linkEdge(word targetWord, e *edge) {
	if len(e.moves) == 0 {
		a.linkBlock(word, e.to)
		return
	}
	if !e.stubbed {
		e.stubbed, a.stubs = true, append(a.stubs, e)
	}
	a.jumps = append(a.jumps, jump{word, &e.address})
}

func (a *Assembler) linkBlock(word targetWord, to *ssa.Block) {
	if a.onlyDeparts(to) {
		a.depart(word, to.Exit)
	} else {
		a.jumps = append(a.jumps, jump{word, &a.blocks[to.ID].address})
	}
}

// worthOfJump ranks the edges of a Branch for the conditional jump. The other edge may cost a second jump.
func (a *Assembler) worthOfJump(b *ssa.Block, e *edge, next *ssa.Block) int {
	switch {
	case e.to == next && a.blocks[next.ID].precedingEdge == nil:
		return 0
	case len(e.moves) > 0 && !e.stubbed:
		return 1
	case a.precedes(b, e.to):
		return 2
	}
	return 3
}

// follow writes an edge's moves and gets to its destination.
func (a *Assembler) follow(e *edge, next *ssa.Block, mayCopy bool) {
	a.emitMoves(e.moves, e.site)
	switch to := e.to; {
	case to == next && a.blocks[to.ID].precedingEdge == nil && !(mayCopy && a.combinesWithTest(to)):
	case mayCopy && a.isWorthCopying(to):
		a.emitBlock(to, next, false)
	default:
		a.append(&bytecode.Instruction{Op: bytecode.Jump}, e.site)
		a.linkBlock(a.lastTarget(), to)
	}
}

func (a *Assembler) encode(in *instruction) bytecode.Instruction {
	out := bytecode.Instruction{Op: in.op, Rel: in.rel}
	for i, kind := range in.op.Info().Operands {
		if in.operands[i] != nil {
			out.Operands[i] = a.operand(kind, in.operands[i])
		}
	}
	return out
}

func (a *Assembler) emitInstruction(in *instruction) {
	out := a.encode(in)
	if call := in.steps[0]; in.op == bytecode.Call {
		a.noteCall(call)
		out.Operands[bytecode.CallLevels] = int64(1 + a.f.InlineDepth(call.Site))
		out.Operands[bytecode.CallArity] = int64(len(call.Args))
		for _, arg := range call.Args {
			out.Args = append(out.Args, uint32(a.slot(arg)))
		}
	}
	first := a.write(&out)
	for i, v := range in.values() {
		note := bytecode.Note{At: first + int32(i), Site: v.Site, Hints: v.Hints}
		if v.Op.Has(ssa.Named) {
			note.Name = v.Aux
		}
		a.out.Notes = append(a.out.Notes, note)
	}
}

func (a *Assembler) operand(kind bytecode.Kind, v *ssa.Value) int64 {
	switch kind {
	case bytecode.Slot:
		return int64(a.slot(v))
	case bytecode.Text, bytecode.Long:
		a.noteIndex(kind)
		return int64(v.Aux)
	case bytecode.Global:
		return int64(v.Aux)
	}
	return v.Word
}

// append writes an instruction that stands for no value.
func (a *Assembler) append(in *bytecode.Instruction, site ssa.Site) {
	a.out.Notes = append(a.out.Notes, bytecode.Note{At: a.write(in), Site: site})
}
