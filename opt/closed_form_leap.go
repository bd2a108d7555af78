package opt

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/opt/internal/poly"
)

// A leap skips all but the last of the rounds that take one path in a row.
type leap struct {
	leaps     bool                   // the path can repeat, but not for ever
	skipped   poly.Poly              // the number of rounds
	solutions map[poly.Var]poly.Poly // the phis at the start of a round, in terms of round and their first values
	solving   []poly.Var
	transient bool       // the next round cannot take the same path
	endsLoop  bool       // nor any other, after the last
	endedBy   []poly.Var // the phis whose change ends the run of rounds
}

// planLeap solves the path's recurrences, and finds how long its tests keep their outcomes. The tests in again are
// those of the branch that ends the round. They need not hold in the last round, but in the one before.
func (p *path) planLeap(again []poly.Poly, isInequality bool) {
	body := tests(p.steps)
	p.solutions = map[poly.Var]poly.Poly{}
	for i, phi := range p.Header.Phis {
		if p.read[phi] { // the last round overwrites the others
			p.solve(round + 1 + poly.Var(i))
		}
	}
	for i, test := range slices.Concat(body, again) {
		inRound, ok := test.Substitute(p.solve)
		first, slope := inRound.Split(round)
		p.hopeless = p.hopeless || !ok || slope.Has(round)
		if p.hopeless || p.transient {
			break
		}
		isLast := i >= len(body)
		if isLast {
			first = p.oneRoundEarlier(first, slope)
		}
		if !p.transient && p.decide(opposite(slope), nil) {
			isBound := p.bound(p.quotient(first, slope.Negated()), test)
			p.endsLoop = isBound && isLast && isInequality && slope.IsConstant()
		}
	}
	p.leaps = p.leaps && !p.transient && !p.proves(p.skipped.Negated())
	p.endsLoop = p.endsLoop && p.leaps && !p.hasWrapAround()
	if p.leaps && !p.hopeless && slices.ContainsFunc(p.Header.Phis, p.isSetByLeap) {
		p.check(p.skipped.Offset(-1))
	}
}

// isSetByLeap reports whether the loop may end with the value that phi got from the round before the last. It is
// then set just if a round is skipped.
func (p *path) isSetByLeap(phi *ssa.Value) bool {
	return p.escapes[phi] && p.next[round+1+poly.Var(slices.Index(p.Header.Phis, phi))].source != phi
}

// oneRoundEarlier returns what the test that ends a round would have been before the first. Mostly a guard has checked
// that. But a loop that reduces a sum to its modulus seldom has a second round, and should not pay for a division.
func (p *path) oneRoundEarlier(first, slope poly.Poly) poly.Poly {
	earlier := first.Minus(slope)
	if slope.Equal(poly.Of(-1)) {
		p.assume(earlier)
	} else {
		p.assume(first)
	}
	return earlier
}

// solve returns the value of x at the start of any round.
func (p *path) solve(x poly.Var) (poly.Poly, bool) {
	if !p.isPhi(x) {
		return x.Poly(), !p.varies(x)
	}
	if solution, ok := p.solutions[x]; ok {
		return solution, true
	}
	next := p.next[x].Poly
	accumulates := next.Has(x)
	if accumulates {
		next = next.Minus(x.Poly())
	}
	if slices.Contains(p.solving, x) {
		return nil, false
	}
	p.solving = append(p.solving, x)
	inRound, ok := next.Substitute(p.solve)
	switch {
	case !ok:
		p.hopeless = true
		return nil, false
	case accumulates:
		p.solutions[x] = x.Poly().Plus(inRound.Sum(round))
	default:
		p.solutions[x] = p.wrapAround(x, inRound)
	}
	return p.solutions[x], true
}

// wrapAround solves a phi that only holds what the round before has computed. The first value must fit the others.
func (p *path) wrapAround(x poly.Var, next poly.Poly) poly.Poly {
	solution, wasTransient := next.At(round, round.Poly().Offset(-1)), p.transient
	misfit := x.Poly().Minus(solution.At(round, nil))
	p.assume(misfit)
	p.assume(misfit.Negated())
	if p.transient && !wasTransient {
		p.endedBy = append(p.endedBy, x)
	}
	return solution
}

func (p *path) hasWrapAround() bool {
	for x := range p.solutions {
		if !p.next[x].Has(x) {
			return true
		}
	}
	return false
}

// assume leaps only where test is at least 0.
func (p *path) assume(test poly.Poly) {
	if p.proves(opposite(test)) {
		p.transient = true
	} else if !p.proves(test) {
		p.check(test)
	}
}

// quotient returns x / y, where x is at least 0 and y is above 0.
func (p *path) quotient(x, y poly.Poly) poly.Poly {
	if quotient, ok := x.ExactQuotient(y); ok {
		return quotient
	}
	o := formula{op: ssa.Div, args: []symbol{{Poly: x}, {Poly: y}}}
	result := p.apply(o)
	p.steps = append(p.steps, step{o, nil, result})
	return result.Poly()
}

// bound notes the last round in which a test holds, and reports whether that is the earliest so far.
func (p *path) bound(last, test poly.Poly) bool {
	for x := range test.Vars {
		if p.solutions[x].Has(round) {
			p.endedBy = append(p.endedBy, x)
		}
	}
	if p.leaps && !p.decide(p.skipped.Minus(last), nil) {
		return false
	}
	p.leaps, p.skipped = true, last
	return true
}
