package equiv

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// A space is what a search ranges over: the variables of both programs, and their input.
type space struct {
	variables []variable // sorted by name
	live      []int      // those whose starting values a run may read, or that have a range
	dead      []int      // the others that the search chooses
	constants []num.Int  // the programs' own
	size      int64      // phrases in the larger program
	strict    bool

	reads       [2]bool     // whether anything reads an integer, and a truth value, by tree.Type
	inputs      []Input     // if the user gave any
	firstWords  []firstWord // of every input that the search makes
	randomInput bool        // some of such an input has no range
}

// A variable is a name that one program, or both, has at the top level.
type variable struct {
	name     string
	in       [2]*tree.Var // nil in a program that lacks it
	typ      tree.Type    // of its starting value
	fixed    runenv.Cell
	within   *Range
	live     bool
	compared bool
}

// A firstWord is a word of the input that the first program always reads into the same variable.
type firstWord struct {
	within *Range
	isBool bool
}

func newSpace(a, b *tree.Program, options Options) (*space, error) {
	s := &space{strict: a.Strict, inputs: options.Inputs}
	byName := map[string]*variable{}
	for side, p := range []*tree.Program{a, b} {
		s.survey(phrase.Translate(p))
		live := liveAtStart(p)
		for _, global := range p.Globals {
			v := cmp.Or(byName[global.Name], &variable{name: global.Name, typ: global.Type, compared: len(options.Only) == 0 && !options.OutputOnly})
			v.in[side], v.live, byName[global.Name] = global, v.live || live[global], v
			if !options.Grading { // a submission may not narrow what it is tried on
				v.typ = max(v.typ, global.Type)
			}
		}
	}
	if err := checkNames(byName, options); err != nil {
		return nil, err
	}
	for _, name := range options.Only {
		byName[name].compared = true
	}
	readInto := s.planInput(a, options.Ranges)
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		s.add(*byName[name], options, readInto[name])
	}
	slices.SortFunc(s.constants, num.Int.Cmp)
	s.constants = slices.CompactFunc(s.constants, func(x, y num.Int) bool { return x.Cmp(y) == 0 })
	return s, nil
}

func checkNames(byName map[string]*variable, options Options) error {
	lacks := "neither program has a"
	if options.Grading {
		lacks = "the reference has no"
	}
	for _, name := range options.Only {
		if byName[name] == nil {
			return fmt.Errorf("--only: %s top-level variable %q", lacks, name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(options.Ranges)) {
		v, r := byName[name], options.Ranges[name]
		switch _, isFixed := options.Fixed[name]; {
		case v == nil:
			return fmt.Errorf("--range: %s top-level variable %q", lacks, name)
		case isFixed:
			return fmt.Errorf("`%s` has both --set and --range", name)
		case v.typ == tree.Array:
			return fmt.Errorf("--range: `%s` is an array", name)
		case v.typ == tree.Bool && !(truthValues.contains(r.Low) && truthValues.contains(r.High)):
			return fmt.Errorf("--range: `%s` is a truth value, so its range is at most 0..1", name)
		}
	}
	return nil
}

// planInput gives a word of the input the range of the variable that it is read into, and returns those variables.
func (s *space) planInput(first *tree.Program, ranges map[string]*Range) map[string]bool {
	if len(s.inputs) > 0 || s.reads == [2]bool{} {
		return nil
	}
	into, complete := leadingReads(first)
	var words []firstWord
	ranged := map[string]bool{}
	s.randomInput = !complete || len(into) == 0
	for _, v := range into {
		words = append(words, firstWord{ranges[v.Name], v.Type == tree.Bool})
		if ranges[v.Name] == nil {
			s.randomInput = true
		} else {
			s.firstWords, ranged[v.Name] = words, true
		}
	}
	return ranged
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

func (s *space) add(v variable, options Options, isReadInto bool) {
	v.within = options.Ranges[v.name]
	switch value, isFixed := options.Fixed[v.name]; {
	case isFixed:
		v.fixed = runenv.Cell{Set: true, Value: convert(value, v.typ == tree.Bool)}
	case v.typ == tree.Array:
	case v.live || v.within != nil && !isReadInto:
		s.live = append(s.live, len(s.variables))
	default:
		s.dead = append(s.dead, len(s.variables))
	}
	if v.typ == tree.Bool {
		v.within = cmp.Or(v.within, truthValues)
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

// origin returns the point at which every variable is 0.
func (s *space) origin() point {
	return point{values: make([]num.Int, len(s.live)), leftovers: make([]num.Int, len(s.dead))}
}

// comparesDead reports whether what a dead variable starts with can make a difference.
func (s *space) comparesDead() bool {
	return slices.ContainsFunc(s.dead, func(i int) bool { return s.variables[i].compared })
}

// memory returns the content of every variable at p.
func (s *space) memory(p point) []runenv.Cell {
	cells := make([]runenv.Cell, len(s.variables))
	for i := range s.variables {
		cells[i] = s.variables[i].fixed
	}
	for i, index := range s.live {
		cells[index] = runenv.Cell{Set: true, Value: p.values[i]}
	}
	for i, index := range s.dead {
		cells[index] = runenv.Cell{Set: true, Value: p.leftovers[i]}
	}
	return cells
}

func (s *space) input(p point) Input {
	if len(s.inputs) > 0 {
		return s.inputs[p.file]
	}
	return Input{Text: p.inputText()}
}
