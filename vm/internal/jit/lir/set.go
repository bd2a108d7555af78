package lir

import "math/bits"

// A set has a bit for each variable.
type set []uint64

func newSet(variables int) set { return make(set, (variables+63)/64) }

func (s set) has(v variable) bool { return int(v/64) < len(s) && s[v/64]&(1<<(v%64)) != 0 }
func (s set) add(v variable)      { s[v/64] |= 1 << (v % 64) }
func (s set) remove(v variable)   { s[v/64] &^= 1 << (v % 64) }

// with returns a set in which v is or is not a member. It leaves s as it is, so that can be shared.
func (s set) with(v variable, member bool) set {
	if s.has(v) == member {
		return s
	}
	changed := make(set, max(len(s), int(v/64)+1))
	copy(changed, s)
	changed[v/64] ^= 1 << (v % 64)
	return changed
}

// include adds the members of a set that is no longer than s, and reports whether any was new.
func (s set) include(other set) (grew bool) {
	for i, word := range other {
		grew = grew || word&^s[i] != 0
		s[i] |= word
	}
	return grew
}

// retain drops the members that another set of the same length lacks, and reports whether there were any.
func (s set) retain(other set) (shrank bool) {
	for i, word := range other {
		shrank = shrank || s[i]&^word != 0
		s[i] &= word
	}
	return shrank
}

// isWithin and meets compare sets of the same length.
func (s set) isWithin(other set) bool {
	for i, word := range s {
		if word&^other[i] != 0 {
			return false
		}
	}
	return true
}

func (s set) meets(other set) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

func (s set) all(yield func(variable) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(variable(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}
