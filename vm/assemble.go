package vm

import (
	"impvm/internal/diag"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/asm"
)

// An Assembler turns functions into units.
type Assembler = asm.Assembler

// A Unit is the relocatable code of one function.
type Unit = asm.Unit

// NewAssembler returns an Assembler that uses superinstructions if fuse is set.
func NewAssembler(fuse bool) *Assembler { return asm.New(fuse) }

// Link returns the complete program of a unit for each of plan's pieces.
func Link(source *tree.Program, plan *ssa.Program, units []*Unit) (*Program, *diag.Error) {
	program, err := asm.Link(plan, units)
	if err != nil {
		return nil, err
	}
	program.Source, program.Globals = source.Source, source.Globals
	return &Program{code: program}, nil
}

// Lazy returns a program that each run compiles as it goes. It can be run and profiled, but not listed or encoded.
func Lazy(source *tree.Program, plan *ssa.Program, tiering Tiering) *Program {
	return &Program{lazy: &lazyProgram{source, plan, tiering}}
}
