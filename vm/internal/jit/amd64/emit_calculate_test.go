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
		multiplier, shift := NaturalReciprocal(d, most)
		for _, x := range []uint64{most, most - most%d, max(most-most%d, 1) - 1, random.Uint64N(most + 1)} {
			if high, _ := bits.Mul64(x, multiplier); high>>shift != x/d {
				t.Fatalf("%d / %d gives %d with the reciprocal for dividends up to %d", x, d, high>>shift, most)
			}
		}
	}
}

func TestSmallReciprocalDividesUpToItsBound(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 2)), 0
	for range 100_000 {
		d, most := 2+random.Int64()>>(30+random.IntN(33)), random.Int64()>>(28+random.IntN(35))
		multiplier, shift, ok := smallReciprocal(d, most)
		if !ok {
			continue
		}
		found++
		for _, x := range []int64{most, most - most%d, max(most-most%d, 1) - 1, random.Int64N(most + 1)} {
			if x*multiplier>>shift != x/d {
				t.Fatalf("%d / %d gives %d with the reciprocal for dividends up to %d", x, d, x*multiplier>>shift, most)
			}
		}
	}
	if found < 50_000 {
		t.Errorf("only %d have one", found)
	}
}
