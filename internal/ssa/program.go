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

import (
	"impvm/internal/num"
	"impvm/internal/source"
)

// A Program is what the functions of one source file share.
type Program struct {
	// Globals names the top-level variables. The last one receives the value of a program that is an
	// expression. Variables are numbered from these on through the Locals of a procedure.
	Globals []string
	Main    *Proc
	Procs   []*Proc
	// ArraySizes has, by handle, the size of each top-level array if it is a literal, and otherwise -1.
	ArraySizes []int64

	Strings []string
	Longs   []num.Int
	Inlined []InlinedSite

	// Body returns a whole procedure in memory form, which the caller must not change.
	Body func(*Proc) *Func

	stringIndex map[string]int32
	longIndex   map[string]int32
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
}

// IsGlobal reports whether variable is a top-level one.
func (p *Program) IsGlobal(variable int32) bool { return int(variable) < len(p.Globals) }

// Intern returns the index of text in p.Strings.
func (p *Program) Intern(text string) int32 {
	index, isNew := intern(&p.stringIndex, text)
	if isNew {
		p.Strings = append(p.Strings, text)
	}
	return index
}

func (p *Program) internLong(n num.Int) int32 {
	index, isNew := intern(&p.longIndex, n.Big().Text(16))
	if isNew {
		p.Longs = append(p.Longs, n)
	}
	return index
}

func intern(indices *map[string]int32, key string) (index int32, isNew bool) {
	if index, ok := (*indices)[key]; ok {
		return index, false
	}
	if *indices == nil {
		*indices = map[string]int32{}
	}
	index = int32(len(*indices))
	(*indices)[key] = index
	return index, true
}

// A Site is where a value comes from: a source.Pos, or the complement of an index in Program.Inlined.
type Site int32

// An InlinedSite is a position in a procedure whose body was copied to a call.
type InlinedSite struct {
	Pos  source.Pos
	Proc int32 // the procedure that holds Pos
	Call Site
}

// Inline returns the site of the copy of pos, in proc, that replaces call.
func (p *Program) Inline(pos source.Pos, proc *Proc, call Site) Site {
	p.Inlined = append(p.Inlined, InlinedSite{pos, proc.Index, call})
	return ^Site(len(p.Inlined) - 1)
}

// InlineDepth returns the number of inlined calls around site.
func (p *Program) InlineDepth(site Site) int {
	depth := 0
	for ; site < 0; site = p.Inlined[^site].Call {
		depth++
	}
	return depth
}
