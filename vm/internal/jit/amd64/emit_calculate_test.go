package amd64

import (
	"math/bits"
	"math/rand/v2"
	"testing"
)

// The reciprocal errs most for the largest dividend that is just short of a multiple.
func TestNaturalReciprocalDividesUpToItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		d, most := 3+random.Uint64()>>(3+random.IntN(61)), random.Uint64()>>(1+random.IntN(63))
		if d&(d-1) == 0 {
			continue
		}
		multiplier, shift := naturalReciprocal(d, most)
		for _, x := range []uint64{most, most - most%d, max(most-most%d, 1) - 1, random.Uint64N(most + 1)} {
			if high, _ := bits.Mul64(x, multiplier); high>>shift != x/d {
				t.Fatalf("%d / %d gives %d with the reciprocal for dividends up to %d", x, d, high>>shift, most)
			}
		}
	}
}
