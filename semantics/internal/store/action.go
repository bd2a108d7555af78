package store

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/run"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// A Value is an intermediate result, with the phrase that gave it and so tells how to show it.
type Value struct {
	Int  num.Int
	From *phrase.Phrase
}

// Evaluate returns the value of an expression that has no operands and is not a Call.
func (s *Store) Evaluate(p *phrase.Phrase) (num.Int, *diag.Error) {
	switch p.Kind {
	case phrase.Variable:
		x, ok := s.Load(p.Var)
		if !ok {
			return x, run.UnsetError(p.Var.Name)
		}
		return x, nil
	case phrase.Input:
		return s.Env.Read(p.Type == tree.Bool)
	case phrase.Length, phrase.Reference:
		array := s.Cell(p.Var).Array
		if array == nil {
			return num.Int{}, run.UndeclaredError(p.Var.Name)
		}
		return num.Of(int64(array.Len())), nil
	}
	return p.Value, nil
}

// Apply returns the value of a Negate, a Not or an Element whose operand is x.
func (s *Store) Apply(p *phrase.Phrase, x num.Int) (num.Int, *diag.Error) {
	switch p.Kind {
	case phrase.Negate:
		return s.Env.Apply(num.Sub, num.Int{}, x)
	case phrase.Not:
		return num.OfBool(x.IsZero()), nil
	}
	array := s.Cell(p.Var).Array
	i, err := run.CheckIndex(p.Var.Name, array, x)
	if err != nil {
		return num.Int{}, err
	}
	return array.Get(i), nil
}

// Perform carries out an Assign, an Allocate, a Putc or the first item of a Print, whose operand is x.
func (s *Store) Perform(p *phrase.Phrase, x num.Int) *diag.Error {
	switch p.Kind {
	case phrase.Allocate:
		return s.allocate(p.Var, x)
	case phrase.Putc:
		return s.Env.WriteChar(x)
	case phrase.Print:
		return s.print(p, x)
	}
	s.Assign(p.Var, x)
	return nil
}

// SetElement carries out v[index] := x.
func (s *Store) SetElement(v *tree.Var, index, x num.Int) *diag.Error {
	array := s.Cell(v).Array
	i, err := run.CheckIndex(v.Name, array, index)
	if err != nil {
		return err
	}
	return s.Env.SetElement(array, i, x)
}

func (s *Store) allocate(v *tree.Var, size num.Int) *diag.Error {
	array, err := s.Env.NewArray(v.Name, size)
	if err == nil {
		*s.Cell(v) = run.Cell{Set: true, Array: array}
	}
	return err
}

func (s *Store) print(item *phrase.Phrase, x num.Int) (err *diag.Error) {
	if item.Spaced {
		err = s.Env.WriteText(" ")
	}
	switch {
	case err != nil:
	case item.X == nil:
		err = s.Env.WriteText(item.Text)
	case item.X.Type == tree.Bool:
		err = s.Env.WriteBool(!x.IsZero())
	default:
		err = s.Env.WriteInt(x)
	}
	if err == nil && item.Newline {
		err = s.Env.WriteText("\n")
	}
	return err
}
