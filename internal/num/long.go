package num

import (
	"math/big"
	"math/bits"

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

// A Workspace is what long arithmetic keeps from one operation to the next. The zero value is ready.
type Workspace struct {
	spare big.Int // a result may trade its storage with this, so that a steady loop allocates nothing
	limbs.Divider
}

// Into sets z to x op y for an arithmetic op and returns z, which may be x or y.
func (op Op) Into(z, x, y *big.Int, w *Workspace) *big.Int {
	zs, xs, ys := z.Bits(), x.Bits(), y.Bits()
	negative, other := x.Sign() < 0, y.Sign() < 0 != (op == Sub)
	switch isSum := op == Add || op == Sub; {
	case isSum && !limbs.Suits(min(len(xs), len(ys))):
		return op.byLibrary(z, x, y, &w.spare)
	case isSum && negative == other:
		zs = limbs.Add(zs, xs, ys)
	case isSum && limbs.Less(xs, ys):
		zs, negative = limbs.Sub(zs, ys, xs), other
	case isSum:
		zs = limbs.Sub(zs, xs, ys)
	case min(len(xs), len(ys)) > 1 && (z == y || z == x && op == Mul): // it would overwrite what it has yet to read
		op.Into(&w.spare, x, y, w)
		*z, w.spare = w.spare, *z
		return z
	case op == Mul && (min(len(xs), len(ys)) >= schoolbookFactor || !limbs.Suits(max(len(xs), len(ys)))):
		return z.Mul(x, y)
	case op == Mul:
		zs, negative = limbs.Mul(zs, xs, ys), negative != other
	case (min(len(ys), len(xs)-len(ys)) >= schoolbookDivisor || !limbs.Suits(len(ys))) && !limbs.IsPower(ys):
		return op.byLibrary(z, x, y, &w.spare)
	case op == Div:
		zs, negative = w.Quo(zs, xs, ys), negative != other
	default:
		zs = w.Rem(zs, xs, ys)
	}
	z.SetBits(zs)
	if negative {
		z.Neg(z)
	}
	return z
}

// ShiftInto sets z to x / 2^k, rounded down, for k below 64.
func ShiftInto(z, x *big.Int, k uint) {
	if x.Sign() <= 0 || bits.UintSize < 64 {
		z.Rsh(x, k)
	} else {
		z.SetBits(limbs.QuoPower(z.Bits(), x.Bits(), k))
	}
}

func (op Op) byLibrary(z, x, y, spare *big.Int) *big.Int {
	other := spare // takes the result of a division that is not wanted
	if z == spare {
		other = new(big.Int)
	}
	switch op {
	case Add:
		z.Add(x, y)
	case Sub:
		z.Sub(x, y)
	case Mul:
		z.Mul(x, y)
	case Div:
		z.QuoRem(x, y, other)
	case Rem:
		other.QuoRem(x, y, z)
	}
	return z
}
