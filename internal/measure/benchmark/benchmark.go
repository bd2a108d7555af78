// Package benchmark times several ways of running one program, for imp bench and make bench.
//
// A machine's speed drifts by half within minutes, so only ratios count, and only between times taken close
// together. The candidates therefore take turns, one measurement each a round. Every answer is compared before its
// time is believed. A candidate that uses up its budget sits out the remaining rounds, and one that cannot finish a
// single run within it is given a bound.
package benchmark

import (
	"context"
	"fmt"
	"time"

	"impvm/internal/measure/stopwatch"
)

// A Candidate is one way to run the program.
type Candidate struct {
	Name string
	Run  func(ctx context.Context) (Measurement, error)
}

// A Measurement is the time of one run, or of one batch.
type Measurement struct {
	Time      time.Duration // of one run
	Runs      int           // more than 1 if Time is the mean of a batch
	Compiling time.Duration // the part of Time that went into that
	Steps     int64
	Answer    string // what all candidates must agree on
}

// EnoughRounds lets benchstat give a 95% confidence interval, which takes six.
const EnoughRounds = 6

// A Schedule says how long a comparison lasts.
type Schedule struct {
	Rounds int
	Budget time.Duration // for each candidate; 0 is none
	// Uninterrupted lets a measurement that has started run to its end, whatever the budget.
	Uninterrupted bool

	Clock    func() time.Duration              // what budgets are counted in; nil is the wall clock
	Progress func(candidate string, round int) // called before each measurement; may be nil
}

// A Disagreement is two candidates with different answers.
type Disagreement struct{ Names, Answers [2]string }

func (d *Disagreement) Error() string {
	return fmt.Sprintf("the results differ: %s gives %s, but %s gives %s", d.Names[0], d.Answers[0], d.Names[1], d.Answers[1])
}

// Run times the candidates and returns their results in the same order.
func Run(ctx context.Context, candidates []Candidate, schedule Schedule) ([]Result, error) {
	if schedule.Clock == nil {
		schedule.Clock = stopwatch.New().Elapsed
	}
	results := make([]Result, len(candidates))
	for round := range schedule.Rounds {
		for i, candidate := range candidates {
			results[i].Name = candidate.Name
			if err := schedule.takeTurn(ctx, candidate, round, &results[i]); err != nil {
				return nil, err
			}
			if err := compareAnswers(results, i); err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

func (s Schedule) takeTurn(ctx context.Context, candidate Candidate, round int, result *Result) error {
	if s.Budget > 0 && result.spent >= s.Budget {
		return nil
	}
	if s.Progress != nil {
		s.Progress(candidate.Name, round+1)
	}
	start := s.Clock()
	limited, cancel := s.withBudget(ctx)
	defer cancel()
	measurement, err := candidate.Run(limited)
	result.spent += s.Clock() - start
	switch {
	case err == nil:
		result.Measurements = append(result.Measurements, measurement)
	case limited.Err() == nil || ctx.Err() != nil:
		return err
	case len(result.Measurements) == 0:
		result.Bound = s.Budget
	}
	return nil
}

func (s Schedule) withBudget(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.Budget == 0 || s.Uninterrupted {
		return context.WithCancel(ctx)
	}
	return stopwatch.Within(ctx, s.Clock, s.Budget, nil)
}

// compareAnswers holds candidate i's latest answer to the first one given.
func compareAnswers(results []Result, i int) error {
	measurements := results[i].Measurements
	for _, first := range results {
		if len(measurements) == 0 || len(first.Measurements) == 0 {
			continue
		}
		if want, got := first.Measurements[0].Answer, measurements[len(measurements)-1].Answer; got != want {
			return &Disagreement{[2]string{first.Name, results[i].Name}, [2]string{want, got}}
		}
	}
	return nil
}
