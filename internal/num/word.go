package num

import (
	"math/big"
	"math/bits"
)

// A word is an int64 that holds a short integer, or a marker for a long one whose digits are kept beside it.
//
// The markers are chosen so that most tests on operands are unnecessary. A sum or difference that involves
// a marker is never short, except for a marker minus itself; and a marker compares with a short integer as
// the long integer does.
const (
	MinShort = -1 << 61
	MaxShort = 1<<61 - 1

	LongPositive = 1 << 62
	LongNegative = -7 << 60

	// Unset is the word in a variable that has no value. It is only ever copied and tested for.
	Unset = 1<<62 + 1
)

// IsShort reports whether word stands for itself.
func IsShort(word int64) bool { return word<<2>>2 == word }

// IsLong reports whether word is the marker of a long integer.
func IsLong(word int64) bool { return word == LongPositive || word == LongNegative }

// Marker returns the word for a long integer of the given sign.
func Marker(sign int) int64 {
	if sign < 0 {
		return LongNegative
	}
	return LongPositive
}

// WordOf returns n if it is short, and otherwise its marker.
func WordOf(n *big.Int) int64 {
	if len(n.Bits()) <= 64/bits.UintSize && n.IsInt64() && IsShort(n.Int64()) {
		return n.Int64()
	}
	return Marker(n.Sign())
}

// Short returns x, and whether it is short.
func (x Int) Short() (int64, bool) { return x.small, x.large == nil && IsShort(x.small) }
