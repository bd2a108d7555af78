package limbs

import (
	"math/big"
	"math/bits"
	"slices"
)

// A divisor is a word with its top bit set. It divides by multiplying, after Möller and Granlund.
type divisor struct{ word, reciprocal uint }

func newDivisor(word uint) divisor {
	reciprocal, _ := bits.Div(^word, ^uint(0), word)
	return divisor{word, reciprocal}
}

// divide is bits.Div.
func (d divisor) divide(high, low uint) (quotient, remainder uint) {
	quotient, fraction := bits.Mul(d.reciprocal, high)
	fraction, carry := bits.Add(fraction, low, 0)
	quotient, _ = bits.Add(quotient, high+1, carry)
	remainder = low - quotient*d.word
	_, borrow := bits.Sub(fraction, remainder, 0)
	quotient, remainder = quotient-borrow, remainder+d.word&-borrow
	if remainder >= d.word {
		return quotient + 1, remainder - d.word
	}
	return quotient, remainder
}

// mulAdd returns x × y plus the two-word number high, low.
func mulAdd(x, y, high, low uint) (uint, uint) {
	h, l := bits.Mul(x, y)
	l, carry := bits.Add(l, low, 0)
	h, _ = bits.Add(h, high, carry)
	return h, l
}

// join returns the high word of two that are shifted left by less than a word.
func join(high, low big.Word, shift uint) uint {
	const last = bits.UintSize - 1
	return uint(high<<(shift&last) | low>>1>>(^shift&last))
}

// shiftedWord returns word i of x << shift.
func shiftedWord(x Number, i int, shift uint) uint {
	var high, low big.Word
	if uint(i) < uint(len(x)) {
		high = x[i]
	}
	if uint(i-1) < uint(len(x)) {
		low = x[i-1]
	}
	return join(high, low, shift)
}

// RemWord returns x % d. It folds four words a round into a sum with the same remainder, and divides only that.
func RemWord(x Number, d uint) uint {
	var high, low uint
	if len(x) > 12 && bits.LeadingZeros(d) >= 3 {
		weight := [6]uint{1} // of each word, modulo d
		for i := 1; i < len(weight); i++ {
			weight[i] = bits.Rem(weight[i-1], 0, d)
		}
		for ; len(x) >= 4; x = x[:len(x)-4] {
			next := x[len(x)-4:]
			h, l := mulAdd(uint(next[1]), weight[1], 0, uint(next[0]))
			h, l = mulAdd(uint(next[2]), weight[2], h, l)
			h, l = mulAdd(uint(next[3]), weight[3], h, l)
			h, l = mulAdd(low, weight[4], h, l)
			high, low = mulAdd(high, weight[5], h, l)
		}
		low = bits.Rem(high, low, d)
	}
	for _, word := range slices.Backward(x) {
		_, low = bits.Div(low, uint(word), d)
	}
	return low
}

// QuoWord returns x / d.
func QuoWord(z, x Number, d uint) Number {
	z = resize(z, len(x))
	shift := uint(bits.LeadingZeros(d))
	by := newDivisor(d << shift)
	quotient, remainder := uint(0), shiftedWord(x, len(x), shift)
	for i := len(x) - 1; i >= 0; i-- {
		quotient, remainder = by.divide(remainder, shiftedWord(x, i, shift))
		z[i] = big.Word(quotient)
	}
	return z
}

// SmallQuo finds x / y from their leading bits, if it is one word. The other bits cannot change it unless the
// division comes out nearly even. x must be at least as long as y.
func SmallQuo(x, y Number) (quotient uint, sure bool) {
	top, shift := len(y)-1, uint(bits.LeadingZeros(uint(y[len(y)-1])))
	high, divisor := shiftedWord(x, top+1, shift), shiftedWord(y, top, shift)
	if len(x) > len(y)+1 || shiftedWord(x, top+2, shift) != 0 || high >= divisor {
		return 0, false
	}
	quotient, remainder := bits.Div(high, shiftedWord(x, top, shift), divisor)
	return quotient, remainder >= quotient
}

// RemQuo returns x % y in as many words as y has, followed by x / y. y must have at least two words, and x as many;
// z must not be y. This is Knuth's algorithm D, except that only the leading words are ever normalized.
func RemQuo(z, x, y Number) Number {
	n := len(y)
	z = resize(z, len(x)+1)
	copyFrom(0, z, x)
	z[len(x)] = 0
	shift := uint(bits.LeadingZeros(uint(y[n-1])))
	first, second := newDivisor(shiftedWord(y, n-1, shift)), shiftedWord(y, n-2, shift)
	i := len(x) - n
	if x[len(x)-1] < y[n-1] { // the first word of the quotient is 0
		i--
	}
	for ; i >= 0; i-- {
		window := z[i : i+n+1]
		top := window[n-2 : n+1]
		high, middle, low := join(top[2], top[1], shift), join(top[1], top[0], shift), shiftedWord(window, n-2, shift)
		digit := first.estimate(second, high, middle, low)
		if digit != 0 && subMul(window[:n], y, digit) > window[n] {
			add(window[:n], window, y)
			digit--
		}
		window[n] = digit
	}
	return z
}

// estimate divides the three words high, middle, low by the two words d, second. As a word of a longer quotient,
// the result is right or one too large.
func (d divisor) estimate(second, high, middle, low uint) big.Word {
	var digit, remainder, overflow uint
	if high < d.word {
		digit, remainder = d.divide(high, middle)
	} else {
		digit = ^uint(0)
		remainder, overflow = bits.Add(middle, d.word, 0)
	}
	for ; overflow == 0; digit-- {
		if h, l := bits.Mul(digit, second); h < remainder || h == remainder && l <= low {
			break
		}
		remainder, overflow = bits.Add(remainder, d.word, 0)
	}
	return big.Word(digit)
}

// Log2 returns k if x is 2^k.
func Log2(x Number) (k uint, isPower bool) {
	top := len(x) - 1
	for _, word := range x[:top] {
		if word != 0 {
			return 0, false
		}
	}
	return uint(top*bits.UintSize + bits.TrailingZeros(uint(x[top]))), x[top]&(x[top]-1) == 0
}

// QuoPower returns x / 2^k, where 2^k has no more words than x.
func QuoPower(z, x Number, k uint) Number {
	const last = bits.UintSize - 1
	x = x[k/bits.UintSize:]
	z = resize(z, len(x))
	for i := 1; i < len(x); i++ {
		z[i-1] = x[i-1]>>(k&last) | x[i]<<1<<(^k&last)
	}
	z[len(x)-1] = x[len(x)-1] >> (k & last)
	return z
}

// RemPower returns x % 2^k, where 2^k has no more words than x.
func RemPower(z, x Number, k uint) Number {
	x = x[:k/bits.UintSize+1]
	z = resize(z, len(x))
	copyFrom(0, z, x)
	z[len(z)-1] &= 1<<(k%bits.UintSize) - 1
	return z
}
