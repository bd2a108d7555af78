package tree

import (
	"impvm/internal/num"
	"impvm/internal/source"
)

// An Expr is an expression. Its position is where a run-time error in that node is reported.
type Expr interface {
	Node
	Type() Type
}

type (
	// Literal is an integer or a truth value.
	Literal struct {
		Pos    source.Pos
		IsBool bool
		Value  num.Int
	}

	// Use is the value of a variable. It names an array only as the argument of a Call.
	Use struct {
		Pos source.Pos // of the name, even after SIMP's !
		Var *Var
	}

	// Negate is -X.
	Negate struct {
		Pos source.Pos
		X   Expr
	}

	// Not is true if X is 0.
	Not struct {
		Pos source.Pos
		X   Expr
	}

	// Binary evaluates X and then Y. The operands of And and Or have the type Bool.
	Binary struct {
		Pos  source.Pos // of the operator
		Op   num.Op
		X, Y Expr
	}

	// Shortcut is an And or an Or that evaluates Y only if X does not decide. Its operands may be integers.
	Shortcut struct {
		Pos  source.Pos // of the operator
		Op   num.Op
		X, Y Expr
	}

	// Input takes the next word of the input.
	Input struct {
		Pos    source.Pos // of the keyword
		IsBool bool
	}

	// Element is Array[Index].
	Element struct {
		Pos   source.Pos // of the [
		Array *Var
		Index Expr
	}

	// Length is len(Array).
	Length struct {
		Pos   source.Pos // of the array's name
		Array *Var
	}

	// Call evaluates Args from left to right and runs Proc. When that returns, it copies each result parameter in
	// turn to the next of Results.
	Call struct {
		Pos     source.Pos // of the name
		Proc    *Proc
		Args    []Expr // that of a result parameter is the Literal 0
		Results []*Var
	}
)

func (e *Literal) Position() source.Pos  { return e.Pos }
func (e *Use) Position() source.Pos      { return e.Pos }
func (e *Negate) Position() source.Pos   { return e.Pos }
func (e *Not) Position() source.Pos      { return e.Pos }
func (e *Binary) Position() source.Pos   { return e.Pos }
func (e *Shortcut) Position() source.Pos { return e.Pos }
func (e *Input) Position() source.Pos    { return e.Pos }
func (e *Element) Position() source.Pos  { return e.Pos }
func (e *Length) Position() source.Pos   { return e.Pos }
func (e *Call) Position() source.Pos     { return e.Pos }

func (e *Literal) Type() Type { return boolIf(e.IsBool) }
func (e *Use) Type() Type     { return e.Var.Type }
func (*Negate) Type() Type    { return Int }
func (*Not) Type() Type       { return Bool }
func (e *Binary) Type() Type  { return boolIf(!e.Op.IsArithmetic()) }
func (*Shortcut) Type() Type  { return Bool }
func (e *Input) Type() Type   { return boolIf(e.IsBool) }
func (*Element) Type() Type   { return Int }
func (*Length) Type() Type    { return Int }
func (*Call) Type() Type      { return Int }

func boolIf(isBool bool) Type {
	if isBool {
		return Bool
	}
	return Int
}

// LeftSpine follows left operands down from e. It appends each Binary and Shortcut on the way to spine,
// outermost first, and returns the operand at the bottom, which is evaluated first.
func LeftSpine(e Expr, spine []Expr) (first Expr, _ []Expr) {
	for {
		switch link := e.(type) {
		case *Binary:
			spine, e = append(spine, e), link.X
		case *Shortcut:
			spine, e = append(spine, e), link.X
		default:
			return e, spine
		}
	}
}
