package lir

import (
	"math"
	"math/bits"

	"impvm/internal/num"
)

// A Range is the words from Low to High. A slot whose range is not within the short integers may hold a marker.
type Range struct{ Low, High int64 }

// The ranges that have names.
var (
	Anything = Range{math.MinInt64, math.MaxInt64}
	Short    = Range{num.MinShort, num.MaxShort}
	Natural  = Range{0, math.MaxInt64}
	Narrow   = Range{0, math.MaxUint32}

	nothing  = Range{math.MaxInt64, math.MinInt64}
	positive = Range{1, math.MaxInt64}
	truth    = Range{0, 1}
	lengths  = Range{0, 1 << 36}
)

// Exactly returns the range of one word.
func Exactly(n int64) Range { return Range{n, n} }

// Has reports whether n is in r.
func (r Range) Has(n int64) bool { return r.Low <= n && n <= r.High }

// Within reports whether all of r is in other.
func (r Range) Within(other Range) bool { return other.Low <= r.Low && r.High <= other.High }

// IsEmpty reports whether r has no word.
func (r Range) IsEmpty() bool { return r.Low > r.High }

// IsExact reports whether r has just one.
func (r Range) IsExact() bool { return r.Low == r.High }

// Join returns the least range that holds both.
func (r Range) Join(other Range) Range { return Range{min(r.Low, other.Low), max(r.High, other.High)} }

// Meet returns what the two have in common.
func (r Range) Meet(other Range) Range { return Range{max(r.Low, other.Low), min(r.High, other.High)} }

// widened returns r with each end that passes old's moved out to a landmark, so that a loop settles in a
// few rounds. The landmarks are the bounds that make some check or some instruction cheaper.
func (r Range) widened(old Range) Range {
	for _, landmark := range [...]int64{0, math.MinInt32, num.MinShort, math.MinInt64} {
		if r.Low < old.Low && landmark <= r.Low {
			r.Low = landmark
			break
		}
	}
	for _, landmark := range [...]int64{1, math.MaxInt32, math.MaxUint32, num.MaxShort, math.MaxInt64} {
		if r.High > old.High && landmark >= r.High {
			r.High = landmark
			break
		}
	}
	return r
}

// Constrain returns the part of r that stands in the relation to something in other.
func (r Range) Constrain(rel num.Op, other Range) Range {
	switch {
	case rel == num.Equal:
		return r.Meet(other)
	case rel == num.LessEqual:
		return r.Meet(Range{math.MinInt64, other.High})
	case rel == num.GreaterEqual:
		return r.Meet(Range{other.Low, math.MaxInt64})
	case rel == num.Less:
		return r.Constrain(num.LessEqual, other).without(other.High)
	case rel == num.Greater:
		return r.Constrain(num.GreaterEqual, other).without(other.Low)
	case other.IsExact():
		return r.without(other.Low)
	}
	return r
}

// without drops n if it is at one end of r.
func (r Range) without(n int64) Range {
	switch {
	case r.IsEmpty() || r == Exactly(n):
		return nothing
	case r.Low == n:
		r.Low++
	case r.High == n:
		r.High--
	}
	return r
}

// Apply returns the results of Add, Sub or Mul that fit a word, and whether there may be others.
// These operations take their extremes at the corners.
func (r Range) Apply(op Op, other Range) (result Range, wraps bool) {
	result = nothing
	for _, x := range [...]int64{r.Low, r.High} {
		for _, y := range [...]int64{other.Low, other.High} {
			z, fits := saturated(op, x, y)
			result, wraps = result.Join(Exactly(z)), wraps || !fits
		}
	}
	return result, wraps
}

// saturated returns the word that is nearest to x op y, and whether it is exact.
func saturated(op Op, x, y int64) (z int64, fits bool) {
	sign := x
	switch op {
	case Add:
		z, fits = x+y, (x^(x+y))&(y^(x+y)) >= 0
	case Sub:
		z, fits = x-y, (x^y)&(x^(x-y)) >= 0
	default:
		high, _ := bits.Mul64(uint64(x), uint64(y))
		z, sign = x*y, x^y
		fits = int64(high)-x>>63&y-y>>63&x == z>>63
	}
	if !fits {
		z = math.MaxInt64 ^ sign>>63
	}
	return z, fits
}

// magnitude returns the largest absolute value in r, which must not hold MinInt64.
func (r Range) magnitude() int64 { return max(-r.Low, r.High) }

// Quotient is for a dividend that is not MinInt64 and a divisor that is not 0.
func (r Range) Quotient(divisor Range) Range {
	if divisor.Low <= 0 {
		return Range{-r.magnitude(), r.magnitude()}
	}
	return Range{min(r.Low/divisor.Low, r.Low/divisor.High), max(r.High/divisor.Low, r.High/divisor.High)}
}

// Remainder is for a divisor that is neither MinInt64 nor 0.
func (r Range) Remainder(divisor Range) Range {
	if r.IsExact() && divisor.IsExact() {
		return Exactly(r.Low % divisor.Low)
	}
	most := divisor.magnitude() - 1
	return r.Join(Exactly(0)).Meet(Range{-most, most})
}

func (r Range) and(other Range) Range {
	switch {
	case r.IsExact() && other.IsExact():
		return Exactly(r.Low & other.Low)
	case r.Low >= 0 && other.Low >= 0:
		return Range{0, min(r.High, other.High)}
	case other.Low >= 0:
		return Range{0, other.High}
	}
	return Short
}

func (r Range) or(other Range) Range {
	if r.Join(other).Within(truth) {
		return Range{r.Low | other.Low, r.High | other.High}
	}
	return Short
}

func (r Range) shifted(count int64) Range { return Range{r.Low >> count, r.High >> count} }
