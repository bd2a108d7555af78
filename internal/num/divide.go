package num

import (
	"math/big"
	"math/bits"
	"slices"
)

// math/big always computes both a quotient and a remainder, and treats all divisors alike. The divisions that
// programs mostly make can be done several times faster.

// divide sets z to x / y or x % y, if there is a shortcut, and reports whether there was. z may be x or y.
func (op Op) divide(z, x, y *big.Int) bool {
	xs, ys := x.Bits(), y.Bits()
	negative := x.Sign() < 0 != (op == Div && y.Sign() < 0)
	switch {
	case len(xs) < len(ys):
		if z.Set(x); op == Div {
			z.SetBits(z.Bits()[:0])
		}
		return true
	case len(ys) == 1 && op == Rem:
		z.SetUint64(uint64(remainderByWord(xs, uint(ys[0]))))
	case len(ys) == 1:
		z.SetBits(quotientByWord(z.Bits(), xs, uint(ys[0])))
	case int(y.TrailingZeroBits()) == y.BitLen()-1:
		op.divideByPower(z, x, y.TrailingZeroBits())
	default:
		quotient, sure := estimateQuotient(xs, ys)
		if op != Div || !sure {
			return false
		}
		z.SetUint64(uint64(quotient))
	}
	if negative {
		z.Neg(z)
	}
	return true
}

// remainderByWord folds two words a round into a two-word sum with the same remainder, and divides only that.
func remainderByWord(x []big.Word, d uint) uint {
	var high, low uint
	if len(x) > 8 && bits.LeadingZeros(d) >= 2 {
		base1 := bits.Rem(1, 0, d)
		base2 := bits.Rem(base1, 0, d)
		base3 := bits.Rem(base2, 0, d)
		for ; len(x) >= 2; x = x[:len(x)-2] {
			h, l := mulAdd(uint(x[len(x)-1]), base1, 0, uint(x[len(x)-2]))
			h, l = mulAdd(low, base2, h, l)
			high, low = mulAdd(high, base3, h, l)
		}
		low = bits.Rem(high, low, d)
	}
	for _, word := range slices.Backward(x) {
		_, low = bits.Div(low, uint(word), d)
	}
	return low
}

// mulAdd returns x × y plus the two-word number high, low.
func mulAdd(x, y, high, low uint) (uint, uint) {
	h, l := bits.Mul(x, y)
	l, carry := bits.Add(l, low, 0)
	h, _ = bits.Add(h, high, carry)
	return h, l
}

// quotientByWord returns x / d in the storage of z, which may be x's. It multiplies by a reciprocal, after
// Möller and Granlund.
func quotientByWord(z, x []big.Word, d uint) []big.Word {
	z = slices.Grow(z[:0], len(x))[:len(x)]
	shift := uint(bits.LeadingZeros(d))
	d <<= shift
	reciprocal, _ := bits.Div(^d, ^uint(0), d)
	remainder := shiftedWord(x, len(x), shift)
	for i := len(x) - 1; i >= 0; i-- {
		word := shiftedWord(x, i, shift)
		quotient, fraction := mulAdd(reciprocal, remainder, remainder+1, word)
		remainder = word - quotient*d
		_, borrow := bits.Sub(fraction, remainder, 0)
		if quotient, remainder = quotient-borrow, remainder+d&-borrow; remainder >= d {
			quotient, remainder = quotient+1, remainder-d
		}
		z[i] = big.Word(quotient)
	}
	return z
}

// shiftedWord returns word i of x << shift, for a shift of less than a word.
func shiftedWord(x []big.Word, i int, shift uint) (word uint) {
	const last = bits.UintSize - 1
	if i < len(x) {
		word = uint(x[i]) << (shift & last)
	}
	if 0 < i && i <= len(x) {
		word |= uint(x[i-1]) >> 1 >> (^shift & last)
	}
	return word
}

// divideByPower sets z to the quotient or remainder of |x| by 2^k, which has no more words than x.
func (op Op) divideByPower(z, x *big.Int, k uint) {
	if op == Div {
		z.Rsh(z.Abs(x), k)
		return
	}
	low := append(z.Bits()[:0], x.Bits()[:k/bits.UintSize+1]...)
	low[len(low)-1] &= 1<<(k%bits.UintSize) - 1
	z.SetBits(low)
}

// estimateQuotient divides the leading bits of x and y. The rest of them cannot change a small quotient
// unless the division comes out nearly even.
func estimateQuotient(x, y []big.Word) (quotient uint, sure bool) {
	top, shift := len(y)-1, uint(bits.LeadingZeros(uint(y[len(y)-1])))
	high, divisor := shiftedWord(x, top+1, shift), shiftedWord(y, top, shift)
	if len(x) > len(y)+1 || shiftedWord(x, top+2, shift) != 0 || high >= divisor {
		return 0, false
	}
	quotient, remainder := bits.Div(high, shiftedWord(x, top, shift), divisor)
	return quotient, remainder >= quotient
}
