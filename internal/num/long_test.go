package num

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// edgy returns a number of about that many words, rich in the words that carry and borrow.
func edgy(random *rand.Rand, words int) *big.Int {
	digits := make([]big.Word, words)
	for i := range digits {
		word := big.Word(random.Uint64())
		digits[i] = [...]big.Word{0, 1, ^big.Word(0), word, word, word >> random.IntN(64), 1 << random.IntN(64)}[random.IntN(7)]
	}
	n := new(big.Int).SetBits(digits)
	if random.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

// length is mostly a few words, and now and then beyond each length at which the method changes.
func length(random *rand.Rand) int {
	if random.IntN(300) == 0 {
		return random.IntN(4 * schoolbookDivisor)
	}
	return random.IntN([...]int{4, 4, 14, 14, 3 * schoolbookFactor}[random.IntN(5)])
}

func TestLongArithmeticAgreesWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	dirty, workspace := new(big.Int), new(Workspace)
	for range 60_000 {
		x, y := edgy(random, length(random)), edgy(random, length(random))
		switch random.IntN(8) {
		case 0, 1: // nearly a multiple
			x.Add(x.Mul(y, edgy(random, 1+random.IntN(2))), big.NewInt(random.Int64N(3)-1))
		case 2: // a carry or borrow goes all the way
			x.Sub(x.Lsh(big.NewInt(1), uint(64*len(y.Bits()))), y)
		case 3:
			y = x
		}
		for op := Add; op <= Rem && (y.Sign() != 0 || !op.Divides()); op++ {
			want := op.byLibrary(new(big.Int), x, y, new(Workspace))
			left, right := new(big.Int).Set(x), new(big.Int).Set(y)
			if x == y {
				right = left
			}
			z := [...]*big.Int{left, right, dirty, new(big.Int)}[random.IntN(4)]
			if op.Into(z, left, right, workspace).Cmp(want) != 0 || z.Sign() != want.Sign() {
				t.Fatalf("%v %v %v = %v, want %v", x, op, y, z, want)
			}
			if z != left && left.Cmp(x) != 0 || z != right && right.Cmp(y) != 0 {
				t.Fatalf("%v %v %v changed an operand", x, op, y)
			}
		}
	}
}
