package num

import "math/big"

// An Array of short integers costs 8 bytes an element and holds no pointers.
type Array struct {
	Words []int64
	Longs []*Long // the values behind markers in Words; nil until the first is stored
}

// A Long is the integer behind a marker.
type Long struct {
	big.Int
	Holders int // the slots and elements that share it, if the engine changes integers in place
}

// SlackWords is the storage that a Long in an element may have beyond twice its length.
const SlackWords = 8

// IsOversized reports whether x has more storage than that.
func (x *Long) IsOversized() bool { return cap(x.Bits()) > 2*len(x.Bits())+SlackWords }

// Len returns the number of elements.
func (a *Array) Len() int { return len(a.Words) }

// Get returns element i.
func (a *Array) Get(i int) Int {
	if word := a.Words[i]; IsShort(word) {
		return Of(word)
	}
	return OfBig(&a.Longs[i].Int)
}

// Set changes element i.
func (a *Array) Set(i int, x Int) {
	if word, ok := x.Short(); ok {
		a.Words[i] = word
		return
	}
	if a.Longs == nil {
		a.Longs = make([]*Long, len(a.Words))
	}
	a.Words[i], a.Longs[i] = Marker(x.Sign()), &Long{Int: *x.Big()}
}

// Bytes returns the storage that the array holds, after dropping long values that were overwritten.
func (a *Array) Bytes() int64 {
	total := 8 * int64(cap(a.Words)+cap(a.Longs))
	for i, long := range a.Longs {
		if IsShort(a.Words[i]) {
			a.Longs[i] = nil
		} else {
			total += BigBytes(&long.Int)
		}
	}
	return total
}
