package asm

import (
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// Peephole combining. As each instruction is written, it becomes one with the one before if some opcode has the
// steps of both. That fuses what selection cannot see: moves, jumps, constants, and the copies of other blocks.
//
//	AddImm i, i, 1; JumpLess i, n   =>   AddImmJump i, i, 1, n

// lastInstruction is the instruction that was written last.
type lastInstruction struct {
	bytecode.Instruction
	address int32
	steps   *pattern // nil if nothing may join it
}

// label returns the address of the next instruction, which jumps may then lead to.
func (a *Assembler) label() int32 {
	a.last.steps = nil
	return a.here()
}

// write appends in to the code, and returns the address for the note on its first step.
func (a *Assembler) write(in *bytecode.Instruction) (note int32) {
	if both, steps := a.combine(in); steps != nil {
		note = a.last.address + int32(len(a.last.Op.Info().Steps))
		a.last.Instruction, a.last.steps = both, steps
	} else {
		note = a.here()
		a.last = lastInstruction{*in, note, a.patterns.after(in.Op)}
	}
	a.out.Code = a.last.Append(a.out.Code[:a.last.address])
	return note
}

func (p *pattern) after(op bytecode.Op) *pattern {
	steps := op.Info().Steps
	for i := 0; p != nil && i < len(steps); i++ {
		p = p.then(steps[i].Op)
	}
	return p
}

// combine returns one instruction for the last one and next, and its pattern, or else a nil one.
func (a *Assembler) combine(next *bytecode.Instruction) (both bytecode.Instruction, steps *pattern) {
	steps = a.last.steps.after(next.Op)
	if !a.fuse || steps == nil {
		return both, nil
	}
	for i := range steps.rules {
		for _, mirrored := range []bool{false, true} {
			c := combination{Instruction: bytecode.Instruction{Op: steps.rules[i].op}}
			if c.add(&a.last.Instruction, false) && c.add(next, mirrored) {
				return c.Instruction, steps
			}
		}
	}
	return both, nil
}

// A combination is an instruction whose first steps have their operands.
type combination struct {
	bytecode.Instruction
	steps int
	bound [bytecode.MaxOperands]bool
}

// add takes the operands of the next steps from part. If mirrored, its jump compares them the other way round.
func (c *combination) add(part *bytecode.Instruction, mirrored bool) bool {
	for _, from := range part.Op.Info().Steps {
		to := c.Op.Info().Steps[c.steps]
		c.steps++
		if from.Op.Has(ssa.Compares) {
			c.Rel = part.Rel
		}
		if from.Op == ssa.Branch && mirrored {
			c.Rel, from.Args[0], from.Args[1] = part.Rel.Mirrored(), from.Args[1], from.Args[0]
		}
		for i, arg := range from.Args {
			if !c.bind(to.Args[i], part, arg) {
				return false
			}
		}
		if !c.bind(to.Result, part, from.Result) {
			return false
		}
	}
	return true
}

func (c *combination) bind(to bytecode.Place, part *bytecode.Instruction, from bytecode.Place) bool {
	if !to.IsOperand() || !from.IsOperand() {
		return to == from
	}
	i, wanted, given := to.Operand(), c.Op.Info().Kind(to), part.Op.Info().Kind(from)
	if wanted != given && (wanted != bytecode.Test || given != bytecode.Imm) || c.bound[i] && c.Operands[i] != part.Operand(from) {
		return false
	}
	c.Operands[i], c.bound[i] = part.Operand(from), true
	return true
}
