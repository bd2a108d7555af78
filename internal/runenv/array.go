package runenv

import (
	"cmp"
	"math"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/sys/heap"
)

// maxArrayLength is beyond any machine, whatever the memory limit says.
const maxArrayLength = min(1<<36, math.MaxInt/8)

// ArrayLength checks the size in the declaration of the named array.
func ArrayLength(name string, size num.Int) (int, *diag.Error) {
	if size.Sign() < 0 {
		return 0, diag.Errorf(diag.Index, "the size of `%s` is negative: %s", name, size.Brief())
	}
	length, ok := size.Int64()
	if !ok || length > maxArrayLength {
		return 0, diag.Errorf(diag.Limit, "the size of `%s` is beyond any memory limit: %s", name, size.Brief())
	}
	return int(length), nil
}

// NewArray returns the named array of size zeros.
func (env *Env) NewArray(name string, size num.Int) (*num.Array, *diag.Error) {
	length, err := ArrayLength(name, size)
	if err == nil {
		err = cmp.Or(env.Reserve(8*int64(length)), env.Cancelled()) // clearing arrays makes polls rare
	}
	if err != nil {
		return nil, err
	}
	return &num.Array{Words: heap.Words(length)}, nil
}

// FillGiven gives a top-level array that was just declared as many of its given elements as it has room for.
// Long elements share their digits with the given ones.
func (env *Env) FillGiven(name string, array *num.Array) *diag.Error {
	given := env.GivenArrays[name]
	for i := 0; given != nil && i < min(given.Len(), array.Len()); i++ {
		if err := env.SetElement(array, i, given.Get(i)); err != nil {
			return err
		}
	}
	return nil
}

// CheckIndex returns index if the named array has such an element. The array is nil before its declaration.
func CheckIndex(name string, array *num.Array, index num.Int) (int, *diag.Error) {
	if array == nil {
		return 0, UndeclaredError(name)
	}
	if i, ok := index.Int64(); ok && uint64(i) < uint64(array.Len()) {
		return int(i), nil
	}
	return 0, diag.Errorf(diag.Index, "the index is %s, but `%s` has length %d", index.Brief(), name, array.Len())
}

// SetElement changes element i of array, within the memory limit.
func (env *Env) SetElement(array *num.Array, i int, x num.Int) *diag.Error {
	if _, short := x.Short(); !short {
		if err := env.ReserveLongElement(array, i); err != nil {
			return err
		}
	}
	array.Set(i, x)
	return nil
}

// ReserveLongElement asks for what it costs, digits aside, to store a long integer in element i.
func (env *Env) ReserveLongElement(array *num.Array, i int) *diag.Error {
	switch {
	case array.Longs == nil:
		return env.Reserve(8*int64(array.Len()) + num.BigOverhead + 8)
	case array.Longs[i] == nil:
		return env.Reserve(num.BigOverhead + 8)
	}
	return nil
}

// UndeclaredError is the error for indexing, measuring or passing a top-level array too early.
func UndeclaredError(name string) *diag.Error {
	return diag.Errorf(diag.Index, "the array `%s` is used before its declaration has run", name)
}
