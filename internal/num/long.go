package num

import (
	"math/big"

	"impvm/internal/num/limbs"
)

// From these lengths of the shorter factor, and of both divisor and quotient, math/big has better algorithms.
const (
	schoolbookFactor  = 32
	schoolbookDivisor = 256
)

// ResultWords returns the storage that Into needs in z.
func (op Op) ResultWords(x, y *big.Int) int {
	if op == Mul {
		return len(x.Bits()) + len(y.Bits())
	}
	return max(len(x.Bits()), len(y.Bits())) + 1
}

// Into sets z to x op y for an arithmetic op and returns z, which may be x or y.
// spare is working storage, which z may trade its own with, so that a steady loop allocates nothing.
func (op Op) Into(z, x, y, spare *big.Int) *big.Int {
	zs, xs, ys := z.Bits(), x.Bits(), y.Bits()
	negative, other := x.Sign() < 0, y.Sign() < 0 != (op == Sub)
	switch {
	case op < Mul && !limbs.Suits(min(len(xs), len(ys))):
		return op.byLibrary(z, x, y, spare)
	case op < Mul && negative == other:
		zs = limbs.Add(zs, xs, ys)
	case op < Mul && limbs.Less(xs, ys):
		zs, negative = limbs.Sub(zs, ys, xs), other
	case op < Mul:
		zs = limbs.Sub(zs, xs, ys)
	case min(len(xs), len(ys)) > 1 && (z == y || z == x && op == Mul): // it would overwrite what it has yet to read
		op.Into(spare, x, y, z)
		*z, *spare = *spare, *z
		return z
	case op == Mul && (min(len(xs), len(ys)) >= schoolbookFactor || !limbs.Suits(max(len(xs), len(ys)))):
		return op.byLibrary(z, x, y, spare)
	case op == Mul:
		zs, negative = limbs.Mul(zs, xs, ys), negative != other
	default:
		var done bool
		zs, done = op.divide(zs, xs, ys)
		if !done {
			return op.byLibrary(z, x, y, spare)
		}
		negative = negative != (other && op == Div)
	}
	z.SetBits(zs)
	if negative {
		z.Neg(z)
	}
	return z
}

// divide returns x / y or x % y in the storage of z, unless math/big would be faster.
func (op Op) divide(z, x, y limbs.Number) (result limbs.Number, done bool) {
	switch k, isPower := limbs.Log2(y); {
	case len(x) < len(y) && op == Div:
		return z[:0], true
	case len(x) < len(y):
		return append(z[:0], x...), true
	case isPower && op == Div:
		return limbs.QuoPower(z, x, k), true
	case isPower:
		return limbs.RemPower(z, x, k), true
	case len(y) == 1 && op == Div:
		return limbs.QuoWord(z, x, uint(y[0])), true
	case len(y) == 1:
		return append(z[:0], big.Word(limbs.RemWord(x, uint(y[0])))), true
	case op == Div:
		if quotient, sure := limbs.SmallQuo(x, y); sure {
			return append(z[:0], big.Word(quotient)), true
		}
	}
	if min(len(y), len(x)-len(y)) >= schoolbookDivisor || !limbs.Suits(len(y)) {
		return nil, false
	}
	z = limbs.RemQuo(z, x, y)
	if op == Div {
		return append(z[:0], z[len(y):]...), true
	}
	return z[:len(y)], true
}

func (op Op) byLibrary(z, x, y, spare *big.Int) *big.Int {
	switch op {
	case Add:
		z.Add(x, y)
	case Sub:
		z.Sub(x, y)
	case Mul:
		z.Mul(x, y)
	case Div:
		z.QuoRem(x, y, spare)
	case Rem:
		spare.QuoRem(x, y, z)
	}
	return z
}
