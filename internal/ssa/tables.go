package ssa

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/source"
)

// Tables hold what values refer to by index. Each function has its own, so that functions can be compiled in any
// order and on any goroutine, and the linker merges them.
type Tables struct {
	Strings []string
	Longs   []num.Int
	Inlined []InlinedSite

	stringIndex map[string]int32
	longIndex   map[string]int32
}

// Intern returns the index of text in t.Strings.
func (t *Tables) Intern(text string) int32 {
	if last := len(t.Strings) - 1; last >= 0 && t.Strings[last] == text {
		return int32(last)
	}
	index, isNew := intern(&t.stringIndex, text)
	if isNew {
		t.Strings = append(t.Strings, text)
	}
	return index
}

// InternLong returns the index of n in t.Longs.
func (t *Tables) InternLong(n num.Int) int32 {
	index, isNew := intern(&t.longIndex, n.Big().Text(16))
	if isNew {
		t.Longs = append(t.Longs, n)
	}
	return index
}

func intern(indices *map[string]int32, key string) (index int32, isNew bool) {
	if index, ok := (*indices)[key]; ok {
		return index, false
	}
	if *indices == nil {
		*indices = map[string]int32{}
	}
	index = int32(len(*indices))
	(*indices)[key] = index
	return index, true
}

// Clone returns a copy to which nothing may be added.
func (t *Tables) Clone() Tables {
	return Tables{Strings: slices.Clone(t.Strings), Longs: slices.Clone(t.Longs), Inlined: slices.Clone(t.Inlined)}
}

// emptied returns tables with nothing in them, in the storage of t.
func (t *Tables) emptied() Tables {
	clear(t.stringIndex)
	return Tables{Strings: t.Strings[:0], Inlined: t.Inlined[:0], stringIndex: t.stringIndex}
}

// A Site is where a value comes from: a source.Pos, or the complement of an index in Tables.Inlined.
type Site int32

// An InlinedSite is a position in a procedure whose body was copied to a call.
type InlinedSite struct {
	Pos  source.Pos
	Proc int32 // the procedure that holds Pos
	Call Site
}

// Inline returns the site of the copy of pos, in proc, that replaces call.
func (t *Tables) Inline(pos source.Pos, proc *Proc, call Site) Site {
	site := InlinedSite{pos, proc.Index, call}
	if last := len(t.Inlined) - 1; last < 0 || t.Inlined[last] != site {
		t.Inlined = append(t.Inlined, site)
	}
	return ^Site(len(t.Inlined) - 1)
}

// Position returns the place in the source that site was copied from.
func (t *Tables) Position(site Site) source.Pos {
	if site < 0 {
		return t.Inlined[^site].Pos
	}
	return source.Pos(site)
}

// InlineDepth returns the number of inlined calls around site.
func (t *Tables) InlineDepth(site Site) int {
	depth := 0
	for ; site < 0; site = t.Inlined[^site].Call {
		depth++
	}
	return depth
}
