// Package vm assembles the IR to bytecode and runs it.
//
// The machine mirrors the SMC machine: control is the code, the program counter and the return points;
// results are the intermediate values; memory is the variables. The assembler knows the depth of the results
// stack at every instruction, so instructions address results and variables directly, and one dispatch does
// the work of several SMC transitions.
//
// A slot is an int64: a short integer, or a marker for a long one or for "unset". The dispatch loop handles
// short integers and makes no calls. For anything else it returns to the slow path, which interprets the
// instruction from its description in the opcode table and then re-enters the loop.
package vm

//go:generate go run ./internal/generate

import (
	"io"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/vm/internal/bytecode"
)

// A Program is compiled bytecode. Any number of runs may share it.
type Program struct {
	code *bytecode.Program
	lazy *lazyProgram // in place of code
}

// Size returns the size of the instructions in bytes, which is 0 if runs compile their own.
func (p *Program) Size() int {
	if p.lazy != nil {
		return 0
	}
	return 4 * len(p.code.Code)
}

// Disassemble writes a listing of the bytecode.
func (p *Program) Disassemble(w io.Writer) error { return p.List(w, source.Excerpt{}) }

// List is Disassemble for a part of the program.
func (p *Program) List(w io.Writer, e source.Excerpt) error { return p.code.Disassemble(w, e) }

// Run runs the program on the memory, input and output of env.
func (p *Program) Run(env *runenv.Env) *diag.Error {
	m := p.start(env)
	defer m.saveMemory()
	return m.drive(m.advance)
}
