package asm

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A Unit is the relocatable code of one function. Addresses count from its start, and indices are those of its own
// tables.
type Unit struct {
	Code  []uint32
	Notes []bytecode.Note
	Loops []LoopStart // only if it is not optimized

	proc       *ssa.Proc
	row        bytecode.Proc
	tables     ssa.Tables
	references []reference
	calls      []int32
	indexed    []indexUse
}

// A LoopStart is where optimized code can take over a run, since only variables are live there.
type LoopStart struct{ Address, Number int32 }

// A reference is the Target of a call, or of a jump to another piece.
type reference struct {
	targetWord
	to ssa.Entry
}

// An indexUse is an instruction whose operand of some kind indexes a table.
type indexUse struct {
	at   int32
	kind bytecode.Kind
}

// start empties u for the code of f.
func (u *Unit) start(f *ssa.Func) {
	*u = Unit{
		Code: u.Code[:0], Notes: u.Notes[:0], Loops: u.Loops[:0], references: u.references[:0], calls: u.calls[:0], indexed: u.indexed[:0],
		proc: f.Proc, row: bytecode.Proc{Index: f.Proc.Index, Params: int32(f.Proc.Params), Partial: !f.Whole},
	}
}

// Clone returns a copy that outlasts the assembler's next function. Any number of linkers may share it.
func (u *Unit) Clone() *Unit {
	return &Unit{
		Code: slices.Clone(u.Code), Notes: slices.Clone(u.Notes), Loops: slices.Clone(u.Loops), proc: u.proc, row: u.row,
		references: slices.Clone(u.references), calls: slices.Clone(u.calls), indexed: slices.Clone(u.indexed), tables: u.tables.Clone(),
	}
}

// depart makes a Target lead where a Goto does.
func (a *Assembler) depart(word targetWord, exit *ssa.Value) {
	to := ssa.Entry{Piece: a.f.Proc.FirstPiece + exit.Aux, Loop: int32(exit.Word)}
	a.out.references = append(a.out.references, reference{word, to})
}

// noteCall and noteIndex describe the instruction that is about to be written.
func (a *Assembler) noteCall(call *ssa.Value) {
	to := ssa.Entry{Piece: a.source.Procs[call.Aux].FirstPiece}
	a.out.references = append(a.out.references, reference{targetWord{a.here(), a.here() + bytecode.CallEntry}, to})
	a.out.calls = append(a.out.calls, a.here())
}

func (a *Assembler) noteIndex(kind bytecode.Kind) {
	a.out.indexed = append(a.out.indexed, indexUse{a.here(), kind})
}

func (a *Assembler) noteLoop(b *ssa.Block) {
	if b.LoopNumber != 0 && !a.f.Optimized {
		a.out.Loops = append(a.out.Loops, LoopStart{a.here(), b.LoopNumber})
	}
}
