// Package num is IMP's arithmetic: integers without bound, and arrays of them.
//
// The constant folder and every engine compute through this package, so they cannot disagree.
package num

import (
	"cmp"
	"math/big"
	"strconv"
)

// An Int is an immutable integer. The zero value is 0. Truth values are 0 and 1.
type Int struct {
	small int64
	large *big.Int // nil exactly when the value fits an int64
}

// Of returns n as an Int.
func Of(n int64) Int { return Int{small: n} }

// OfBool returns 1 for true and 0 for false.
func OfBool(b bool) Int {
	if b {
		return Int{small: 1}
	}
	return Int{}
}

// OfBig returns n as an Int. The caller must not change n afterwards.
func OfBig(n *big.Int) Int {
	if n.IsInt64() {
		return Int{small: n.Int64()}
	}
	return Int{large: n}
}

// Int64 returns x, and whether it fits.
func (x Int) Int64() (int64, bool) { return x.small, x.large == nil }

// Big returns x as a big.Int, which the caller must not change.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return x.large
	}
	return big.NewInt(x.small)
}

// IsZero reports whether x is 0, which as a condition is false.
func (x Int) IsZero() bool { return x.small == 0 && x.large == nil }

// Sign returns -1, 0 or +1.
func (x Int) Sign() int {
	if x.large != nil {
		return x.large.Sign()
	}
	return cmp.Compare(x.small, 0)
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) int {
	switch {
	case x.large == nil && y.large == nil:
		return cmp.Compare(x.small, y.small)
	case y.large == nil:
		return x.large.Sign()
	case x.large == nil:
		return -y.large.Sign()
	}
	return x.large.Cmp(y.large)
}

// Neg returns -x.
func (x Int) Neg() Int { return Sub.Apply(Int{}, x) }

// Bytes returns the storage that x holds beyond the Int itself.
func (x Int) Bytes() int64 { return BigBytes(x.large) }

// BigBytes returns the storage that n holds. n may be nil.
func BigBytes(n *big.Int) int64 {
	if n == nil {
		return 0
	}
	return BigOverhead + 8*int64(cap(n.Bits()))
}

// BigOverhead is what a long integer takes in bytes without its digits.
const BigOverhead = 48

// Append appends the decimal digits of x.
func (x Int) Append(text []byte) []byte {
	if x.large != nil {
		return x.large.Append(text, 10)
	}
	return strconv.AppendInt(text, x.small, 10)
}

func (x Int) String() string { return string(x.Append(nil)) }

// Brief is String for messages: a number too long to read is described by its size.
func (x Int) Brief() string {
	if x.large == nil || x.large.BitLen() <= 128 {
		return x.String()
	}
	return "a number of " + strconv.Itoa(x.large.BitLen()) + " bits"
}
