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
type Workspace = limbs.Workspace

var kernels = [...]limbs.Kernel{
	Add: (*Workspace).Add, Sub: (*Workspace).Sub, Mul: (*Workspace).Mul, Div: (*Workspace).Quo, Rem: (*Workspace).Rem,
}

var (
	direct        = limbs.DirectKernels()
	directKernels = [...]uintptr{Add: direct.Add, Sub: direct.Sub, Mul: direct.Mul, Div: direct.Quo, Rem: direct.Rem}
)

// DirectWords returns the length of two operands together below which the direct kernels apply. It may be 0.
func DirectWords() int { return direct.Words }

// Direct returns the address of an arithmetic op's kernel in limbs.Direct.
func (op Op) Direct() uintptr { return directKernels[op] }

// Into sets z to x op y for an arithmetic op and returns z, which may be x or y.
func (op Op) Into(z, x, y *big.Int, w *Workspace) *big.Int {
	if !op.suitsKernel(x.Bits(), y.Bits()) {
		return op.byLibrary(z, x, y, w)
	}
	negative, differ := x.Sign() < 0, (x.Sign() < 0) != (y.Sign() < 0)
	switch {
	case differ && op == Add:
		op = Sub
	case differ && op == Sub:
		op = Add
	case op == Mul || op == Div:
		negative = differ
	}
	kernels[op](w, z, x, y)
	if negative {
		z.Neg(z)
	}
	return z
}

func (op Op) suitsKernel(x, y limbs.Number) bool {
	switch op {
	case Add, Sub:
		return limbs.Suits(min(len(x), len(y)))
	case Mul:
		return min(len(x), len(y)) < schoolbookFactor && limbs.Suits(max(len(x), len(y)))
	}
	return min(len(y), len(x)-len(y)) < schoolbookDivisor && limbs.Suits(len(y)) || limbs.IsPower(y)
}

// ShiftInto sets z to x / 2^k, rounded down, for k below 64.
func ShiftInto(z, x *big.Int, k uint) {
	if x.Sign() <= 0 || bits.UintSize < 64 {
		z.Rsh(x, k)
	} else {
		z.SetBits(limbs.QuoPower(z.Bits(), x.Bits(), k))
	}
}

func (op Op) byLibrary(z, x, y *big.Int, w *Workspace) *big.Int {
	var spare big.Int
	spare.SetBits(w.Spare[:0])
	switch {
	case op == Add:
		z.Add(x, y)
	case op == Sub:
		z.Sub(x, y)
	case op == Mul && (z == x || z == y): // math/big would allocate
		spare.Mul(x, y)
		*z, spare = spare, *z
	case op == Mul:
		z.Mul(x, y)
	case op == Div:
		z.QuoRem(x, y, &spare)
	default:
		spare.QuoRem(x, y, z)
	}
	w.Spare = spare.Bits()
	return z
}
