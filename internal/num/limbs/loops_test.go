package limbs

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

const guard = 0x5a5a5a5a

// randomOperands returns two positive numbers, rich in the words that carry and borrow.
func randomOperands(random *rand.Rand) (x, y *big.Int) {
	number := func() *big.Int {
		x := make(Number, 1+random.IntN([...]int{2, 5, 12, 2 * manyWords}[random.IntN(4)]))
		for i := range x {
			word := big.Word(random.Uint64())
			x[i] = [...]big.Word{0, 1, ^big.Word(0), ^big.Word(0), word, word, word >> random.IntN(64)}[random.IntN(7)]
		}
		x[len(x)-1] = max(x[len(x)-1], 1)
		return new(big.Int).SetBits(x)
	}
	x, y = number(), number()
	switch random.IntN(8) {
	case 0, 1, 2: // nearly a multiple, where the estimates of a quotient go wrong
		x.Add(x.Add(x.Mul(x, y), y), big.NewInt(random.Int64N(3)-1))
	case 3:
		y.Lsh(big.NewInt(1), uint(random.IntN(y.BitLen())))
	case 4: // nearly equal
		x.Add(y, big.NewInt(random.Int64N(2)))
	}
	return x, y
}

// Package num holds this package to math/big with the loops that suit the processor. This does so with each of the
// others too, the portable ones included.
func TestEveryFormAgreesWithMathBig(t *testing.T) {
	assembly, vectors := hasAssembly, hasVectors
	defer func() { hasAssembly, hasVectors = assembly, vectors }()
	random := rand.New(rand.NewPCG(3, 4))
	var w Workspace
	operations := []struct {
		name      string
		ours      func(z, x, y *big.Int)
		reference func(z, x, y *big.Int) *big.Int
	}{
		{"+", w.Add, (*big.Int).Add}, {"-", w.Sub, (*big.Int).Sub}, {"×", w.Mul, (*big.Int).Mul},
		{"/", w.Quo, (*big.Int).Quo}, {"%", w.Rem, (*big.Int).Rem},
	}
	for round := range 60_000 {
		hasAssembly, hasVectors = assembly && round%3 > 0, vectors && round%3 > 1
		x, y := randomOperands(random)
		for _, op := range operations {
			room := len(x.Bits()) + len(y.Bits()) + 1
			storage := slices.Repeat(Number{guard}, room+2)
			got, want := new(big.Int).SetBits(storage[1:1:1+room]), op.reference(new(big.Int), x, y)
			op.ours(got, x, y)
			if got.Cmp(want) != 0 || storage[0] != guard || storage[room+1] != guard {
				t.Fatalf("%x %s %x = %x, want %x (assembly %t, vectors %t)", x, op.name, y, got, want, hasAssembly, hasVectors)
			}
		}
	}
}
