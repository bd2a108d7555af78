package limbs

import (
	"math/big"
	"math/bits"
)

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

// IsPower reports whether x, which is not 0, is a power of two.
func IsPower(x Number) bool {
	i := 0
	for x[i] == 0 {
		i++
	}
	return i == len(x)-1 && x[i]&(x[i]-1) == 0
}

func log2(power Number) uint {
	top := len(power) - 1
	return uint(top*bits.UintSize + bits.TrailingZeros(uint(power[top])))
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

// remPower returns x % 2^k, where 2^k has no more words than x.
func remPower(z, x Number, k uint) Number {
	x = x[:k/bits.UintSize+1]
	z = resize(z, len(x))
	copyFrom(0, z, x)
	z[len(z)-1] &= 1<<(k%bits.UintSize) - 1
	return z
}
