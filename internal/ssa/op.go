package ssa

import "impvm/internal/num"

// An Op is what a Value does. In the comments x, y, p and q are its arguments.
type Op uint8

const (
	Const Op = iota // an integer; it belongs to no block
	Unset           // the content of a variable that has none; it belongs to no block
	Param           // parameter number Aux, as passed
	Phi             // the argument that matches the predecessor
	Copy            // x
	Take            // x, which is not read again; only in bytecode

	Load    // variable Aux, perhaps Unset
	Store   // variable Aux = x
	OrZero  // x, or 0 if it is Unset
	Require // x; fails if it is Unset

	Add
	Sub
	Mul
	Div
	Rem
	And     // of truth values
	Or      // of truth values
	Shift   // x / 2^y, rounded down; y is a constant
	Mask    // x modulo y+1, never negative; y+1 is a constant power of two
	Compare // x Rel y, as 1 or 0
	Select  // p if x Rel y, otherwise q

	// An array is an integer handle. Top-level arrays have constant handles and the rest form a stack.

	NewArray     // the handle of a new local array of size x
	Release      // frees local array x and all later ones
	DeclareArray // gives top-level array x the size y
	RequireArray // fails if top-level array x is not yet declared
	Length       // len(x)
	Element      // x[y]
	SetElement   // x[y] = p

	Call // the result of procedure Aux on the arguments
	Read
	ReadBool
	Print
	PrintBool
	PrintText // writes string Aux
	Putc
	Fail // a false assertion, whose keyword is string Aux

	Jump   // to the only successor
	Branch // to the first successor if x Rel y, otherwise to the second
	Switch // to case x-y of a jump table; only in bytecode
	Goto   // to the piece with the label Aux; unless Word is 0, to its loop of that number
	Enter  // compiles a piece and goes there; only in the bytecode of a run
	Return // x
	Halt

	NumOps = int(iota)
)

// A Trait is a set of properties of an Op.
type Trait uint16

const (
	HasResult   Trait = 1 << iota // that other values may use
	Pure                          // the result depends on the arguments alone
	HasEffect                     // must run where it stands, even if its result is unused
	Commutative                   // x and y may change places
	Compares                      // uses Rel
	Grows                         // may give a long result from short arguments
	Named                         // Aux is a string: a text to print, or a name for error messages
	Terminator                    // ends a block

	pure = HasResult | Pure
)

// Variadic is the Arity of Phi and Call.
const Variadic = -1

var ops = [NumOps]struct {
	name   string
	arity  int
	traits Trait
}{
	Const:        {"const", 0, pure},
	Unset:        {"unset", 0, pure},
	Param:        {"param", 0, HasResult},
	Phi:          {"phi", Variadic, HasResult},
	Copy:         {"copy", 1, pure},
	Take:         {"take", 1, HasResult},
	Load:         {"load", 0, HasResult},
	Store:        {"store", 1, HasEffect},
	OrZero:       {"orzero", 1, pure},
	Require:      {"require", 1, pure | Named},
	Add:          {"add", 2, pure | Commutative | Grows},
	Sub:          {"sub", 2, pure | Grows},
	Mul:          {"mul", 2, pure | Commutative | Grows},
	Div:          {"div", 2, pure},
	Rem:          {"rem", 2, pure},
	And:          {"and", 2, pure | Commutative},
	Or:           {"or", 2, pure | Commutative},
	Shift:        {"shift", 2, pure},
	Mask:         {"mask", 2, pure},
	Compare:      {"compare", 2, pure | Compares},
	Select:       {"select", 4, pure | Compares},
	NewArray:     {"newarray", 1, HasResult | HasEffect | Named},
	Release:      {"release", 1, HasEffect},
	DeclareArray: {"declarearray", 2, HasEffect | Named},
	RequireArray: {"requirearray", 1, HasEffect | Named},
	Length:       {"length", 1, HasResult},
	Element:      {"element", 2, HasResult | Named},
	SetElement:   {"setelement", 3, HasEffect | Named},
	Call:         {"call", Variadic, HasResult | HasEffect},
	Read:         {"read", 0, HasResult | HasEffect},
	ReadBool:     {"readbool", 0, HasResult | HasEffect},
	Print:        {"print", 1, HasEffect},
	PrintBool:    {"printbool", 1, HasEffect},
	PrintText:    {"printtext", 0, HasEffect | Named},
	Putc:         {"putc", 1, HasEffect},
	Fail:         {"fail", 0, HasEffect | Named},
	Jump:         {"jump", 0, Terminator},
	Branch:       {"branch", 2, Terminator | Compares},
	Switch:       {"switch", 2, Terminator},
	Goto:         {"goto", 0, Terminator},
	Enter:        {"enter", 0, HasEffect | Terminator},
	Return:       {"return", 1, Terminator},
	Halt:         {"halt", 0, Terminator},
}

func (op Op) String() string { return ops[op].name }

// Arity returns the number of arguments, or Variadic.
func (op Op) Arity() int { return ops[op].arity }

// Has reports whether op has any of the traits.
func (op Op) Has(traits Trait) bool { return ops[op].traits&traits != 0 }

var operators = [NumOps]num.Op{Add: num.Add, Sub: num.Sub, Mul: num.Mul, Div: num.Div, Rem: num.Rem, And: num.And, Or: num.Or}

var opsByOperator = [...]Op{
	num.Add: Add, num.Sub: Sub, num.Mul: Mul, num.Div: Div, num.Rem: Rem, num.And: And, num.Or: Or,
	num.Equal: Compare, num.NotEqual: Compare, num.Less: Compare, num.LessEqual: Compare, num.Greater: Compare, num.GreaterEqual: Compare,
}

// IsArithmetic reports whether op is one of + - * / and %.
func (op Op) IsArithmetic() bool { return Add <= op && op <= Rem }

// Operator returns the arithmetic behind Add, Sub, Mul, Div, Rem, And or Or.
func (op Op) Operator() num.Op {
	if OpOf(operators[op]) != op {
		panic("ssa: no operator computes " + op.String())
	}
	return operators[op]
}

// OpOf returns the Op that computes an operator.
func OpOf(operator num.Op) Op { return opsByOperator[operator] }
