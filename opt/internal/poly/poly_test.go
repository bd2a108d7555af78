package poly

import (
	"math/rand/v2"
	"testing"

	"impvm/internal/num"
)

const x, y Var = 0, 1

func randomPoly(random *rand.Rand, degree int) Poly {
	p := Of(random.Int64N(9) - 4)
	if degree > 0 {
		p = p.Plus(Var(random.IntN(2)).Poly().Times(randomPoly(random, degree-1))).Plus(randomPoly(random, degree-1))
	}
	return p
}

func valueAt(p Poly, a, b int64) Poly { return p.At(x, Of(a)).At(y, Of(b)) }

func TestSumsAddUp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 100 {
		p := randomPoly(random, i%5)
		sum, total := p.Sum(x), Of(0)
		for a := range int64(8) {
			if got := valueAt(sum, a, -3); !got.Equal(total) {
				t.Fatalf("%d terms of %v sum to %v, not %v", a, p, got, total)
			}
			total = total.Plus(valueAt(p, a, -3))
		}
	}
}

func TestExactQuotientsAreThoseWithNoRemainder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range 300 {
		p, divisor, divides := randomPoly(random, i%3).Sum(x).Times(Of(6)), num.Of(2+random.Int64N(5)), true
		for point := range int64(36) {
			divides = divides && num.Rem.Apply(valueAt(p, point/6, point%6).Int(), divisor).IsZero()
		}
		if _, exact := p.ExactQuotient(OfInt(divisor)); exact != divides {
			t.Fatalf("%v / %s is exact: %t", p, divisor, exact)
		}
	}
}

func TestOnlyTruthsAreProved(t *testing.T) {
	random, proved := rand.New(rand.NewPCG(5, 6)), 0
	for range 1000 {
		facts, goal, fuel := Facts{randomPoly(random, 1), randomPoly(random, 1), randomPoly(random, 2)}, randomPoly(random, 1), 100
		if !facts.Prove(goal, &fuel) {
			continue
		}
		proved++
		for point := range int64(121) {
			holds := func(p Poly) bool { return valueAt(p, point/11-5, point%11-5).Sign() >= 0 }
			if holds(facts[0]) && holds(facts[1]) && holds(facts[2]) && !holds(goal) {
				t.Fatalf("%v do not imply %v", facts, goal)
			}
		}
	}
	if proved < 100 {
		t.Errorf("only %d goals were proved", proved)
	}
}
