// Package ssa holds the data structures of the register IR, which ir builds, opt improves and vm assembles.
//
// Code starts in memory form: each command loads and stores its variables, and values only carry the
// intermediate results of one command. That is SSA already, and it is what -O0 assembles. It is also the form
// in which blocks can be copied without repair, so inlining, threading and rotation work on it. Promotion then
// replaces variables with values and phis.
//
// A program is never in this form all at once. Its functions go through the stages one at a time, and the
// storage of one is reused for the next.
package ssa

import "impvm/internal/source"

// A Program is what the functions of one source file share. It never changes.
type Program struct {
	// Globals names the top-level variables. The last one receives the value of a program that is an
	// expression. Variables are numbered from these on through the Locals of a procedure.
	Globals []string
	Main    *Proc
	Procs   []*Proc
	// ArraySizes has, by handle, the size of each top-level array if it is a literal, and otherwise -1.
	ArraySizes []int64

	// Pieces divide the main program, which is first, and each procedure that may be called.
	Pieces []Piece

	// Body returns a whole procedure in memory form, which the caller must not change, or nil if it is heavy.
	Body func(*Proc) *Func
}

// A Proc is a procedure or the main program.
type Proc struct {
	Name    string
	Index   int32 // in Program.Procs, or -1
	Params  int
	Locals  []string // starting with the parameters
	Weight  int      // the size of its syntax tree
	Callers int      // the calls of it in the source
	Effects Effects  // of it and all that it calls

	FirstPiece int32 // in Program.Pieces; the others follow it
	Whole      bool  // there are no others
}

// IsGlobal reports whether variable is a top-level one.
func (p *Program) IsGlobal(variable int32) bool { return int(variable) < len(p.Globals) }

// A Piece is the unit of compiling: a whole procedure, or a part of a heavy one.
type Piece struct {
	Proc   *Proc
	Weight int
	Pos    source.Pos // where it starts
}

// An Entry is a way into a piece: its start, or else the loop with a Block.LoopNumber.
type Entry struct{ Piece, Loop int32 }

// A Request asks for the function that starts at an entry. One that starts at a loop is entered only once.
type Request struct {
	Entry
	Optimize bool
	Run      Run // that waits for the function, or nil
}

// A Run is what compiling may ask of a running program.
type Run interface {
	// IsSet reports whether a top-level variable has a value. It will then always have one.
	IsSet(global int32) bool
	// Short returns what a variable of the running procedure holds, if that is a short integer.
	Short(variable int32) (n int64, ok bool)
}

// Weight returns the number of nodes in all pieces.
func (p *Program) Weight() (total int) {
	for _, piece := range p.Pieces {
		total += piece.Weight
	}
	return total
}
