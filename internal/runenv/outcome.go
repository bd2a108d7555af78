package runenv

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/tree"
)

// An Outcome is how a run ended. After an error it has no memory and no result.
type Outcome struct {
	Memory   []Variable // sorted by name
	Result   *Value     // of a program that is an expression
	Steps    int64
	Compiled Compiled
	Err      *diag.Error
}

// A Variable is one entry of the final memory.
type Variable struct {
	Name string
	Value
}

// A Value is an integer, a truth value or an array.
type Value struct {
	Type  tree.Type
	Int   num.Int
	Array *num.Array
}
