package store

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// A Value is an intermediate result, with the phrase that gave it and so tells how to show it.
type Value struct {
	Int  num.Int
	From *phrase.Phrase
}

// Actions are the steps of a run that touch memory, input or output, or that can fail.
type Actions struct {
	Env     *runenv.Env
	Program *phrase.Program
	Find    func(*tree.Var) *runenv.Cell // the machine's way from a variable to its location

	calls  []*phrase.Phrase // those running, outermost first
	stacks int64            // the most bytes that the machine's stacks and frames have held
}

// Evaluate returns the value of an expression that has no operands and is not a Call.
func (a *Actions) Evaluate(p *phrase.Phrase) (num.Int, *diag.Error) {
	switch p.Kind {
	case phrase.Variable:
		cell := a.Find(p.Var)
		if !cell.Set && a.Program.Strict {
			return num.Int{}, runenv.UnsetError(p.Var.Name)
		}
		return cell.Value, nil
	case phrase.Input:
		return a.Env.Read(p.Type == tree.Bool)
	case phrase.Length, phrase.Reference:
		array := a.Find(p.Var).Array
		if array == nil {
			return num.Int{}, runenv.UndeclaredError(p.Var.Name)
		}
		return num.Of(int64(array.Len())), nil
	case phrase.Constant:
		return p.Value, nil
	}
	panic(phrase.Unknown(p.Kind))
}

// Apply returns the value of a Negate, a Not or an Element whose operand is x.
func (a *Actions) Apply(p *phrase.Phrase, x num.Int) (num.Int, *diag.Error) {
	switch p.Kind {
	case phrase.Negate:
		return a.Env.Apply(num.Sub, num.Int{}, x)
	case phrase.Not:
		return num.OfBool(x.IsZero()), nil
	case phrase.Element:
		array := a.Find(p.Var).Array
		i, err := runenv.CheckIndex(p.Var.Name, array, x)
		if err != nil {
			return num.Int{}, err
		}
		return array.Get(i), nil
	}
	panic(phrase.Unknown(p.Kind))
}

// Perform carries out an Assign, an Allocate, a Putc, an assertion or the first item of a Print, whose operand is x.
func (a *Actions) Perform(p *phrase.Phrase, x num.Int) *diag.Error {
	switch p.Kind {
	case phrase.Allocate:
		return a.allocate(p.Var, x)
	case phrase.Putc:
		return a.Env.WriteChar(x)
	case phrase.Print:
		return a.print(p, x)
	case phrase.Assert, phrase.Assume:
		if x.IsZero() {
			return runenv.AssertionError(p.Kind.String())
		}
		return nil
	case phrase.Assign:
		*a.Find(p.Var) = runenv.Cell{Set: true, Value: x}
		return nil
	}
	panic(phrase.Unknown(p.Kind))
}

// Declare sets v to 0, unless it is a top-level variable that is set.
func (a *Actions) Declare(v *tree.Var) {
	if cell := a.Find(v); !v.Global || !cell.Set {
		*cell = runenv.Cell{Set: true}
	}
}

// SetElement carries out v[index] := x.
func (a *Actions) SetElement(v *tree.Var, index, x num.Int) *diag.Error {
	array := a.Find(v).Array
	i, err := runenv.CheckIndex(v.Name, array, index)
	if err != nil {
		return err
	}
	return a.Env.SetElement(array, i, x)
}

func (a *Actions) allocate(v *tree.Var, size num.Int) *diag.Error {
	array, err := a.Env.NewArray(v.Name, size)
	if err != nil {
		return err
	}
	*a.Find(v) = runenv.Cell{Set: true, Array: array}
	if !v.Global {
		return nil
	}
	return a.Env.FillGiven(v.Name, array)
}

func (a *Actions) print(item *phrase.Phrase, x num.Int) (err *diag.Error) {
	if item.Spaced {
		err = a.Env.WriteText(" ")
	}
	switch {
	case err != nil:
	case item.X == nil:
		err = a.Env.WriteText(item.Text)
	case item.X.Type == tree.Bool:
		err = a.Env.WriteBool(!x.IsZero())
	default:
		err = a.Env.WriteInt(x)
	}
	if err == nil && item.Newline {
		err = a.Env.WriteText("\n")
	}
	return err
}
