package vm

import (
	"impvm/internal/diag"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/asm"
)

// An Assembler makes a Program from functions, in the order in which ir.Lower yields them.
type Assembler struct {
	asm *asm.Assembler
}

// NewAssembler returns an Assembler that uses superinstructions if fuse is set.
func NewAssembler(fuse bool) *Assembler { return &Assembler{asm.New(fuse)} }

// Add assembles f, which it may change and does not keep.
func (a *Assembler) Add(f *ssa.Func) { a.asm.Add(f) }

// Finish returns the bytecode of the program whose functions were added.
func (a *Assembler) Finish(source *tree.Program) (*Program, *diag.Error) {
	program, err := a.asm.Finish()
	if err != nil {
		return nil, err
	}
	program.Source, program.Globals = source.Source, source.Globals
	return &Program{code: program}, nil
}
