package ssa

// Effects bounds what a call does outside its own frame.
type Effects struct {
	Reads, Writes GlobalSet
	Halts         bool // and so shows all of memory
	WritesArrays  bool
}

// Sees reports whether the call needs the current value of a top-level variable.
// One that it writes counts, since it may not write it every time.
func (e *Effects) Sees(global int32) bool {
	return e.Halts || e.Reads.Has(global) || e.Writes.Has(global)
}

// Include adds other's effects and reports whether any was new.
func (e *Effects) Include(other *Effects) bool {
	before := *e
	for i := range e.Reads {
		e.Reads[i] |= other.Reads[i]
		e.Writes[i] |= other.Writes[i]
	}
	e.Halts = e.Halts || other.Halts
	e.WritesArrays = e.WritesArrays || other.WritesArrays
	return *e != before
}

// A GlobalSet is a set of top-level variables. Its size is fixed, so that thousands of procedures cost
// linear space; beyond 512 variables it may report members that were never added.
type GlobalSet [8]uint64

// Add puts global in the set.
func (s *GlobalSet) Add(global int32) { s[global>>6&7] |= 1 << (global & 63) }

// Has reports whether global may be in the set.
func (s *GlobalSet) Has(global int32) bool { return s[global>>6&7]>>(global&63)&1 != 0 }
