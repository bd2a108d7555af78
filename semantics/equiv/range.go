package equiv

import (
	"iter"
	"math"
	"math/big"

	"impvm/internal/num"
)

// A Range is the integers from Low to High, of which there is at least one.
type Range struct{ Low, High num.Int }

var truthValues = &Range{High: num.Of(1)}

// A nil range is all the integers.
func (r *Range) contains(x num.Int) bool { return r == nil || r.Low.Cmp(x) <= 0 && x.Cmp(r.High) <= 0 }

func (r *Range) size() num.Int { return num.Add.Apply(num.Sub.Apply(r.High, r.Low), num.Of(1)) }

// wrap returns x if the range contains it, and otherwise counts from one of its ends, so that 0, 1, -1 become
// the lowest value, the next and the highest.
func (r *Range) wrap(x num.Int) num.Int {
	if r.contains(x) {
		return x
	}
	return num.Add.Apply(r.Low, num.OfBig(new(big.Int).Mod(x.Big(), r.size().Big())))
}

// rangeOf returns the range of one of a point's numbers, or nil.
func (s *space) rangeOf(p point, i int) *Range {
	if i < len(p.values) {
		return s.variables[s.live[i]].within
	}
	i -= len(p.values)
	if i < min(len(p.input), len(s.firstWords)) {
		return s.firstWords[i].within
	}
	return nil
}

func (s *space) allows(p point) bool {
	for i := range p.chosen() {
		if !s.rangeOf(p, i).contains(*p.at(i)) {
			return false
		}
	}
	return len(p.input) >= len(s.firstWords)
}

// corner returns the point that has the lowest value of each range, and 0 where there is none.
func (s *space) corner() point {
	p := s.origin()
	for _, first := range s.firstWords {
		p.input = append(p.input, word{isBool: first.isBool})
	}
	for i := range p.chosen() {
		if r := s.rangeOf(p, i); r != nil {
			*p.at(i) = r.Low
		}
	}
	return p
}

// sampled names what has no range, so that no search can try all of it.
func (s *space) sampled() (names []string) {
	for _, i := range s.live {
		if s.variables[i].within == nil {
			names = append(names, s.variables[i].name)
		}
	}
	if s.randomInput {
		names = append(names, "the input")
	}
	return names
}

// pointCount returns how many points everyPoint yields, or about the largest int if they are more.
func (s *space) pointCount() int {
	count, p := float64(max(len(s.inputs), 1)), s.corner()
	for i := range p.chosen() {
		if r := s.rangeOf(p, i); r != nil {
			size, _ := r.size().Big().Float64()
			count *= size
		}
	}
	return int(min(count, math.MaxInt/2))
}

// everyPoint counts through the ranges and the given inputs, as an odometer does.
func (s *space) everyPoint() iter.Seq[point] {
	return func(yield func(point) bool) {
		for p := s.corner(); p.file < max(len(s.inputs), 1) && yield(p.clone()); {
			s.advance(&p)
		}
	}
}

func (s *space) advance(p *point) {
	for i := range p.chosen() {
		switch r, x := s.rangeOf(*p, i), p.at(i); {
		case r == nil:
		case x.Cmp(r.High) < 0:
			*x = num.Add.Apply(*x, num.Of(1))
			return
		default:
			*x = r.Low
		}
	}
	p.file++
}
