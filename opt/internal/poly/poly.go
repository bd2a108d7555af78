// Package poly is the algebra of closed forms: polynomials in integer variables, with rational coefficients.
package poly

import (
	"slices"

	"impvm/internal/num"
)

// A Var is a variable.
type Var int32

// A Poly is a sum of terms, sorted by their factors, which differ. Zero has none. A Poly is never changed.
type Poly []term

type term struct {
	coefficient ratio // not 0
	factors     []Var // sorted
}

func compareFactors(a, b term) int { return slices.Compare(a.factors, b.factors) }

// Of returns the constant n.
func Of(n int64) Poly { return OfInt(num.Of(n)) }

// OfInt returns the constant n.
func OfInt(n num.Int) Poly {
	if n.IsZero() {
		return nil
	}
	return Poly{{coefficient: ratio{n, one}}}
}

// Poly returns x as a polynomial.
func (x Var) Poly() Poly { return Poly{{whole(1), []Var{x}}} }

// collect returns the sum of terms, in their storage.
func collect(terms []term) Poly {
	slices.SortFunc(terms, compareFactors)
	sum := terms[:0]
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && compareFactors(sum[last], t) == 0 {
			sum[last].coefficient = sum[last].coefficient.plus(t.coefficient)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t term) bool { return t.coefficient.sign() == 0 })
}

// plusMultiple returns p + c × q.
func (p Poly) plusMultiple(c ratio, q Poly) Poly {
	terms := append(make([]term, 0, len(p)+len(q)), p...)
	for _, t := range q {
		terms = append(terms, term{c.times(t.coefficient), t.factors})
	}
	return collect(terms)
}

func (p Poly) scaled(c ratio) Poly { return Poly{}.plusMultiple(c, p) }

// Plus returns p + q.
func (p Poly) Plus(q Poly) Poly { return p.plusMultiple(whole(1), q) }

// Minus returns p - q.
func (p Poly) Minus(q Poly) Poly { return p.plusMultiple(whole(-1), q) }

// Offset returns p + n.
func (p Poly) Offset(n int64) Poly { return p.Plus(Poly{{coefficient: whole(n)}}) }

// Negated returns -p.
func (p Poly) Negated() Poly { return p.scaled(whole(-1)) }

// Times returns p × q.
func (p Poly) Times(q Poly) Poly {
	products := make([]term, 0, len(p)*len(q))
	for _, a := range p {
		for _, b := range q {
			factors := slices.Concat(a.factors, b.factors)
			slices.Sort(factors)
			products = append(products, term{a.coefficient.times(b.coefficient), factors})
		}
	}
	return collect(products)
}

// ExactQuotient returns p / q, if q is a constant that divides every value of p.
func (p Poly) ExactQuotient(q Poly) (Poly, bool) {
	if q.Sign() == 0 {
		return nil, false
	}
	quotient := p.scaled(q[0].coefficient.inverse())
	return quotient, quotient.isIntegerValued()
}

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool {
	return slices.EqualFunc(p, q, func(a, b term) bool { return compareFactors(a, b) == 0 && a.coefficient.equal(b.coefficient) })
}

// IsConstant reports whether p has no variable.
func (p Poly) IsConstant() bool { return len(p) == 0 || len(p[len(p)-1].factors) == 0 }

// Sign returns the sign of a constant, and 0 for any other polynomial.
func (p Poly) Sign() int {
	if len(p) == 0 || !p.IsConstant() {
		return 0
	}
	return p[0].coefficient.sign()
}

// Int returns the value of a constant that is an integer.
func (p Poly) Int() num.Int {
	if len(p) == 0 {
		return num.Int{}
	}
	return p[0].coefficient.numerator
}

// Vars yields the variables of each term in turn.
func (p Poly) Vars(yield func(Var) bool) {
	for _, t := range p {
		for _, x := range t.factors {
			if !yield(x) {
				return
			}
		}
	}
}

// Has reports whether x occurs in p.
func (p Poly) Has(x Var) bool { return p.HasFunc(func(y Var) bool { return y == x }) }

// HasFunc reports whether a variable that satisfies f occurs in p.
func (p Poly) HasFunc(f func(Var) bool) bool {
	return slices.ContainsFunc(p, func(t term) bool { return slices.ContainsFunc(t.factors, f) })
}

// The bounds of a polynomial that is worth computing with.
const maxTerms, maxDegree, maxBytes = 64, 8, 512

// IsSmall reports whether p has few terms, a low degree and short coefficients.
func (p Poly) IsSmall() bool {
	return len(p) <= maxTerms && !slices.ContainsFunc(p, func(t term) bool {
		return len(t.factors) > maxDegree || t.coefficient.numerator.Bytes()+t.coefficient.denominator.Bytes() > maxBytes
	})
}

// Split returns the parts of p = low + x × high, where low lacks x.
func (p Poly) Split(x Var) (low, high Poly) {
	for _, t := range p {
		if i := slices.Index(t.factors, x); i < 0 {
			low = append(low, t)
		} else {
			high = append(high, term{t.coefficient, slices.Concat(t.factors[:i], t.factors[i+1:])})
		}
	}
	return low, collect(high)
}

// SplitSigns returns the parts of p = positive - negative, where all coefficients are positive.
func (p Poly) SplitSigns() (positive, negative Poly) {
	positive = slices.DeleteFunc(slices.Clone(p), func(t term) bool { return t.coefficient.sign() < 0 })
	return positive, positive.Minus(p)
}

// Fraction returns the parts of p = numerator / denominator, where all coefficients are integers and the
// denominator is a positive constant.
func (p Poly) Fraction() (numerator, denominator Poly) {
	numerator, denominator = p, Of(1)
	for i := range p {
		if c := numerator[i].coefficient; !c.isWhole() {
			numerator, denominator = numerator.Times(OfInt(c.denominator)), denominator.Times(OfInt(c.denominator))
		}
	}
	return numerator, denominator
}

// At returns p with value in place of x.
func (p Poly) At(x Var, value Poly) Poly {
	if !p.Has(x) {
		return p
	}
	low, high := p.Split(x)
	return low.Plus(high.At(x, value).Times(value))
}

// Substitute replaces all variables at once. It fails where value does, or if the result is not small.
func (p Poly) Substitute(value func(Var) (Poly, bool)) (Poly, bool) {
	var sum Poly
	for _, t := range p {
		product := Poly{{coefficient: t.coefficient}}
		for _, x := range t.factors {
			factor, ok := value(x)
			if !ok || !product.IsSmall() {
				return nil, false
			}
			product = product.Times(factor)
		}
		sum = sum.Plus(product)
	}
	return sum, sum.IsSmall()
}

// differences returns the d of Newton's series, p = d₀ + d₁ C(x, 1) + d₂ C(x, 2) + …, which lack x.
func (p Poly) differences(x Var) (d []Poly) {
	for ; len(p) > 0; p = p.At(x, x.Poly().Offset(1)).Minus(p) {
		d = append(d, p.At(x, nil))
	}
	return d
}

// Sum returns p(0) + p(1) + … + p(x-1), by the rule that C(x, j) sums to C(x, j+1).
func (p Poly) Sum(x Var) (sum Poly) {
	binomial := Of(1)
	for j, d := range p.differences(x) {
		binomial = binomial.Times(x.Poly().Offset(-int64(j))).scaled(whole(int64(j + 1)).inverse())
		sum = sum.Plus(d.Times(binomial))
	}
	return sum
}

// isIntegerValued is Pólya's test: p takes integers to integers just if the coefficients of its Newton series do.
func (p Poly) isIntegerValued() bool {
	fractions := Poly(slices.DeleteFunc(slices.Clone(p), func(t term) bool { return t.coefficient.isWhole() }))
	for x := range fractions.Vars {
		return !slices.ContainsFunc(fractions.differences(x), func(d Poly) bool { return !d.isIntegerValued() })
	}
	return len(fractions) == 0
}
