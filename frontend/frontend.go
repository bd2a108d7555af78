// Package frontend turns the bytes of an IMP program, in any notation, into a checked tree, and writes programs in
// the canonical notation.
//
// Every notation ends here. A file is decoded and then passes through these internal packages:
//
//	token     splits all of the text into tokens
//	notation  settles what depends on the whole file: which words are keywords, which close bodies, and
//	          which braces are annotations
//	layout    decides where commands end and how far bodies reach, and marks both with tokens
//	parser    is generated from grammar/ImpParser.g4, and needs one token of lookahead
//	syntax    builds the tree as the parser's rules end
//	check     resolves names, infers types and warns
//
// Each takes time in proportion to the file's length, and recurses only as deep as the file is nested.
package frontend

import (
	"impvm/frontend/internal/notation"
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
	NoMain bool     // do not call main in a file of only procedures and declarations; Earlier implies this

	MaxSource  int // in bytes; 0 means DefaultMaxSource
	MaxNesting int // of brackets, bodies and prefix operators; 0 means DefaultMaxNesting

	// Earlier is the program of a REPL's previous entry, and is not changed. The new text is appended to its source,
	// so that its positions stay valid, but has its own notation. The new program has Earlier's top-level variables
	// and procedures at the same indices, and its Body is only the new entry.
	//
	// Variables keep their types, and may be declared again with the same one. A procedure that is defined again
	// replaces the old one for every caller if its parameters are of the same kinds, and otherwise only for later
	// entries. An entry that is one call of a procedure with a "return e" is an expression.
	Earlier *tree.Program
}

// A Result is all that was learnt of a program.
type Result struct {
	Source      *source.File  // never nil; the positions of Diagnostics and Program are in it
	Program     *tree.Program // nil after errors
	Diagnostics []*diag.Error // errors, or else warnings, in source order
	Readings    []Reading     // what was decided from the whole file
	Notation    string        // their texts, joined
}

// A Reading is one choice of how to read a file. Its Topic is for programs, and its Text for people.
type Reading = notation.Reading
