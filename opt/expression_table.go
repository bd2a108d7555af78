package opt

import (
	"math/bits"
	"sync"

	"impvm/internal/ssa"
)

// An expressionTable is value numbering's hash table, with chaining. A Go map cannot be emptied in proportion to its
// next use, and a new one for each pass costs about as much as the numbering.
type expressionTable struct {
	heads   []int32 // by hash: 1 + the index of the latest entry
	entries []tableEntry
}

type tableEntry struct {
	expression
	available
	next int32
}

var spareTables = sync.Pool{New: func() any { return new(expressionTable) }}

func newExpressionTable(f *ssa.Func) *expressionTable {
	t := spareTables.Get().(*expressionTable)
	t.heads = f.Scratch.Counts.Make(1 << bits.Len(uint(f.NumValues())))
	return t
}

func (t *expressionTable) release() {
	clear(t.entries)
	t.heads, t.entries = nil, t.entries[:0]
	spareTables.Put(t)
}

// lookUp returns e's entry, or nil, and the head of its chain.
func (t *expressionTable) lookUp(e expression) (*tableEntry, *int32) {
	const golden = 0x9e3779b97f4a7c15
	hash := (uint64(e.epoch)<<16 | uint64(e.op)<<8 | uint64(e.rel)) * golden
	for _, arg := range e.args {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(arg)) * golden
	}
	head := &t.heads[int(hash>>33)&(len(t.heads)-1)]
	for i := *head; i != 0; i = t.entries[i-1].next {
		if entry := &t.entries[i-1]; entry.expression == e {
			return entry, head
		}
	}
	return nil, head
}

func (t *expressionTable) get(e expression) available {
	if entry, _ := t.lookUp(e); entry != nil {
		return entry.available
	}
	return available{}
}

func (t *expressionTable) set(e expression, to available) {
	entry, head := t.lookUp(e)
	if entry != nil {
		entry.available = to
		return
	}
	t.entries = append(t.entries, tableEntry{e, to, *head})
	*head = int32(len(t.entries))
}
