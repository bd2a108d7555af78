package num

import "math/big"

// An Array of short integers costs 8 bytes an element and holds no pointers.
type Array struct {
	Words []int64
	Longs []*big.Int // the values behind markers in Words; nil until the first is stored
}

// Len returns the number of elements.
func (a *Array) Len() int { return len(a.Words) }

// Get returns element i.
func (a *Array) Get(i int) Int {
	if word := a.Words[i]; IsShort(word) {
		return Of(word)
	}
	return OfBig(a.Longs[i])
}

// Set changes element i.
func (a *Array) Set(i int, x Int) {
	if word, ok := x.Short(); ok {
		a.Words[i] = word
		return
	}
	if a.Longs == nil {
		a.Longs = make([]*big.Int, len(a.Words))
	}
	a.Words[i], a.Longs[i] = Marker(x.Sign()), x.Big()
}

// Bytes returns the storage that the array holds, after dropping long values that were overwritten.
func (a *Array) Bytes() int64 {
	total := 8 * int64(cap(a.Words)+cap(a.Longs))
	for i, long := range a.Longs {
		if IsShort(a.Words[i]) {
			a.Longs[i] = nil
		} else {
			total += BigBytes(long)
		}
	}
	return total
}
