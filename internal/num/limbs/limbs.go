// Package limbs is schoolbook arithmetic on the magnitudes of math/big's integers.
//
// Most long integers in programs are a few words long, and there math/big spends more time getting ready than
// computing. It also takes two passes over the divisor for each word of a quotient. This package does those
// cases two or three times as fast, and leaves the faster algorithms for very long numbers to math/big.
//
// Operands have no leading zero words, but results may. A result goes into the storage of z if that has room,
// and z may be an operand unless a function says otherwise.
package limbs

import (
	"math/big"
	"math/bits"
)

// A Number is a magnitude, least significant word first.
type Number = []big.Word

// resize returns a number of n words with any content, in the storage of z if possible.
func resize(z Number, n int) Number {
	if n <= cap(z) {
		return z[:n]
	}
	return make(Number, n, n+n/8+4) // numbers tend to grow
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
	var word, carry uint
	i := 0
	if len(y) > fewWords {
		carry, i = uint(add(z[:len(y)], x, y)), len(y)
	}
	for ; i < len(y); i++ {
		word, carry = bits.Add(uint(x[i]), uint(y[i]), carry)
		z[i] = big.Word(word)
	}
	for ; i < len(x) && (carry != 0 || len(x)-i <= fewWords); i++ {
		word, carry = bits.Add(uint(x[i]), carry, 0)
		z[i] = big.Word(word)
	}
	copyFrom(i, z, x)
	z[len(x)] = big.Word(carry)
	return z[:len(x)+int(carry)]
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
	switch {
	case n == 2 && len(y) == 2:
		mulTwoByTwo((*[4]big.Word)(z), uint(x[1]), uint(x[0]), uint(y[1]), uint(y[0]))
	case hasAssembly:
		mulAssembly(&z[0], &x[0], &y[0], n, len(y))
	default:
		for i, word := range y {
			z[i+n] = addMul(z[i:i+n], x, word, i > 0)
		}
	}
	return z
}

func mulTwoByTwo(z *[4]big.Word, x1, x0, y1, y0 uint) {
	carry, z0 := bits.Mul(x0, y0)
	upper, lower := mulAdd(x1, y0, 0, carry)
	carry, z1 := mulAdd(x0, y1, 0, lower)
	z3, z2 := mulAdd(x1, y1, 0, upper)
	z2, carry = bits.Add(z2, carry, 0)
	*z = [4]big.Word{big.Word(z0), big.Word(z1), big.Word(z2), big.Word(z3 + carry)}
}
