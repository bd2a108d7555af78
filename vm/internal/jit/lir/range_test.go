package lir

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"impvm/internal/num"
)

func randomWord(random *rand.Rand) int64 {
	word := int64(1)<<random.IntN(64) + random.Int64N(3) - 1
	if random.IntN(2) == 0 {
		word = random.Int64() >> random.IntN(64)
	}
	return word * (1 - 2*random.Int64N(2))
}

// randomRange returns a word and a range around it.
func randomRange(random *rand.Rand) (int64, Range) {
	word := randomWord(random)
	r := Exactly(word)
	for range random.IntN(3) {
		r = r.Join(Exactly(randomWord(random)))
	}
	return word, r
}

func TestRangesHoldEveryResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		x, left := randomRange(random)
		y, right := randomRange(random)
		holds := func(name string, r Range, z int64) {
			if !r.Has(z) {
				t.Fatalf("%d %s %d is %d, but %v and %v give %v", x, name, y, z, left, right, r)
			}
		}
		for op, operator := range map[Op]num.Op{Add: num.Add, Sub: num.Sub, Mul: num.Mul} {
			r, wraps := left.Apply(op, right)
			if z := operator.Into(new(big.Int), big.NewInt(x), big.NewInt(y), new(num.Workspace)); z.IsInt64() {
				holds(operator.String(), r, z.Int64())
			} else if !wraps {
				t.Fatalf("%d %s %d overflows, but not for %v and %v", x, operator, y, left, right)
			}
		}
		for rel := num.Equal; rel <= num.GreaterEqual; rel++ {
			if rel.Holds(num.Of(x).Cmp(num.Of(y))) {
				holds(rel.String(), left.Constrain(rel, right), x)
			}
		}
		if y != 0 && left.Low > math.MinInt64 && right.Within(Short) {
			holds("/", left.Quotient(right), x/y)
			holds("%", left.Remainder(right), x%y)
		}
		if left.Join(right).Within(Short) {
			holds("&", left.and(right), x&y)
			holds("|", left.or(right), x|y)
		}
		holds("widened by", left.widened(right), x)
	}
}

func TestFractionGivesTheRemainderUpToItsLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	natural := func() int64 { return random.Int64() >> (2 + random.IntN(61)) }
	for range 50_000 {
		y, addend, divisor := natural(), natural(), 3+natural()
		x := int64(math.MaxUint64/uint64(divisor)) - 1 - random.Int64N(3)
		if !suitsFraction(Range{0, x}, divisor) || suitsFraction(Range{0, x + 3}, divisor) {
			t.Fatalf("the limit for %d is not near %d", divisor, x)
		}
		got, _ := bits.Mul64(uint64(x*fraction(y, divisor).N+fraction(addend, divisor).N), uint64(divisor))
		want := new(big.Int).Mul(big.NewInt(x), big.NewInt(y))
		want.Add(want, big.NewInt(addend)).Rem(want, big.NewInt(divisor))
		if got != want.Uint64() {
			t.Fatalf("(%d × %d + %d) %% %d gives %d, want %d", x, y, addend, divisor, got, want)
		}
	}
}
