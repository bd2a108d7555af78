// Package equiv looks for a memory on which two programs differ.
//
// Two commands are equivalent if from every memory they end in the same memory, and two expressions if they
// have the same value in every memory. Here they must also write the same output and fail with the same kind
// of error. No search can show that; it can only refute it. So this package tries many memories and inputs,
// shrinks the first that tells the programs apart, and otherwise says what it tried.
//
// A run that meets a limit has not ended, and may yet agree. It is counted, and is never a difference, unless
// its output so far already contradicts the other's. A start on which an assumption fails is skipped.
package equiv

import (
	"cmp"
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
	Only       []string           // the variables to compare at the end; all if empty
	OutputOnly bool               // compare none
	Fixed      map[string]num.Int // variables that start with this value in every memory
	Ranges     map[string]*Range  // variables that start with, or first read, only these values
	Inputs     []Input            // the only inputs to try; if there are none the search makes its own
	Tries      int                // the most memories to try
	Seed       uint64
	Limits     runenv.Limits // of each run; zero fields get values that suit a search

	// Grading makes the first program a reference, which alone decides the starts that count.
	Grading bool
}

// An Input is what a file holds for programs to read.
type Input struct {
	Name string
	Text []byte
}

// ErrMixed is the error for comparing a command with an expression.
var ErrMixed = errors.New("one program is a command and the other an expression; --expr reads both as expressions")

// Compare searches until it finds a difference, has tried enough, or ctx ends.
// It returns an error if the question makes no sense.
func Compare(ctx context.Context, a, b Program, options Options) (*Report, error) {
	if (a.Tree.Result == nil) != (b.Tree.Result == nil) {
		return nil, ErrMixed
	}
	space, err := newSpace(a.Tree, b.Tree, options)
	if err != nil {
		return nil, err
	}
	s := &search{ctx: ctx, programs: [2]Program{a, b}, options: options, space: space, limits: space.limits(options.Limits)}
	s.budget = min(int64(options.Tries), 1<<40) * workPerTry
	if options.Grading {
		s.budget /= gradingHaste
	}
	s.report = &Report{names: [2]string{a.Name, b.Name}, grading: options.Grading, stepLimit: s.limits.Steps}
	s.report.sampled, s.report.ranged = space.sampled(), len(options.Ranges) > 0
	s.explore()
	return s.report, nil
}

type search struct {
	ctx      context.Context
	programs [2]Program
	options  Options
	space    *space
	limits   runenv.Limits
	report   *Report
	work     int64 // steps, and what else a run costs in the same unit
	budget   int64
	slow     *point // the smallest on which one program was only slow
}

// A search of slow programs tries fewer memories. It counts work and not time, so that it is repeatable.
const (
	workPerTry   = 20_000
	gradingHaste = 12 // a class has many programs
	minimumTries = 20
	skipsPerTry  = 10
	// staleDraws repeated points in a row mean that a small space is exhausted.
	staleDraws = 500
)

func (s *search) explore() {
	r, points := s.report, s.space.pointCount()
	if points <= s.options.Tries && (len(r.sampled) == 0 || r.ranged) {
		s.enumerate(len(r.sampled) == 0)
		r.covered = !s.isOver()
	}
	if len(r.sampled) > 0 || points > s.options.Tries {
		s.sample()
	}
}

func (s *search) isOver() bool {
	return s.report.Stopped != nil || s.report.witness != nil || s.options.Grading && s.report.suspect != nil
}

// enumerate tries every value in the ranges. If those are all the starts, each is worth waiting for.
func (s *search) enumerate(isAll bool) {
	for p := range s.space.everyPoint() {
		try := func(p point) *trial {
			t := s.try(p, s.limits)
			if isAll && t.unended() && t.difference == none && s.report.suspect == nil && (t.oneSided() || s.work < s.budget) {
				return s.tryPatiently(p)
			}
			return t
		}
		t := try(p)
		if t.difference == none && !t.excluded && !t.unended() && s.space.comparesDead() {
			t = try(p.dirtied())
		}
		if isAll && t.oneSided() && t.difference == none && s.report.suspect == nil {
			s.report.suspect = s.describe(t)
		}
		s.record(t)
		if s.isOver() {
			return
		}
	}
}

func (s *search) sample() {
	sampler, seed, seen := newSampler(s.space, s.options.Seed), maphash.MakeSeed(), map[uint64]bool{}
	r, tries, budget := s.report, s.options.Tries, s.work+s.budget
	for stale := 0; r.tried < tries && r.skipped/skipsPerTry < tries && stale < staleDraws && !s.isOver(); stale++ {
		if r.tried+r.skipped >= minimumTries && s.work > budget {
			return
		}
		p := sampler.next()
		if key := p.hash(seed); !seen[key] {
			seen[key], stale = true, 0
			s.record(s.try(p, s.limits))
		}
	}
}

func (s *search) record(t *trial) {
	if s.report.Stopped != nil {
		return
	}
	s.report.count(t)
	switch {
	case t.difference != none:
		s.report.witness = s.describe(s.shrink(t, func(u *trial) bool { return u.difference == t.difference }))
	case s.options.Grading && t.ends[1].assumedWrongly() && s.report.evasion == nil:
		s.report.evasion = s.describe(s.shrink(t, func(u *trial) bool { return u.ends[1].assumedWrongly() }))
	case t.oneSided() && s.report.suspect == nil && (s.slow == nil || t.point.magnitude().Cmp(s.slow.magnitude()) < 0):
		s.examine(t)
	}
}

// examine shrinks a point on which only one program ends, and gives the other one much longer.
func (s *search) examine(t *trial) {
	p := s.shrink(t, (*trial).oneSided).point
	switch longer := s.tryPatiently(p); {
	case longer.difference != none:
		s.report.witness = s.describe(longer)
	case longer.oneSided():
		s.report.suspect = s.describe(longer)
	default:
		s.slow = &p
	}
}

// tryPatiently allows many more steps, and more room unless the user said how much. If one program then only just
// ends, the other still gets far more steps than that one took.
func (s *search) tryPatiently(p point) *trial {
	const moreSteps, moreRoom, lead = 100, 4, 10
	limits, given := s.limits, s.options.Limits
	limits.Steps = min(limits.Steps, 1<<50) * moreSteps
	limits.IntegerBits = cmp.Or(given.IntegerBits, limits.IntegerBits*moreRoom)
	limits.Memory = cmp.Or(given.Memory, limits.Memory*moreRoom)
	t := s.try(p, limits)
	for _, end := range t.ends {
		if t.oneSided() && end.ended() && end.steps > limits.Steps/lead {
			limits.Steps *= lead
			return s.try(p, limits)
		}
	}
	return t
}
