package equiv

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"maps"
	"slices"
	"strconv"
	"strings"

	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// A space is what a search ranges over: the variables of both programs, and their input.
type space struct {
	variables []variable // sorted by name
	free      []int      // those that the search chooses
	constants []num.Int  // the programs' own
	reads     [2]bool    // whether anything reads an integer, and a truth value, by tree.Type
	size      int64      // phrases in the larger program
	strict    bool
}

// A variable is a name that one program, or both, has at the top level.
type variable struct {
	name     string
	in       [2]*tree.Var // nil in a program that lacks it
	typ      tree.Type    // the narrower of the two, so that a memory suits both programs
	fixed    runenv.Cell
	compared bool
}

// A point is one memory and one input.
type point struct {
	values []num.Int // of the free variables
	input  []word
}

type word struct {
	value  num.Int
	isBool bool
}

func newSpace(a, b *tree.Program, options Options) (*space, error) {
	s := &space{strict: a.Strict}
	byName := map[string]*variable{}
	for side, p := range []*tree.Program{a, b} {
		s.survey(phrase.Translate(p))
		for _, global := range p.Globals {
			v := cmp.Or(byName[global.Name], &variable{name: global.Name, compared: len(options.Only) == 0})
			v.in[side], v.typ, byName[global.Name] = global, max(v.typ, global.Type), v
		}
	}
	for _, name := range options.Only {
		if byName[name] == nil {
			return nil, fmt.Errorf("--only: neither program has a top-level variable %q", name)
		}
		byName[name].compared = true
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		s.add(*byName[name], options.Fixed)
	}
	slices.SortFunc(s.constants, num.Int.Cmp)
	s.constants = slices.CompactFunc(s.constants, func(x, y num.Int) bool { return x.Cmp(y) == 0 })
	return s, nil
}

func (s *space) survey(p *phrase.Program) {
	var size int64
	for part := range p.All {
		size++
		if part.Kind == phrase.Constant {
			s.constants = append(s.constants, part.Value)
		} else if part.Kind == phrase.Input {
			s.reads[part.Type] = true
		}
	}
	s.size = max(s.size, size)
}

func (s *space) add(v variable, fixed map[string]num.Int) {
	if value, ok := fixed[v.name]; ok {
		v.fixed = runenv.Cell{Set: true, Value: convert(value, v.typ == tree.Bool)}
	} else if v.typ != tree.Array {
		s.free = append(s.free, len(s.variables))
	}
	s.variables = append(s.variables, v)
}

func convert(x num.Int, toBool bool) num.Int {
	if toBool {
		return num.OfBool(!x.IsZero())
	}
	return x
}

// The limits of one run. They are low, because many memories make a program run for ever or its numbers explode.
const (
	baseSteps      = 100_000
	stepsPerPhrase = 10
	baseBits       = 1 << 14
	memoryLimit    = 32 << 20
)

func (s *space) limits(given runenv.Limits) runenv.Limits {
	bits := baseBits
	for _, c := range s.constants {
		bits = max(bits, 4*8*int(c.Bytes()))
	}
	given.Steps = cmp.Or(given.Steps, baseSteps+s.size*stepsPerPhrase/baseSteps*baseSteps)
	given.IntegerBits = cmp.Or(given.IntegerBits, bits)
	given.Memory = cmp.Or(given.Memory, memoryLimit+s.size*64)
	return given
}

// memory returns the content of every variable at p.
func (s *space) memory(p point) []runenv.Cell {
	cells := make([]runenv.Cell, len(s.variables))
	for i := range s.variables {
		cells[i] = s.variables[i].fixed
	}
	for i, index := range s.free {
		cells[index] = runenv.Cell{Set: true, Value: p.values[i]}
	}
	return cells
}

func (p point) clone() point { return point{slices.Clone(p.values), slices.Clone(p.input)} }

// dimensions returns how many numbers p holds.
func (p point) dimensions() int { return len(p.values) + len(p.input) }

func (p point) at(i int) *num.Int {
	if i < len(p.values) {
		return &p.values[i]
	}
	return &p.input[i-len(p.values)].value
}

func (s *space) isBool(p point, i int) bool {
	if i < len(p.values) {
		return s.variables[s.free[i]].typ == tree.Bool
	}
	return p.input[i-len(p.values)].isBool
}

func (p point) inputText() string {
	words := make([]string, len(p.input))
	for i, w := range p.input {
		words[i] = w.value.String()
		if w.isBool {
			words[i] = strconv.FormatBool(!w.value.IsZero())
		}
	}
	return strings.Join(words, " ")
}

func (p point) hash(seed maphash.Seed) uint64 {
	text := []byte(p.inputText())
	for _, x := range p.values {
		text = x.Append(append(text, ','))
	}
	return maphash.Bytes(seed, text)
}
