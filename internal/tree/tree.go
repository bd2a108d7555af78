// Package tree is the checked syntax tree: what the front end makes, and all that later stages know of a program.
//
// It has one node for each meaning, not for each spelling. Names are resolved and types are checked. A truth
// value is the integer 0 or 1 and a condition holds unless it is 0, so conversions need no nodes. A tree is
// never changed once the front end returns it.
//
// The nesting limit bounds the depth of a tree, except along two kinds of flat chain: the left operands of
// Binary and Shortcut, and an If that is the Else of an If. Code that walks a tree uses Walk, or follows those
// in a loop; see LeftSpine. A switch over nodes ends by panicking with Unknown, so none is skipped in silence.
package tree

import "impvm/internal/source"

// A Program is a whole checked source file.
type Program struct {
	Source    *source.File
	Body      Cmd    // Skip in a program that is one expression
	Result    Expr   // that expression, evaluated after Body; otherwise nil
	Globals   []*Var // the top-level variables, by Index
	Locals    []*Var // the variables of blocks and for loops outside procedures, by Index
	Procs     []*Proc
	Strict    bool // reading an unset variable is an error
	HasOutput bool // there is a Print or a Putc somewhere

	Endless []source.Span // the loops that drew a warning that they never end
}

// A Type is the type of a variable or an expression.
type Type uint8

const (
	Int Type = iota
	Bool
	Array
)

func (t Type) String() string { return [...]string{"int", "bool", "array"}[t] }

// A Var is a variable. Every mention of it points to the same Var.
type Var struct {
	Name     string
	Pos      source.Pos // its declaration, or else its first mention
	Index    int32      // in Program.Globals, or in the Locals of its procedure or program; never shared
	Type     Type
	Global   bool
	Declared bool // by a declaration, as a parameter or by a for loop; a local that is not starts unset
	Result   bool // a parameter that is copied to a variable of the caller's on return
}

// A Proc is a procedure. It gives 0 unless a Return says otherwise.
type Proc struct {
	Name   string
	Pos    source.Pos
	Index  int32  // in Program.Procs
	Params []*Var // a prefix of Locals
	Locals []*Var // by Index
	Body   Cmd
}
