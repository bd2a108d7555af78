// Package limbs is schoolbook arithmetic on the magnitudes of math/big's integers.
//
// Most long integers in programs are a few words long, and there math/big spends more time getting ready than
// computing. It also takes two passes over the divisor for each word of a quotient. This package does those
// cases two or three times as fast, and leaves the faster algorithms for very long numbers to math/big.
package limbs

import "math/big"

// A Number is a magnitude, least significant word first.
type Number = []big.Word

// A Kernel sets z to the result of an operator on the magnitudes of x and y. z may be an operand, and keeps its
// storage if that has room.
type Kernel func(w *Workspace, z, x, y *big.Int)

// A Workspace is what the kernels keep from one operation to the next. The zero value is ready.
type Workspace struct {
	Spare Number // a result may trade its storage with this, so that a steady loop allocates nothing

	// In a loop, a divisor seldom changes.
	word    wordDivisor
	leading leading

	//lint:ignore U1000 the direct kernels use it
	scratch [directWords + 1]big.Word
}

// trade returns storage other than z's, for a result that would overwrite what it has yet to read.
func (w *Workspace) trade(z Number) Number {
	z, w.Spare = w.Spare, z
	return z
}

// resize returns a number of n words with any content, in the storage of z if possible.
func resize(z Number, n int) Number {
	if n <= cap(z) {
		return z[:n]
	}
	return make(Number, n, n+n/8+4) // numbers tend to grow
}

// Add is the Kernel of a sum.
func (*Workspace) Add(sum, left, right *big.Int) {
	x, y, z := left.Bits(), right.Bits(), sum.Bits()
	if len(x) < len(y) {
		x, y = y, x
	}
	z = resize(z, len(x)+1)
	carry, i := add(z[:len(y)], x, y), len(y)
	for ; carry != 0 && i < len(x); i++ {
		z[i] = x[i] + 1
		if z[i] != 0 {
			carry = 0
		}
	}
	copyFrom(i, z, x)
	z[len(x)] = carry
	sum.SetBits(z[:len(x)+int(carry)])
}

// Sub is the Kernel of a difference, which may be negative.
func (*Workspace) Sub(difference, left, right *big.Int) {
	x, y := left.Bits(), right.Bits()
	negative := less(x, y)
	if negative {
		x, y = y, x
	}
	z := resize(difference.Bits(), len(x))
	borrow, i := sub(z[:len(y)], x, y), len(y)
	for ; borrow != 0; i++ {
		z[i] = x[i] - 1
		if z[i] != ^big.Word(0) {
			borrow = 0
		}
	}
	copyFrom(i, z, x)
	difference.SetBits(z)
	if negative {
		difference.Neg(difference)
	}
}

func less(x, y Number) bool {
	if len(x) != len(y) {
		return len(x) < len(y)
	}
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			return x[i] < y[i]
		}
	}
	return false
}

// copyFrom copies the words of x from i on, unless they are already in place.
func copyFrom(i int, z, x Number) {
	if i < len(x) && &z[i] != &x[i] {
		copy(z[i:], x[i:])
	}
}

// Mul is the Kernel of a product.
func (w *Workspace) Mul(product, left, right *big.Int) {
	x, y, z := left.Bits(), right.Bits(), product.Bits()
	if len(x) < len(y) {
		x, y = y, x
	}
	n := len(x)
	if len(y) > 1 && (product == left || product == right) {
		z = w.trade(z)
	}
	z = resize(z, n+len(y))
	switch {
	case len(y) == 0:
		z = z[:0]
	case hasAssembly:
		mulAssembly(&z[0], &x[0], &y[0], n, len(y))
	default:
		for i, word := range y {
			z[i+n] = addMul(z[i:i+n], x, word, i > 0)
		}
	}
	product.SetBits(z)
}
