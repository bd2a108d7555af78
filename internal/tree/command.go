package tree

import "impvm/internal/source"

// A Cmd is a command.
type Cmd interface {
	Node
	command()
}

type (
	// Skip does nothing.
	Skip struct{ Pos source.Pos }

	// Assign is Var := Value, and also read(Var), whose Value is an Input.
	Assign struct {
		Pos   source.Pos // of the name
		Var   *Var
		Value Expr
	}

	// Store is Array[Index] := Value. The order is Index, Value, the bounds check.
	Store struct {
		Pos          source.Pos // of the [
		Array        *Var
		Index, Value Expr
	}

	// Seq is two or more commands, read as C1; (C2; …). A bracketed sequence inside it is a Seq of its own.
	Seq struct{ Cmds []Cmd }

	// Block is a scope that declares something. The Declare of each of Vars is Body or an element of that Seq.
	Block struct {
		Pos  source.Pos
		Vars []*Var
		Body Cmd
	}

	// Declare sets a local to 0, sets a top-level variable to 0 unless it is set, or makes a new array.
	Declare struct {
		Pos  source.Pos // of an array's [, otherwise of the name
		Var  *Var
		Size Expr // nil unless Var is an array
	}

	// If chooses. A missing else is a Skip.
	If struct {
		Pos        source.Pos
		Cond       Expr
		Then, Else Cmd
	}

	// While tests before each round. The three-part for is its first part followed by a While with a Step.
	While struct {
		Pos  source.Pos
		Cond Expr
		Body Cmd
		Step Cmd // runs after Body and on Continue; nil in a plain while
	}

	// DoWhile tests after each round. "repeat C until b" has the Cond "not b".
	DoWhile struct {
		Pos  source.Pos
		Body Cmd
		Cond Expr
	}

	// For evaluates From and then To, once, and counts Var from one to the other. Var is in no Block.
	For struct {
		Pos      source.Pos
		Down     bool
		Var      *Var
		From, To Expr
		Body     Cmd
	}

	// Print evaluates and writes its items one by one.
	Print struct {
		Pos     source.Pos
		Newline bool // then it ends the line
		Items   []Item
	}

	// Putc writes one code point.
	Putc struct {
		Pos   source.Pos
		Value Expr
	}

	// Assert is a run-time error unless Cond holds. An assumption differs only in the kind of that error.
	Assert struct {
		Pos     source.Pos
		Assumed bool
		Cond    Expr
	}

	// Invoke calls a procedure and drops its result.
	Invoke struct{ Call *Call }

	// Return leaves a procedure.
	Return struct {
		Pos   source.Pos
		Value Expr // nil gives 0
	}

	// Break leaves the innermost loop.
	Break struct{ Pos source.Pos }

	// Continue ends the round of the innermost loop.
	Continue struct{ Pos source.Pos }

	// Halt ends the program normally.
	Halt struct{ Pos source.Pos }
)

// An Item is one argument of a Print.
type Item struct {
	Text   string // written if Value is nil
	Value  Expr   // written as true or false if its type is Bool
	Spaced bool   // a space comes first, once Value has been evaluated
}

func (c *Skip) Position() source.Pos     { return c.Pos }
func (c *Assign) Position() source.Pos   { return c.Pos }
func (c *Store) Position() source.Pos    { return c.Pos }
func (c *Block) Position() source.Pos    { return c.Pos }
func (c *Declare) Position() source.Pos  { return c.Pos }
func (c *If) Position() source.Pos       { return c.Pos }
func (c *While) Position() source.Pos    { return c.Pos }
func (c *DoWhile) Position() source.Pos  { return c.Pos }
func (c *For) Position() source.Pos      { return c.Pos }
func (c *Print) Position() source.Pos    { return c.Pos }
func (c *Putc) Position() source.Pos     { return c.Pos }
func (c *Assert) Position() source.Pos   { return c.Pos }
func (c *Return) Position() source.Pos   { return c.Pos }
func (c *Break) Position() source.Pos    { return c.Pos }
func (c *Continue) Position() source.Pos { return c.Pos }
func (c *Halt) Position() source.Pos     { return c.Pos }
func (c *Seq) Position() source.Pos      { return c.Cmds[0].Position() }
func (c *Invoke) Position() source.Pos   { return c.Call.Pos }

func (*Skip) command()     {}
func (*Assign) command()   {}
func (*Store) command()    {}
func (*Seq) command()      {}
func (*Block) command()    {}
func (*Declare) command()  {}
func (*If) command()       {}
func (*While) command()    {}
func (*DoWhile) command()  {}
func (*For) command()      {}
func (*Print) command()    {}
func (*Putc) command()     {}
func (*Assert) command()   {}
func (*Invoke) command()   {}
func (*Return) command()   {}
func (*Break) command()    {}
func (*Continue) command() {}
func (*Halt) command()     {}

// Keyword returns "assert" or "assume".
func (c *Assert) Keyword() string {
	if c.Assumed {
		return "assume"
	}
	return "assert"
}
