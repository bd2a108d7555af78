package limbs

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

// guarded returns a copy of n with room for so many words, and a function that reports whether the words on either
// side of those are untouched.
func guarded(n *big.Int, room int) (*big.Int, func() bool) {
	storage := slices.Repeat(Number{guard}, room+2)
	copied := new(big.Int).SetBits(storage[1 : 1 : 1+room])
	copied.Set(n)
	return copied, func() bool { return storage[0] == guard && storage[room+1] == guard }
}

func TestDirectKernelsAgreeWithMathBig(t *testing.T) {
	if !hasAssembly {
		t.Skip("this processor lacks BMI2 or ADX")
	}
	kernels, w := DirectKernels(), new(Workspace)
	if kernels.Words == 0 {
		t.Fatal("math/big has changed its layout")
	}
	operations := []struct {
		name      string
		direct    uintptr
		kernel    Kernel
		reference func(z, x, y *big.Int) *big.Int
	}{
		{"+", kernels.Add, (*Workspace).Add, (*big.Int).Add}, {"-", kernels.Sub, (*Workspace).Sub, (*big.Int).Sub},
		{"×", kernels.Mul, (*Workspace).Mul, (*big.Int).Mul}, {"/", kernels.Quo, (*Workspace).Quo, (*big.Int).Quo},
		{"%", kernels.Rem, (*Workspace).Rem, (*big.Int).Rem},
	}
	const rounds = 40_000
	for _, op := range operations {
		random, done := rand.New(rand.NewPCG(5, 6)), 0
		for range rounds {
			x, y := randomOperands(random)
			for _, n := range [...]*big.Int{x, y} {
				if random.IntN(3) == 0 {
					n.Neg(n)
				}
			}
			if random.IntN(20) == 0 {
				y = x
			}
			words := len(x.Bits()) + len(y.Bits())
			if words >= kernels.Words {
				continue
			}
			if random.IntN(4) > 0 { // which prepares the divisor
				op.kernel(w, new(big.Int), x, y)
			}
			room := max(len(x.Bits()), len(y.Bits())) + [...]int{0, 1, 1, words}[random.IntN(4)]
			if op.name == "×" && random.IntN(2) == 0 {
				room = words - random.IntN(2)
			}
			before := [...]*big.Int{x, y, big.NewInt(-7)}[random.IntN(3)]
			z, isIntact := guarded(before, room)
			left, right := new(big.Int).Set(x), new(big.Int).Set(y)
			if before == x {
				left = z
			}
			if before == y {
				right = z
			}
			word, isDone := CallDirect(op.direct, z, left, right, w)
			want, wantedWord := before, word
			if isDone {
				want, wantedWord, done = op.reference(new(big.Int), x, y), ^uint64(0), done+1
				if want.BitLen() <= 64 {
					wantedWord = new(big.Int).Abs(want).Uint64()
				}
			}
			if z.Cmp(want) != 0 || (*Header)(unsafe.Pointer(z)).Negative != (want.Sign() < 0) || word != wantedWord || !isIntact() ||
				z != left && left.Cmp(x) != 0 || z != right && right.Cmp(y) != 0 {
				t.Fatalf("%x %s %x = %x with the word %x (done: %t), want %x", x, op.name, y, z, word, isDone, want)
			}
		}
		if done < rounds/3 {
			t.Errorf("%s was done only %d times in %d", op.name, done, rounds)
		}
	}
}
