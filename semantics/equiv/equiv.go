// Package equiv looks for a memory on which two programs differ.
//
// Two commands are equivalent if from every memory they end in the same memory, and two expressions if they
// have the same value in every memory. Here they must also write the same output and fail with the same kind
// of error. No search can show that; it can only refute it. So this package tries many memories and inputs,
// shrinks the first that tells the programs apart, and otherwise says what it tried.
//
// A run that meets a limit has not ended, and may yet agree. It is counted, and is never a difference, unless
// its output so far already contradicts the other's.
package equiv

import (
	"context"
	"errors"
	"hash/maphash"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A Program is one of the two, and the engine that runs it.
type Program struct {
	Name string
	Tree *tree.Program
	Run  func(*runenv.Env) *diag.Error
}

// Options steer the search.
type Options struct {
	Only   []string           // the variables to compare at the end; all if empty
	Fixed  map[string]num.Int // variables that start with this value in every memory
	Tries  int                // the most memories to try
	Seed   uint64
	Limits runenv.Limits // of each run; zero fields get values that suit a search
}

// Compare searches until it finds a difference, has tried enough, or ctx ends.
// It returns an error if the question makes no sense.
func Compare(ctx context.Context, a, b Program, options Options) (*Report, error) {
	if (a.Tree.Result == nil) != (b.Tree.Result == nil) {
		return nil, errors.New("one program is a command and the other an expression; --expr reads both as expressions")
	}
	space, err := newSpace(a.Tree, b.Tree, options)
	if err != nil {
		return nil, err
	}
	s := &search{ctx: ctx, programs: [2]Program{a, b}, space: space, limits: space.limits(options.Limits)}
	s.report = &Report{names: [2]string{a.Name, b.Name}, stepLimit: s.limits.Steps}
	s.explore(newSampler(space, options.Seed), options.Tries)
	return s.report, nil
}

type search struct {
	ctx      context.Context
	programs [2]Program
	space    *space
	limits   runenv.Limits
	report   *Report
	work     int64 // steps, and what else a run costs in the same unit
}

// A search of slow programs tries fewer memories. It counts work and not time, so that it is repeatable.
const (
	workPerTry    = 20_000
	minimumTries  = 20
	shrinkingWork = 200_000_000
	// staleDraws repeated points in a row mean that a small space is exhausted.
	staleDraws = 500
)

func (s *search) explore(sample *sampler, tries int) {
	seed, seen := maphash.MakeSeed(), map[uint64]bool{}
	var oneSided *point
	for stale := 0; s.report.tried < tries && stale < staleDraws; stale++ {
		if s.report.tried >= minimumTries && s.work/workPerTry > int64(tries) {
			break
		}
		p := sample.next()
		key := p.hash(seed)
		if seen[key] {
			continue
		}
		seen[key], stale = true, 0
		t := s.try(p)
		if s.report.Stopped != nil {
			return
		}
		s.report.count(t)
		if t.difference != none {
			s.report.witness = s.describe(s.shrink(t, func(u *trial) bool { return u.difference == t.difference }))
			return
		}
		if oneSided == nil && t.oneSided() {
			oneSided = &p
		}
	}
	if oneSided != nil {
		s.examine(*oneSided)
	}
}

// patience is how many more steps a run gets when only the other program has ended.
const patience = 100

// examine shrinks a point on which only one program ends, and gives the other one much longer.
func (s *search) examine(p point) {
	t := s.shrink(s.try(p), (*trial).oneSided)
	s.limits.Steps = min(s.limits.Steps, 1<<50) * patience
	switch longer := s.try(t.point); {
	case s.report.Stopped != nil:
	case longer.difference != none:
		s.report.witness = s.describe(longer)
	case longer.oneSided():
		s.report.suspect = s.describe(longer)
	}
}
