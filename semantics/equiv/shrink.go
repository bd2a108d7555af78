package equiv

import "impvm/internal/num"

const (
	leastShrinkingWork = 40_000_000
	workPerAttempt     = 2000
)

// A shrinker makes a point simpler for as long as its trial stays of interest.
type shrinker struct {
	*search
	best     *trial
	keeps    func(*trial) bool
	maxWork  int64
	improved bool
}

func (s *search) shrink(t *trial, keeps func(*trial) bool) *trial {
	k := &shrinker{search: s, best: t, keeps: keeps, maxWork: s.work + max(s.budget, leastShrinkingWork), improved: true}
	for k.improved && k.mayGoOn() {
		k.improved = false
		k.dropInput()
		k.zero(0, k.best.point.dimensions())
		k.halveAll()
		for i := range k.best.point.dimensions() {
			k.lessen(i)
		}
	}
	return k.best
}

func (k *shrinker) mayGoOn() bool { return k.work < k.maxWork && k.report.Stopped == nil }

// attempt tries a changed copy of the best point, and reports whether that is the best now.
func (k *shrinker) attempt(change func(p *point)) bool {
	if !k.mayGoOn() {
		return false
	}
	p := k.best.point.clone()
	change(&p)
	k.work += workPerAttempt
	if !k.space.allows(p) {
		return false
	}
	t := k.try(p, k.limits)
	if !k.keeps(t) {
		return false
	}
	k.best, k.improved = t, true
	return true
}

func (k *shrinker) dropInput() {
	for length := range len(k.best.point.input) {
		if k.attempt(func(p *point) { p.input = p.input[:length] }) {
			return
		}
	}
}

// zero clears as many as it can of the values from low up to high, by halves.
func (k *shrinker) zero(low, high int) {
	for low < high && k.best.point.at(low).IsZero() {
		low++
	}
	clearAll := func(p *point) {
		for i := low; i < high; i++ {
			*p.at(i) = num.Int{}
		}
	}
	if low < high && k.mayGoOn() && !k.attempt(clearAll) && high-low > 1 {
		k.zero(low, (low+high)/2)
		k.zero((low+high)/2, high)
	}
}

// halveAll shrinks values together, for a difference that needs them to be equal.
func (k *shrinker) halveAll() {
	for changed := true; changed; {
		changed = false
		halve := func(p *point) {
			for i := range p.dimensions() {
				if half := num.Div.Apply(*p.at(i), num.Of(2)); !half.IsZero() {
					*p.at(i), changed = half, true
				}
			}
		}
		improved := k.improved
		if !k.attempt(halve) || !changed {
			k.improved = improved
			return
		}
	}
}

// lessen moves one value towards 0, and prefers it positive.
func (k *shrinker) lessen(i int) {
	const smallValues = 40
	set := func(x num.Int) bool { return k.attempt(func(p *point) { *p.at(i) = x }) }
	current := func() num.Int { return *k.best.point.at(i) }
	for n := int64(0); n < smallValues; n++ {
		if zigzag(n).Cmp(current()) == 0 || set(zigzag(n)) {
			return
		}
	}
	if current().Sign() < 0 {
		set(current().Neg())
	}
	for step := num.Div.Apply(current(), num.Of(2)); !step.IsZero() && k.mayGoOn(); step = num.Div.Apply(step, num.Of(2)) {
		set(num.Sub.Apply(current(), step))
	}
}
