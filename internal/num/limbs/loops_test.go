package limbs

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// Package num holds all of this package to math/big, with the loops that suit the processor. This covers the rest.
func TestEveryFormOfALoopAgrees(t *testing.T) {
	assembly, vectors := hasAssembly, hasVectors
	if !assembly {
		t.Skip("this processor has only the loops in Go")
	}
	defer func() { hasAssembly, hasVectors = assembly, vectors }()
	random := rand.New(rand.NewPCG(3, 4))
	words := func(n int) Number {
		x := make(Number, n)
		for i := range x {
			x[i] = [...]big.Word{0, 1, ^big.Word(0), ^big.Word(0), big.Word(random.Uint64())}[random.IntN(5)]
		}
		return x
	}
	for name, loop := range map[string]func(z, x, y Number) big.Word{
		"add":    add,
		"sub":    sub,
		"mul":    func(z, x, y Number) big.Word { return mul(z, x, y[0]) },
		"addMul": func(z, x, y Number) big.Word { return addMul(z, x, y[0]) },
		"subMul": func(z, x, y Number) big.Word { return subMul(z, x, y[0]) },
	} {
		for round := range 4000 {
			n := round % (2 * manyWords)
			start, x, y := words(n+1), words(n+1), words(n+1)
			result := func(withAssembly, withVectors bool) Number {
				hasAssembly, hasVectors = withAssembly, withVectors
				z := slices.Clone(start) // its last word must stay as it is
				return append(z, loop(z[:n], x, y))
			}
			want := result(false, false)
			if !slices.Equal(result(true, false), want) || !slices.Equal(result(true, vectors), want) {
				t.Fatalf("%s differs on z = %x, x = %x, y = %x", name, start, x, y)
			}
		}
	}
}
