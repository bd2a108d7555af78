package lir

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"impvm/internal/num"
)

// The ends of the ranges that are tried, and the words in them. The first list has every word from end to end.
var wordLists = map[string][]int64{
	"small":   {-7, -6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8},
	"32 bits": around(-1<<32, -1<<31, 0, 1<<31, 1<<32),
	"61 bits": around(-1<<61, -1<<30, 0, 1<<31, 1<<61),
	"64 bits": slices.Concat([]int64{math.MinInt64, math.MinInt64 + 1}, around(-1<<62, 0, 3037000499, 1<<62), []int64{math.MaxInt64 - 1, math.MaxInt64}),
}

func around(edges ...int64) (words []int64) {
	for _, edge := range edges {
		words = append(words, edge-1, edge, edge+1)
	}
	return words
}

// A transfer is an abstract operation beside the concrete one. Either may say that it is not defined.
type transfer struct {
	abstract func(x, y Range) (Range, bool)
	concrete func(x, y int64) (int64, bool)
}

func exact(operator num.Op) func(x, y int64) (int64, bool) {
	return func(x, y int64) (int64, bool) {
		z := operator.Into(new(big.Int), big.NewInt(x), big.NewInt(y), new(num.Workspace))
		return z.Int64(), z.IsInt64()
	}
}

func transfers() map[string]transfer {
	first := func(x, _ int64) (int64, bool) { return x, true }
	division := func(f func(x, y Range) Range) func(x, y Range) (Range, bool) {
		return func(x, y Range) (Range, bool) {
			if x.Low == math.MinInt64 || !y.Within(Short) || y == Exactly(0) {
				return nothing, false
			}
			return f(x, y), true
		}
	}
	all := map[string]transfer{
		"quotient": {
			division(Range.Quotient),
			func(x, y int64) (int64, bool) { return x / cmp.Or(y, 1), y != 0 }},
		"remainder": {
			division(Range.Remainder),
			func(x, y int64) (int64, bool) { return x % cmp.Or(y, 1), y != 0 }},
		"and": {
			func(x, y Range) (Range, bool) { return x.and(y), y.Within(Short) && (y.Low >= 0 || x.Within(Short)) },
			func(x, y int64) (int64, bool) { return x & y, true }},
		"or": {
			func(x, y Range) (Range, bool) { return x.or(y), x.Join(y).Within(Short) },
			func(x, y int64) (int64, bool) { return x | y, true }},
		"shifted": {
			func(x, y Range) (Range, bool) { return x.shifted(y.Low & 63), y.IsExact() },
			func(x, y int64) (int64, bool) { return x >> (y & 63), true }},
		"without": {
			func(x, y Range) (Range, bool) { return x.without(y.Low), y.IsExact() },
			func(x, y int64) (int64, bool) { return x, x != y }},
		"meet": {
			func(x, y Range) (Range, bool) { return x.Meet(y), true },
			func(x, y int64) (int64, bool) { return x, x == y }},
		"join":     {func(x, y Range) (Range, bool) { return x.Join(y).Meet(y.Join(x)), true }, first},
		"widened":  {func(x, y Range) (Range, bool) { return x.widened(y), true }, first},
		"loosened": {func(x, _ Range) (Range, bool) { return loosened(x), true }, first},
		"class":    {func(x, _ Range) (Range, bool) { return classOf(x), true }, first},
	}
	for op, operator := range map[Op]num.Op{Add: num.Add, Sub: num.Sub, Mul: num.Mul} {
		all[operator.String()] = transfer{
			func(x, y Range) (Range, bool) { z, _ := x.Apply(op, y); return z, true },
			exact(operator)}
		all["overflow of "+operator.String()] = transfer{
			func(x, y Range) (Range, bool) { _, wraps := x.Apply(op, y); return Exactly(1), !wraps },
			func(x, y int64) (int64, bool) { _, fits := exact(operator)(x, y); return 0, !fits }}
	}
	for _, rel := range []num.Op{num.Equal, num.NotEqual, num.Less, num.LessEqual, num.Greater, num.GreaterEqual} {
		all[rel.String()] = transfer{
			func(x, y Range) (Range, bool) { return x.Constrain(rel, y), true },
			func(x, y int64) (int64, bool) { return x, rel.Holds(cmp.Compare(x, y)) }}
	}
	return all
}

func TestEachTransferFunctionHoldsEveryConcreteResult(t *testing.T) {
	for name, f := range transfers() {
		for size, words := range wordLists {
			t.Run(name+"/"+size, func(t *testing.T) { f.try(t, words) })
		}
	}
}

// try holds f to every pair of words in every pair of ranges.
func (f transfer) try(t *testing.T, words []int64) {
	results := make([][]Range, len(words))
	for i, x := range words {
		results[i] = slices.Repeat([]Range{nothing}, len(words))
		for j, y := range words {
			if z, ok := f.concrete(x, y); ok {
				results[i][j] = Exactly(z)
			}
		}
	}
	for x, xs := range rangesOf(words) {
		for y, ys := range rangesOf(words) {
			got, defined := f.abstract(x, y)
			for i := xs[0]; defined && i <= xs[1]; i++ {
				for j := ys[0]; j <= ys[1]; j++ {
					if z := results[i][j]; z != nothing && (z.Low < got.Low || z.Low > got.High) {
						t.Fatalf("%d and %d give %d, but %v and %v give %v", words[i], words[j], z.Low, x, y, got)
					}
				}
			}
		}
	}
}

// rangesOf yields each range between two of the words, with their indices.
func rangesOf(words []int64) iter.Seq2[Range, [2]int] {
	return func(yield func(Range, [2]int) bool) {
		for low := range words {
			for high := low; high < len(words); high++ {
				if !yield(Range{words[low], words[high]}, [2]int{low, high}) {
					return
				}
			}
		}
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
