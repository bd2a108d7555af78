// Package syntax runs the layout pass and the parser over a file's tokens, and builds a tree as the parser's rules
// end. It also words the parser's errors.
//
// The tree is made of the nodes of package tree, so that no second tree is needed, but it is unfinished: a Var or a
// Proc in it stands for a spelling, with that word's Symbol as its Index, and "!name" is a Bang. A variable of "var"
// with no type is not yet Declared, and a declaration's value is an Assign that follows it at the same position.
// Package check finishes it in place.
package syntax

import (
	"slices"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/layout"
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/parser"
	"impvm/frontend/internal/token"
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Unit is a parsed file.
type Unit struct {
	Commands []tree.Cmd // at the top level
	Result   tree.Expr  // in a file that is one expression
	Procs    []Proc
	Words    []token.Word // by Symbol

	EqualsAt source.Pos // the first assignment with =, if any
	Warnings diagnose.List

	// Around gives, by Symbol, the scopes that declare a variable of that name and also define a procedure.
	Around map[int32][]source.Span
	// Modes says which arguments are results, for each call that marks them with val, res or a ;.
	Modes map[*tree.Call][]bool
}

// A Proc is a procedure's definition.
type Proc struct {
	*tree.Proc
	OwnsAssigned bool // its header ends in a colon
	Keywordless  bool
	Nested       bool // in another procedure
}

// A Bang is "!name", which is a negation or the name's value.
type Bang struct {
	Pos source.Pos
	Use *tree.Use
}

func (b *Bang) Position() source.Pos { return b.Pos }
func (b *Bang) Type() tree.Type      { return tree.Int }

// Parse reads a file as commands, or if result is set as one expression. The Unit is nil if there are errors.
func Parse(f *token.File, n notation.Notation, result bool, maxNesting int) (*Unit, []*diag.Error) {
	pass := layout.Pass{File: f, Notation: n, MaxNesting: maxNesting, Result: result}
	b := builder{file: f, ownLines: n.OwnLines, names: make([]*tree.Var, len(f.Words)), unit: Unit{Words: f.Words}}
	parser.Parse(pass.Batches(), result, &b)
	if pass.TooDeep != source.NoPos {
		e := diag.Errorf(diag.Limit, "the program is nested more than %d deep", maxNesting)
		return nil, []*diag.Error{e.At(pass.TooDeep).WithHint("raise the limit with --max-nesting")}
	}
	if errors := merge(&pass, b.errors); len(errors) > 0 {
		return nil, errors
	}
	unit := b.unit
	unit.Warnings = pass.Warnings
	for _, warning := range b.unit.Warnings.Errors {
		unit.Warnings.Insert(warning)
	}
	return &unit, nil
}

// merge returns the errors of both passes, without those that probably just follow from an earlier one.
func merge(pass *layout.Pass, all diagnose.List) []*diag.Error {
	for _, e := range pass.Errors.Errors {
		all.Insert(e)
	}
	if pass.Unclosed != nil && (len(all.Errors) == 0 || all.Errors[0].Pos > pass.UnclosedAt) {
		pass.Blame()
		all.Insert(pass.Unclosed)
	}
	src := pass.File.Source
	return slices.CompactFunc(all.Errors, func(a, b *diag.Error) bool { return src.Line(a.Pos) == src.Line(b.Pos) })
}
