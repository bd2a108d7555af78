package token

import (
	"hash/maphash"
	"math/rand/v2"
	"slices"
)

// symbols finds the words of a file. With a million of them the time goes to cache misses, of which this table
// takes fewer than a map: its entries are a third of the size, and growing it does not read the words again.
type symbols struct {
	seed    maphash.Seed
	factor  uint64        // odd and random, for short words
	entries []symbolEntry // a power of two, at most half full
}

type symbolEntry struct {
	hash uint32
	bits uint32 // of the word's tokens, or 0 if the entry is free
}

func newSymbols() *symbols {
	return &symbols{maphash.MakeSeed(), rand.Uint64() | 1, make([]symbolEntry, 32)}
}

// hash mixes a word that fits a machine word with two multiplications, which costs less than calling maphash.
func (s *symbols) hash(word string) uint32 {
	if len(word) > 8 {
		return uint32(maphash.String(s.seed, word))
	}
	var packed uint64
	for i := range len(word) {
		packed = packed<<8 | uint64(word[i])
	}
	packed *= s.factor
	return uint32((packed ^ packed>>32) * s.factor >> 32)
}

// find returns the bits of a word's token, after adding the word to f if it is new, or 0 if f is full.
func (s *symbols) find(f *File, word string) uint32 {
	hash := s.hash(word)
	mask := uint32(len(s.entries) - 1)
	i := hash & mask
	for ; s.entries[i].bits != 0; i = (i + 1) & mask {
		if entry := s.entries[i]; entry.hash == hash && f.Words[entry.bits>>symbolShift].Text == word {
			return entry.bits
		}
	}
	if len(f.Words) > MaxSymbols {
		return 0
	}
	bits := f.addWord(word)
	s.entries[i] = (symbolEntry{hash, bits})
	if 2*len(f.Words) > len(s.entries) {
		s.grow()
		f.Words = slices.Grow(f.Words, len(f.Words)) // append would take smaller steps, and leave more garbage
	}
	return bits
}

func (s *symbols) grow() {
	old := s.entries
	s.entries = make([]symbolEntry, 2*len(old))
	mask := uint32(len(s.entries) - 1)
	for _, entry := range old {
		if entry.bits != 0 {
			i := entry.hash & mask
			for s.entries[i].bits != 0 {
				i = (i + 1) & mask
			}
			s.entries[i] = entry
		}
	}
}
