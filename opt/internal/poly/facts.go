package poly

import "slices"

// Facts are polynomials that are known to be at least 0.
type Facts []Poly

// factsInProof bounds the search for a proof.
const factsInProof = 3

// Prove reports whether it can show that goal, whose values are integers, is at least 0. It looks for a Farkas
// certificate: goal is a sum of a few positive multiples of facts, and a constant above -1. Each attempt uses up
// one unit of fuel.
func (facts Facts) Prove(goal Poly, fuel *int) bool { return facts.prove(goal, factsInProof, fuel) }

func (facts Facts) prove(goal Poly, depth int, fuel *int) bool {
	if goal.IsConstant() {
		return goal.Offset(1).Sign() > 0
	}
	if depth == 0 || slices.ContainsFunc(goal, facts.lack) {
		return false
	}
	last := goal[len(goal)-1]
	return slices.ContainsFunc(facts, func(fact Poly) bool {
		c, ok := fact.coefficientLike(last)
		if !ok || *fuel <= 0 {
			return false
		}
		*fuel--
		return facts.prove(goal.plusMultiple(last.coefficient.times(c.inverse()).negated(), fact), depth-1, fuel)
	})
}

// lack reports whether no sum of facts can give t.
func (facts Facts) lack(t term) bool {
	return len(t.factors) > 0 && !slices.ContainsFunc(facts, func(fact Poly) bool {
		_, ok := fact.coefficientLike(t)
		return ok
	})
}

// coefficientLike returns the coefficient of p's term with the factors and the sign of t.
func (p Poly) coefficientLike(t term) (ratio, bool) {
	i := slices.IndexFunc(p, func(u term) bool { return slices.Equal(u.factors, t.factors) })
	if i < 0 {
		return ratio{}, false
	}
	return p[i].coefficient, p[i].coefficient.sign() == t.coefficient.sign()
}
