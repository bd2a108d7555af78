package limbs

import (
	"math/big"
	"math/bits"
	"slices"
)

// A wordDivisor divides by one word with multiplications, after Möller and Granlund.
type wordDivisor struct {
	word                          uint
	shift, normalized, reciprocal uint    // normalized is word << shift, and has its top bit set
	weights                       [6]uint // of each word of a number, modulo word; the first is 0 until they are needed
}

func (d *wordDivisor) prepare(word uint) {
	if d.word != word {
		shift := uint(bits.LeadingZeros(word))
		*d = wordDivisor{word: word, shift: shift, normalized: word << shift, reciprocal: reciprocal(word << shift)}
	}
}

func reciprocal(normalized uint) uint {
	quotient, _ := bits.Div(^normalized, ^uint(0), normalized)
	return quotient
}

// divideTwoWords is bits.Div for a normalized divisor.
func divideTwoWords(high, low, divisor, reciprocal uint) (quotient, remainder uint) {
	quotient, fraction := mulAdd(reciprocal, high, high+1, low)
	remainder = low - quotient*divisor
	if remainder > fraction {
		quotient, remainder = quotient-1, remainder+divisor
	}
	if remainder >= divisor {
		return quotient + 1, remainder - divisor
	}
	return quotient, remainder
}

// remWord returns x % y. It folds four words a round into a sum with the same remainder, and divides only that.
func (v *Divider) remWord(x Number, y uint) uint {
	var high, low uint
	if len(x) > 12 && bits.LeadingZeros(y) >= 3 {
		v.word.prepare(y)
		weight := &v.word.weights
		if weight[0] == 0 {
			weight[0] = 1
			for i := 1; i < len(weight); i++ {
				weight[i] = bits.Rem(weight[i-1], 0, y)
			}
		}
		for ; len(x) >= 4; x = x[:len(x)-4] {
			next := x[len(x)-4:]
			h, l := mulAdd(uint(next[1]), weight[1], 0, uint(next[0]))
			h, l = mulAdd(uint(next[2]), weight[2], h, l)
			h, l = mulAdd(uint(next[3]), weight[3], h, l)
			h, l = mulAdd(low, weight[4], h, l)
			high, low = mulAdd(high, weight[5], h, l)
		}
		low = bits.Rem(high, low, y)
	}
	for _, word := range slices.Backward(x) {
		_, low = bits.Div(low, uint(word), y)
	}
	return low
}

// quoWord returns x / y.
func (v *Divider) quoWord(z, x Number, y uint) Number {
	z = resize(z, len(x))
	d := &v.word
	d.prepare(y)
	var upper, lower uint // the remainders so far, shifted
	half := 0
	if len(x) >= 32 && d.shift >= 3 {
		// Each word waits for the remainder of the one before. With that of the upper half, both halves can start.
		half = len(x) / 2
		lower = v.remWord(x[half:], y) << d.shift
	}
	for i := len(x) - 1; i >= 2*half; i-- {
		upper = d.next(&z[i], upper, x[i])
	}
	for i := half - 1; i >= 0; i-- {
		upper, lower = d.next(&z[half+i], upper, x[half+i]), d.next(&z[i], lower, x[i])
	}
	return z
}

// next brings down a word, stores a word of the quotient and returns the remainder, shifted.
func (d *wordDivisor) next(digit *big.Word, remainder uint, word big.Word) uint {
	quotient, remainder := divideTwoWords(remainder|join(0, word, d.shift), join(word, 0, d.shift), d.normalized, d.reciprocal)
	*digit = big.Word(quotient)
	return remainder
}
