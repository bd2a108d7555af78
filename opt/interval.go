package opt

import (
	"math"

	"impvm/internal/num"
)

// An interval is the integers from low to high, and is empty if low is the greater.
// A bound is a short integer or an infinity, so an interval with two finite bounds holds only short integers.
type interval struct{ low, high int64 }

const (
	above = math.MaxInt64
	below = -above
)

var (
	unbounded = interval{below, above}
	empty     = interval{above, below}
	truth     = interval{0, 1}
)

// between returns the smallest interval that holds low to high, which need not be short.
func between(low, high int64) interval {
	if low < num.MinShort {
		low = below
	}
	if high > num.MaxShort {
		high = above
	}
	return interval{min(low, num.MaxShort), max(high, num.MinShort)}
}

func (x interval) isEmpty() bool            { return x.low > x.high }
func (x interval) isFinite() bool           { return x.low != below && x.high != above }
func (x interval) has(n int64) bool         { return x.low <= n && n <= x.high }
func (x interval) within(y interval) bool   { return x.isEmpty() || y.low <= x.low && x.high <= y.high }
func (x interval) negated() interval        { return between(-x.high, -x.low) }
func (x interval) magnitude() int64         { return max(x.high, -x.low) }
func (x interval) join(y interval) interval { return interval{min(x.low, y.low), max(x.high, y.high)} }

func (x interval) meet(y interval) interval {
	if both := (interval{max(x.low, y.low), min(x.high, y.high)}); !both.isEmpty() {
		return both
	}
	return empty
}

func isInfinite(bound int64) bool { return bound == above || bound == below }

// moved returns bound + by, unless either is infinite. They are never opposite infinities.
func moved(bound, by int64) int64 {
	switch {
	case isInfinite(bound):
		return bound
	case isInfinite(by):
		return by
	}
	return bound + by
}

func (x interval) plus(y interval) interval {
	return between(moved(x.low, y.low), moved(x.high, y.high))
}

func (x interval) times(y interval) interval {
	a, b, c, d := scaled(x.low, y.low), scaled(x.low, y.high), scaled(x.high, y.low), scaled(x.high, y.high)
	return between(min(a, b, c, d), max(a, b, c, d))
}

func scaled(bound, by int64) int64 {
	if product, ok := num.Mul.Quick(num.Of(bound), num.Of(by)); ok {
		n, _ := product.Int64()
		return max(n, below)
	}
	if (bound < 0) != (by < 0) {
		return below
	}
	return above
}

func (x interval) quotient(y interval) interval {
	if y.low < 0 {
		return x.join(x.negated())
	}
	least := max(y.low, 1)
	most := max(y.high, least)
	a, b, c, d := divided(x.low, least), divided(x.low, most), divided(x.high, least), divided(x.high, most)
	return between(min(a, b), max(c, d))
}

func divided(bound, by int64) int64 {
	if isInfinite(bound) {
		return bound
	}
	return bound / by
}

func (x interval) remainder(y interval) interval {
	largest := max(moved(y.magnitude(), -1), 0)
	return between(max(min(x.low, 0), -largest), min(max(x.high, 0), largest))
}

func (x interval) shifted(k int64) interval {
	if x.low != below {
		x.low >>= k
	}
	if x.high != above {
		x.high >>= k
	}
	return x
}

// constrain returns the part of x that stands in a relation to some member of y.
func (x interval) constrain(rel num.Op, y interval) interval {
	switch rel {
	case num.Equal:
		return x.meet(y)
	case num.Less:
		return x.meet(between(below, moved(y.high, -1)))
	case num.LessEqual:
		return x.meet(interval{below, y.high})
	case num.Greater:
		return x.meet(between(moved(y.low, 1), above))
	case num.GreaterEqual:
		return x.meet(interval{y.low, above})
	}
	switch {
	case y.low != y.high:
	case x.low == y.low:
		return x.constrain(num.Greater, y)
	case x.high == y.low:
		return x.constrain(num.Less, y)
	}
	return x
}

// widened returns an interval that holds x and y, and that can only be widened a few more times.
func (x interval) widened(y interval) interval {
	both := x.join(y)
	if both.low < min(x.low, 0) {
		both.low = below
	} else if both.low < x.low {
		both.low = 0
	}
	if both.high > x.high {
		both.high = above
	}
	return both
}
