package equiv

import (
	"math/big"
	"math/rand/v2"

	"impvm/internal/num"
	"impvm/internal/tree"
)

// A sampler draws points by three methods in turn, so that a search which is cut short has used them all.
type sampler struct {
	*space
	random  *rand.Rand
	near    []num.Int // the programs' constants and their neighbours
	edges   []num.Int
	notable []num.Int // those, and more: every value that deserves a turn in every variable
	draws   int
	counted int // points that the odometer has given
	swept   int // and the sweep
}

const (
	inputWords  = 24
	activeWords = 3 // the first words of the input are searched as thoroughly as variables
	sweptRange  = 130
	// fewConstants can be combined in pairs, which finds the x in x + 5 = 1000 or 3 * x = 999.
	fewConstants = 12
)

func newSampler(s *space, seed uint64) *sampler {
	g := &sampler{space: s, random: rand.New(rand.NewPCG(seed, 0x1219)), near: neighbours(s.constants)}
	for _, bits := range []uint{7, 8, 15, 16, 31, 32, 53, 61, 62, 63, 64, 128} {
		g.edges = append(g.edges, num.OfBig(new(big.Int).Lsh(big.NewInt(1), bits)))
	}
	g.edges = neighbours(g.edges)
	g.notable = append(append(g.notable, g.near...), g.edges...)
	if len(s.constants) <= fewConstants {
		g.notable = append(g.notable, neighbours(combinations(s.constants))...)
	}
	for n := range int64(2 * sweptRange) {
		g.notable = append(g.notable, zigzag(n))
	}
	return g
}

// neighbours returns each value, the two beside it, and their negations, without repeats.
func neighbours(values []num.Int) (all []num.Int) {
	seen := map[string]bool{}
	for _, x := range values {
		for _, offset := range []int64{0, 1, -1} {
			y := num.Add.Apply(x, num.Of(offset))
			if key := new(big.Int).Abs(y.Big()).Text(16); !seen[key] {
				seen[key], all = true, append(all, y, y.Neg())
			}
		}
	}
	return all
}

func combinations(constants []num.Int) (all []num.Int) {
	for _, x := range constants {
		all = append(all, num.OfBig(new(big.Int).Sqrt(new(big.Int).Abs(x.Big()))))
		for _, y := range constants {
			all = append(all, num.Add.Apply(x, y), num.Sub.Apply(x, y), num.Mul.Apply(x, y))
			if !y.IsZero() {
				all = append(all, num.Div.Apply(x, y))
			}
		}
	}
	return all
}

// zigzag counts 0, 1, -1, 2, -2 and so on.
func zigzag(n int64) num.Int {
	if n%2 == 0 {
		return num.Of(-n / 2)
	}
	return num.Of(n/2 + 1)
}

func (g *sampler) next() point {
	p := g.origin()
	p.input, p.file = g.blankInput(), g.random.IntN(max(len(g.inputs), 1))
	active := min(p.chosen(), len(p.values)+activeWords)
	switch method := g.draws % 4; {
	case active == 0:
	case method == 0:
		g.count(p, active)
	case method == 1 && g.swept < 2*active*len(g.notable):
		g.sweep(p, active)
	default:
		p = g.scatter(p)
	}
	g.draws++
	for i := range p.input {
		p.input[i].value = convert(p.input[i].value, p.input[i].isBool)
	}
	for i := range p.chosen() {
		*p.at(i) = g.rangeOf(p, i).wrap(*p.at(i))
	}
	if g.comparesDead() && g.random.IntN(2) == 0 {
		return p.dirtied()
	}
	return p
}

// blankInput guesses which words are truth values, if the programs read both kinds.
func (g *sampler) blankInput() []word {
	input := g.corner().input
	if !g.randomInput {
		return input
	}
	odds := 1 + g.random.IntN(3)
	for range inputWords {
		input = append(input, word{isBool: !g.reads[tree.Int] || g.reads[tree.Bool] && g.random.IntN(4) < odds})
	}
	return input
}

// count gives every combination of small values, the smallest first: it deals the bits of a counter to the
// variables in turn.
func (g *sampler) count(p point, active int) {
	digits := make([]int64, active)
	for bit := 0; g.counted>>bit > 0; bit++ {
		digits[bit%active] |= int64(g.counted>>bit&1) << (bit / active)
	}
	for i, digit := range digits {
		*p.at(i) = zigzag(digit)
	}
	g.counted++
}

// sweep gives each variable each notable value, among small random values and then among zeros.
func (g *sampler) sweep(p point, active int) {
	turn := g.swept / active
	for i := 0; i < p.chosen() && turn < len(g.notable); i++ {
		*p.at(i) = g.small()
	}
	*p.at(g.swept % active) = g.notable[turn%len(g.notable)]
	g.swept++
}

// scatter draws every value. Each point leans towards one kind of value, so that several of a kind meet.
func (g *sampler) scatter(p point) point {
	const kinds = 7
	favourite := g.random.IntN(kinds)
	for i := range p.chosen() {
		kind := favourite
		if g.random.IntN(4) == 0 {
			kind = g.random.IntN(kinds)
		}
		*p.at(i) = g.value(kind)
		if i > 0 && g.random.IntN(8) == 0 {
			*p.at(i) = num.Add.Apply(*p.at(g.random.IntN(i)), zigzag(g.random.Int64N(4)))
		}
	}
	if g.randomInput && g.random.IntN(8) == 0 {
		p.input = p.input[:len(g.firstWords)+g.random.IntN(activeWords+2)]
	}
	return p
}

func (g *sampler) value(kind int) num.Int {
	switch {
	case kind == 0 && len(g.near) > 0:
		return pick(g.random, g.near)
	case kind == 1 && len(g.constants) > 0:
		return pick(g.random, g.constants)
	case kind == 2:
		return pick(g.random, g.edges)
	case kind == 3:
		return pick(g.random, g.notable)
	case kind == 4:
		return num.Of(int64(g.random.Uint64()) >> g.random.IntN(64))
	case kind == 5:
		return num.Of(g.random.Int64N(100))
	}
	return g.small()
}

func (g *sampler) small() num.Int { return num.Of(g.random.Int64N(16) - 5) }

func pick(random *rand.Rand, values []num.Int) num.Int { return values[random.IntN(len(values))] }
