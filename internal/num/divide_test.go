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

func TestDivisionShortcutsAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		x, y := edgy(random, random.IntN(14)), edgy(random, 1+random.IntN(3))
		if y.Sign() == 0 {
			continue
		}
		if random.IntN(3) == 0 { // nearly a multiple
			x.Add(x.Mul(y, edgy(random, 1)), big.NewInt(random.Int64N(3)-1))
		}
		quotient, remainder := new(big.Int).QuoRem(x, y, new(big.Int))
		for op, want := range map[Op]*big.Int{Div: quotient, Rem: remainder} {
			left, right := new(big.Int).Set(x), new(big.Int).Set(y)
			z := [...]*big.Int{left, right, new(big.Int)}[random.IntN(3)]
			if op.Into(z, left, right, new(big.Int)).Cmp(want) != 0 {
				t.Fatalf("%v %v %v = %v, want %v", x, op, y, z, want)
			}
		}
	}
}
