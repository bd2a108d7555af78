// Package frontend turns the bytes of an IMP program, in any notation, into a checked tree.
package frontend

import (
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// The defaults of the limits in Options, and the most that each can be raised to.
const (
	DefaultMaxSource  = 256 << 20
	SourceCeiling     = 1 << 30
	DefaultMaxNesting = 20_000
	NestingCeiling    = 100_000
)

// Options say how to read a program. The zero value reads an ordinary file.
type Options struct {
	Strict bool     // the textbook reading: no conversions between int and bool
	Expr   bool     // the text is one expression, even if it could be a command
	Preset []string // the variables that are given a value before the run

	MaxSource  int // in bytes; 0 means DefaultMaxSource
	MaxNesting int // of brackets, bodies and prefix operators; 0 means DefaultMaxNesting

	// Earlier is the program of the REPL's previous entry, if any.
	Earlier *tree.Program
}

// A Result is all that was learnt of a program.
type Result struct {
	Source      *source.File  // never nil; the positions of Diagnostics and Program are in it
	Program     *tree.Program // nil after errors
	Diagnostics []*diag.Error // errors, or else warnings, in source order
	Notation    string        // what was read from the whole file, in words
}
