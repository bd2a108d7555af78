package ssa

// Scratch is storage for the side tables of one pass, which would otherwise keep the collector busy.
type Scratch struct {
	Counts Arena[int32]
	Marks  Arena[bool]
	Values Arena[*Value]
}

// Reset ends the life of all that s has handed out.
func (s *Scratch) Reset() { s.Counts.used, s.Marks.used, s.Values.used = 0, 0, 0 }

// An Arena is a bump allocator.
type Arena[T int32 | bool | *Value] struct {
	chunk []T
	used  int
}

// Make returns n zeros.
func (a *Arena[T]) Make(n int) []T {
	if a.used+n > len(a.chunk) {
		a.chunk, a.used = make([]T, max(4*n, min(2*len(a.chunk), 1<<18))), 0
	}
	made := a.chunk[a.used : a.used+n : a.used+n]
	a.used += n
	clear(made)
	return made
}

// Clone returns a copy of list.
func (a *Arena[T]) Clone(list []T) []T { return append(a.Make(len(list))[:0], list...) }
