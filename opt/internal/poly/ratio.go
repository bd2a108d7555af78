package poly

import "impvm/internal/num"

// A ratio is a rational number in lowest terms, with a positive denominator. Unlike a big.Rat, a small one costs no
// allocation.
type ratio struct{ numerator, denominator num.Int }

var one = num.Of(1)

func whole(n int64) ratio { return ratio{num.Of(n), one} }

func reduced(numerator, denominator num.Int) ratio {
	if denominator == one {
		return ratio{numerator, one}
	}
	gcd, rest := numerator, denominator
	for !rest.IsZero() {
		gcd, rest = rest, num.Rem.Apply(gcd, rest)
	}
	if gcd.Sign() != denominator.Sign() {
		gcd = gcd.Neg()
	}
	return ratio{num.Div.Apply(numerator, gcd), num.Div.Apply(denominator, gcd)}
}

func (a ratio) plus(b ratio) ratio {
	sum := num.Add.Apply(num.Mul.Apply(a.numerator, b.denominator), num.Mul.Apply(b.numerator, a.denominator))
	return reduced(sum, num.Mul.Apply(a.denominator, b.denominator))
}

func (a ratio) times(b ratio) ratio {
	return reduced(num.Mul.Apply(a.numerator, b.numerator), num.Mul.Apply(a.denominator, b.denominator))
}

func (a ratio) inverse() ratio { return reduced(a.denominator, a.numerator) }
func (a ratio) negated() ratio { return ratio{a.numerator.Neg(), a.denominator} }
func (a ratio) sign() int      { return a.numerator.Sign() }
func (a ratio) isWhole() bool  { return a.denominator == one }

func (a ratio) equal(b ratio) bool {
	return a.numerator.Cmp(b.numerator) == 0 && a.denominator.Cmp(b.denominator) == 0
}
