// Package asm turns the IR into bytecode, one function at a time.
//
// Its stages are switch recovery (switch.go), operand addressing (address.go), instruction selection (select.go,
// match.go), liveness (liveness.go), linear-scan allocation of slots with phi coalescing (allocate.go), SSA
// destruction by parallel moves (moves.go), and layout with tail duplication and peephole combining (emit.go,
// duplicate.go, combine.go). The linker (link.go) then joins the units.
package asm

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// An Assembler makes a Unit of one function after another.
type Assembler struct {
	out      *Unit
	source   *ssa.Program
	fuse     bool
	patterns *pattern

	// The rest describes the current function. Its storage is reused for the next.
	f       *ssa.Func
	values  []valueInfo
	blocks  []blockInfo
	chosen  []instruction
	uses    []int32
	written []int32 // by variable: the clock at its last store
	clock   int32
	jumps   []jump
	stubs   []*edge
	webs    []*valueInfo
	ending  []*valueInfo
	distant []use
	pending []*ssa.Value
	bound   binding
	covers  []cover
	last    lastInstruction
	roots   []*ssa.Block
}

// An instruction is an opcode whose operands are still values.
type instruction struct {
	op       bytecode.Op
	rel      num.Op
	operands [bytecode.MaxOperands]*ssa.Value
	steps    [maxSteps]*ssa.Value
}

const maxSteps = 6

func (in *instruction) values() []*ssa.Value { return in.steps[:len(in.op.Info().Steps)] }

// New returns an Assembler. Without fuse it uses no superinstructions, so that each step can be watched.
func New(fuse bool) *Assembler {
	return &Assembler{out: new(Unit), fuse: fuse, patterns: patterns()}
}

// Assemble returns the code of f, which it may change and does not keep. The unit is valid until the next call.
func (a *Assembler) Assemble(f *ssa.Func) *Unit {
	a.f, a.source = f, f.Program
	a.out.start(f)
	if f.Optimized {
		f.Analyze()
	} else {
		for _, b := range f.Blocks {
			b.Loop = nil // so that no constant is hoisted, since only optimized code keeps values around loops
		}
	}
	a.uses = f.CountUses(a.uses)
	a.values = extend(a.values[:0], f.NumValues())
	a.blocks = extend(a.blocks[:0], f.NumBlocks())

	for i := 0; a.fuse && !f.Optimized && i < len(f.Blocks); i++ {
		a.shareIndices(f.Blocks[i])
	}
	a.findSwitches()
	a.addressVariables()
	a.selectInstructions()
	a.findLiveRanges()
	a.allocateSlots()
	a.emit()
	a.out.tables = f.Tables
	return a.out
}

func (a *Assembler) proc() *bytecode.Proc { return &a.out.row }

func (a *Assembler) here() int32 { return int32(len(a.out.Code)) }

// extend lengthens list to at least size with zeros.
func extend[T int32 | valueInfo | blockInfo | cover](list []T, size int) []T {
	return append(list, make([]T, max(0, size-len(list)))...)
}
