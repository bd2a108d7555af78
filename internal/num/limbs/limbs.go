// Package limbs is schoolbook arithmetic on the magnitudes of math/big's integers.
//
// Most long integers in programs are a few words long, and there math/big spends more time getting ready than
// computing. It also takes two passes over the divisor for each word of a quotient. This package does those
// cases two or three times as fast, and leaves the faster algorithms for very long numbers to math/big.
//
// Operands have no leading zero words, but results may. A result goes into the storage of z if that has room,
// and z may be an operand unless a function says otherwise.
package limbs

import "math/big"

// A Number is a magnitude, least significant word first.
type Number = []big.Word

// resize returns a number of n words with any content, in the storage of z if possible.
func resize(z Number, n int) Number {
	if n <= cap(z) {
		return z[:n]
	}
	return make(Number, n, n+4) // numbers tend to grow
}

// Less reports whether x < y.
func Less(x, y Number) bool {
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

// Add returns x + y.
func Add(z, x, y Number) Number {
	if len(x) < len(y) {
		x, y = y, x
	}
	z = resize(z, len(x)+1)
	carry, i := add(z[:len(y)], x, y), len(y)
	for ; i < len(x) && carry != 0; i++ {
		z[i] = x[i] + 1
		if z[i] != 0 {
			carry = 0
		}
	}
	copyFrom(i, z, x)
	z[len(x)] = carry
	return z
}

// Sub returns x - y, which must not be negative.
func Sub(z, x, y Number) Number {
	z = resize(z, len(x))
	borrow, i := sub(z[:len(y)], x, y), len(y)
	for ; borrow != 0; i++ {
		z[i] = x[i] - 1
		if z[i] != ^big.Word(0) {
			borrow = 0
		}
	}
	copyFrom(i, z, x)
	return z
}

// copyFrom copies the words of x from i on, unless they are already in place.
func copyFrom(i int, z, x Number) {
	if i < len(x) && &z[i] != &x[i] {
		copy(z[i:], x[i:])
	}
}

// Mul returns x × y. Unless one of them is a single word, z must not be an operand.
func Mul(z, x, y Number) Number {
	if len(x) < len(y) {
		x, y = y, x
	}
	if len(y) == 0 {
		return z[:0]
	}
	n := len(x)
	z = resize(z, n+len(y))
	z[n] = mul(z[:n], x, y[0])
	for i := 1; i < len(y); i++ {
		z[i+n] = addMul(z[i:i+n], x, y[i])
	}
	return z
}
