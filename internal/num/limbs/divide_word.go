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

// unfoldedWords is the length up to which dividing word by word is the fastest.
const unfoldedWords = 12

// folds reports whether remWord has a fast way.
func folds(x Number, y uint) bool { return len(x) > unfoldedWords && bits.LeadingZeros(y) >= 3 }

// remWord returns the remainder by y of x with the word low, itself a remainder, put in front of it. It folds four
// words a round into a sum with the same remainder, and divides only that.
func (w *Workspace) remWord(low uint, x Number, y uint) uint {
	if folds(x, y) {
		w.word.prepare(y)
		weight := &w.word.weights
		if weight[0] == 0 {
			weight[0] = 1
			for i := 1; i < len(weight); i++ {
				weight[i] = bits.Rem(weight[i-1], 0, y)
			}
		}
		var high uint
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
func (w *Workspace) quoWord(z, x Number, y uint) Number {
	if folds(x[len(x)/2:], y) {
		twos := uint(bits.TrailingZeros(y))
		return w.quoOdd(QuoPower(z, x, twos), y>>twos)
	}
	z = resize(z, len(x))
	d := &w.word
	d.prepare(y)
	var digit, remainder uint
	for i, word := range slices.Backward(x) {
		digit, remainder = divideTwoWords(remainder|join(0, word, d.shift), join(word, 0, d.shift), d.normalized, d.reciprocal)
		z[i] = big.Word(digit)
	}
	return z
}

// quoOdd divides z in place by Jebelean's exact division: once the remainder is known, a word of the quotient takes
// two multiplications and no correction. Each word waits for the one before, so the two halves run side by side.
func (w *Workspace) quoOdd(z Number, y uint) Number {
	inverse := y // modulo 8, and each round of Newton's method doubles its bits
	for range 5 {
		inverse *= 2 - y*inverse
	}
	lower, upper := z[:len(z)/2], z[len(z)/2:]
	upperCarry := w.remWord(0, upper, y)
	lowerCarry := w.remWord(upperCarry, lower, y)
	for i := range lower {
		lower[i], lowerCarry = exactDigit(lower[i], lowerCarry, y, inverse)
		upper[i], upperCarry = exactDigit(upper[i], upperCarry, y, inverse)
	}
	if last := len(lower); last < len(upper) {
		upper[last], _ = exactDigit(upper[last], upperCarry, y, inverse)
	}
	return z
}

func exactDigit(word big.Word, carry, y, inverse uint) (digit big.Word, next uint) {
	rest, borrow := bits.Sub(uint(word), carry, 0)
	high, _ := bits.Mul(rest*inverse, y)
	return big.Word(rest * inverse), high + borrow
}
