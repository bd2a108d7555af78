// Package check finishes the tree that package syntax builds: it resolves names, infers and checks types, decides
// what each "!name" means, and warns of likely slips.
//
// It walks the tree once. Every declaration at the top level is entered first, so the only types unknown during
// the walk are those of undeclared variables and of `var`. For those it notes what assignments bring them and where a type is
// demanded of them, and settles both afterwards.
package check

import (
	"slices"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/syntax"
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// Options are those of package frontend that matter here.
type Options struct {
	Strict  bool
	Preset  []string
	Earlier *tree.Program
	NoMain  bool
}

// A Result is a finished program with its warnings, or else errors.
type Result struct {
	Program      *tree.Program
	Diagnostics  []*diag.Error
	Dereferences []source.Pos // of each ! that means "the value of"
	CallsMain    bool
}

type checker struct {
	Options
	unit    *syntax.Unit
	program *tree.Program
	errors  diagnose.List
	warned  *diagnose.List

	names      []name   // by Symbol
	shadowed   []shadow // what the open scopes hide, innermost last
	scope      int32    // the innermost; 0 is the top level
	scopes     int32    // how many there have been
	proc       *tree.Proc
	mayCapture bool // the procedure may lie in a group with variables
	loops      int  // around the command being checked

	globals     []facts              // by Index; never reallocated
	openLocals  map[*tree.Var]*facts // those of `var` with no type
	constraints []constraint
	derefs      []*syntax.Bang
	plainAt     source.Pos // the first read of a variable that is not SIMP's "!name"
	spine       []tree.Expr

	called   []bool // by the Index of a procedure: from outside its own body
	owned    []ownedName
	suspects []suspectLoop
}

// Unit checks a parsed file, and uses it up.
func Unit(unit *syntax.Unit, src *source.File, options Options) Result {
	c := &checker{Options: options, unit: unit, names: make([]name, len(unit.Words)), warned: &unit.Warnings}
	c.program = &tree.Program{Source: src, Strict: options.Strict}
	c.inherit()
	c.enterTopLevel()
	callsMain := c.topLevel()
	c.inferTypes()
	c.checkConstraints()
	c.checkDereferences()
	if len(c.errors.Errors) > 0 {
		return Result{Diagnostics: c.errors.Shown()}
	}
	result := Result{Program: c.program, Diagnostics: c.warnings(), CallsMain: callsMain}
	for _, bang := range c.derefs {
		result.Dereferences = append(result.Dereferences, bang.Pos)
	}
	c.showResult()
	c.relink()
	return result
}

// topLevel checks the commands outside procedures, and then the procedures.
func (c *checker) topLevel() (callsMain bool) {
	onlyDeclares := declaresOnly(c.unit.Commands)
	cmds := c.commands(c.unit.Commands)
	if c.unit.Result != nil {
		c.program.Result = c.value(c.unit.Result)
	}
	for _, proc := range c.unit.Procs {
		c.procedure(proc)
	}
	if start := c.startAtMain(onlyDeclares); start != nil {
		cmds, callsMain = append(cmds, start), true
	}
	switch len(cmds) {
	case 0:
		c.program.Body = &tree.Skip{Pos: source.At(len(c.program.Source.Text))}
	case 1:
		c.program.Body = cmds[0]
	default:
		c.program.Body = &tree.Seq{Cmds: slices.Clip(cmds)}
	}
	return callsMain
}

func (c *checker) line(pos source.Pos) int { return c.program.Source.Line(pos) }
