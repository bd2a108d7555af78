package equiv

import (
	"hash/maphash"
	"slices"
	"strconv"

	"impvm/internal/num"
)

// A point is one start: a memory and an input.
type point struct {
	values    []num.Int // of the live variables
	input     []word
	leftovers []num.Int // of the dead variables
	file      int       // which of the given inputs, if there are any
}

type word struct {
	value  num.Int
	isBool bool
}

func (p point) clone() point {
	return point{slices.Clone(p.values), slices.Clone(p.input), slices.Clone(p.leftovers), p.file}
}

// chosen returns how many of p's numbers can steer a run. They come first.
func (p point) chosen() int { return len(p.values) + len(p.input) }

// dimensions returns how many numbers p holds.
func (p point) dimensions() int { return p.chosen() + len(p.leftovers) }

func (p point) at(i int) *num.Int {
	switch {
	case i < len(p.values):
		return &p.values[i]
	case i < p.chosen():
		return &p.input[i-len(p.values)].value
	}
	return &p.leftovers[i-p.chosen()]
}

// dirtied returns p with 1 in every dead variable. Such a variable ends as it started, or with a value that does not
// depend on that. So if two programs agree on it from both 0 and 1, they agree from any value.
func (p point) dirtied() point {
	p.leftovers = slices.Repeat([]num.Int{num.Of(1)}, len(p.leftovers))
	return p
}

// magnitude returns the largest of p's values, without its sign.
func (p point) magnitude() (largest num.Int) {
	for i := range p.chosen() {
		largest = slices.MaxFunc([]num.Int{largest, *p.at(i), p.at(i).Neg()}, num.Int.Cmp)
	}
	return largest
}

func (p point) inputText() (text []byte) {
	for i, w := range p.input {
		if i > 0 {
			text = append(text, ' ')
		}
		if w.isBool {
			text = strconv.AppendBool(text, !w.value.IsZero())
		} else {
			text = w.value.Append(text)
		}
	}
	return text
}

func (p point) hash(seed maphash.Seed) uint64 {
	text := strconv.AppendInt(append(p.inputText(), ';'), int64(p.file), 10)
	for _, x := range slices.Concat(p.values, p.leftovers) {
		text = x.Append(append(text, ','))
	}
	return maphash.Bytes(seed, text)
}
