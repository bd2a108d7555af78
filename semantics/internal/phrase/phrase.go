// Package phrase is the abstract syntax of the textbook machines, and prints it as the textbooks do.
//
// It restates the checked tree in the shape that inference rules expect: a sequence has two parts, a print
// has a first item and a rest, and a break knows its loop. All phrases have one Go type, so that a machine
// picks its rule with one dense switch and keeps its stacks in plain slices.
package phrase

import (
	"strconv"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Kind is a production of the abstract syntax.
type Kind uint8

const (
	Constant  Kind = iota // Value
	Variable              // Var
	Negate                // -X
	Not                   // ¬X
	Binary                // X Op Y
	Shortcut              // X and Y, X or Y
	Input                 // read()
	Element               // Var[X]
	Length                // len(Var)
	Reference             // the array Var, as an argument
	Call                  // Proc(Args)

	Skip
	Assign   // Var := X
	Store    // Var[X] := Y
	Sequence // X; Y
	Block    // begin X end, which frees Vars
	Declare  // int Var
	Allocate // int Var[X]
	If       // if X then Y else Z
	While    // while X do Y; Z follows Y, and is the loop itself or "step; loop"
	DoWhile  // do X while …, which goes on as the While Y
	For      // for Var := X to Y do Z; Op is Add, or Sub for downto
	Print    // print(X, …) or print("Text", …); Y is the Print of the other items, if any
	Putc     // putc(X)
	Assert   // assert X
	Assume   // assume X
	Invoke   // the Call X as a command
	Return   // return X
	Break    // leaves the loop X
	Continue // ends a round of the loop X
	Halt

	// Kinds is the number of kinds.
	Kinds
)

// IsCommand reports whether a phrase of this kind has no value.
func (k Kind) IsCommand() bool { return k >= Skip }

// Unknown is what a switch over kinds, or over a machine's own forms, panics with when it has no case for one.
func Unknown(k Kind) string { return "no rule for the kind of phrase " + strconv.Itoa(int(k)) }

// A Phrase is an expression or a command. Its Kind says which fields it uses.
type Phrase struct {
	Kind    Kind
	Op      num.Op
	Type    tree.Type // of an expression
	Pos     source.Pos
	X, Y, Z *Phrase
	Var     *tree.Var
	Value   num.Int
	*Detail
}

// Detail holds what only calls, blocks, loops and prints need.
type Detail struct {
	Proc    *Proc
	Args    []*Phrase
	Results []*tree.Var // that receive the result parameters

	Vars []*tree.Var

	Unfolded *Phrase // of a While: if X then (Y; Z) else skip

	Text    string
	Spaced  bool // a space comes before the item
	Newline bool // a line break comes after it
}

// A Proc is a procedure.
type Proc struct {
	Name   string
	Locals []*tree.Var // parameters first
	Body   *Phrase
}

// A Program is a tree.Program with its phrases.
type Program struct {
	*tree.Program
	Main *Phrase

	slabs [][]Phrase
}

// All yields every phrase of the program, in no useful order.
func (p *Program) All(yield func(*Phrase) bool) {
	for _, slab := range p.slabs {
		for i := range slab {
			if !yield(&slab[i]) {
				return
			}
		}
	}
}

// Literal returns a new Constant.
func Literal(x num.Int, typ tree.Type, pos source.Pos) *Phrase {
	return &Phrase{Kind: Constant, Type: typ, Pos: pos, Value: x}
}

// Operand returns the i'th of the parts that are always evaluated, in order, before p acts; or nil after the last.
func (p *Phrase) Operand(i int) *Phrase {
	switch p.Kind {
	case Call:
		if i < len(p.Args) {
			return p.Args[i]
		}
		return nil
	case Break, Continue, While, DoWhile:
		return nil
	case Binary, Store, For:
		if i == 1 {
			return p.Y
		}
	}
	if i == 0 {
		return p.X
	}
	return nil
}

// Start returns the position of the first command that p runs, inside any sequences and blocks.
func (p *Phrase) Start() source.Pos {
	for p.Kind == Sequence || p.Kind == Block || p.Kind == DoWhile {
		p = p.X
	}
	return p.Pos
}

// initializes reports whether a Sequence starts with the two halves of "int x := e", in which e sees an outer x.
func (p *Phrase) initializes() bool {
	second := p.Y
	if second.Kind == Sequence {
		second = second.X
	}
	return p.X.Kind == Declare && second.Kind == Assign && second.Pos == p.X.Pos
}

// Decides reports whether the left operand of a Shortcut settles its value.
func (p *Phrase) Decides(left num.Int) bool { return left.IsZero() == (p.Op == num.And) }

// InRange reports whether a For has a round in which its variable is i.
func (p *Phrase) InRange(i, bound num.Int) bool {
	if p.Op == num.Sub {
		return i.Cmp(bound) >= 0
	}
	return i.Cmp(bound) <= 0
}

// Successor returns the value that follows i in a For.
func (p *Phrase) Successor(i num.Int) num.Int { return p.Op.Apply(i, num.Of(1)) }

// Step returns the third part of a While that was written as a three-part for, or nil.
func (p *Phrase) Step() *Phrase {
	if p.Z == p {
		return nil
	}
	return p.Z.X
}

// Resumes reports whether next, pending after a body, is what starts another round of this loop.
func (p *Phrase) Resumes(next *Phrase) bool { return next == p || p.Kind == While && next == p.Z }
