package limbs

import (
	"math/big"
	"math/bits"
)

// The inner loops. Each fills z from as many words of its operands, and returns what is carried out of the top.

const (
	fewWords    = 3  // up to here, a loop in Go beats a call of assembly
	manyWords   = 48 // from here, vectors beat single words
	vectorWords = 8
)

// Suits reports whether this package is faster than math/big on numbers of that many words. Beyond a few, that
// takes loops in assembly.
func Suits(words int) bool { return hasAssembly || words <= 2*fewWords }

// add sets z to x + y.
func add(z, x, y Number) big.Word {
	x, y = x[:len(z)], y[:len(z)]
	switch {
	case len(z) >= manyWords && hasVectors:
		odd := len(z) % vectorWords
		return addVectors(&z[odd], &x[odd], &y[odd], len(z)-odd, add(z[:odd], x, y))
	case len(z) > fewWords && hasAssembly:
		return addAssembly(&z[0], &x[0], &y[0], len(z))
	}
	var word, carry uint
	for i := range z {
		word, carry = bits.Add(uint(x[i]), uint(y[i]), carry)
		z[i] = big.Word(word)
	}
	return big.Word(carry)
}

// sub sets z to x - y.
func sub(z, x, y Number) big.Word {
	x, y = x[:len(z)], y[:len(z)]
	switch {
	case len(z) >= manyWords && hasVectors:
		odd := len(z) % vectorWords
		return subVectors(&z[odd], &x[odd], &y[odd], len(z)-odd, sub(z[:odd], x, y))
	case len(z) > fewWords && hasAssembly:
		return subAssembly(&z[0], &x[0], &y[0], len(z))
	}
	var word, borrow uint
	for i := range z {
		word, borrow = bits.Sub(uint(x[i]), uint(y[i]), borrow)
		z[i] = big.Word(word)
	}
	return big.Word(borrow)
}

// addMul sets z to x × y, plus z if accumulate is set.
func addMul(z, x Number, y big.Word, accumulate bool) big.Word {
	var carry, word uint
	for i := range z {
		high, low := mulAdd(uint(x[i]), uint(y), 0, carry)
		if accumulate {
			word = uint(z[i])
		}
		low, more := bits.Add(word, low, 0)
		z[i], carry = big.Word(low), high+more
	}
	return big.Word(carry)
}

// subMul sets z to from - x × y.
func subMul(z, from, x Number, y big.Word) big.Word {
	from, x = from[:len(z)], x[:len(z)]
	if len(z) > fewWords && hasAssembly {
		return subMulAssembly(&z[0], &x[0], y, len(z), &from[0])
	}
	var borrow uint
	for i := range z {
		high, low := mulAdd(uint(x[i]), uint(y), 0, borrow)
		word, more := bits.Sub(uint(from[i]), low, 0)
		z[i], borrow = big.Word(word), high+more
	}
	return big.Word(borrow)
}

// mulAdd returns x × y plus the two-word number high, low.
func mulAdd(x, y, high, low uint) (uint, uint) {
	h, l := bits.Mul(x, y)
	l, carry := bits.Add(l, low, 0)
	h, _ = bits.Add(h, high, carry)
	return h, l
}
