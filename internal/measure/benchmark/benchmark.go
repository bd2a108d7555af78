// Package benchmark times several ways of running one program, for imp bench and make bench.
//
// A machine's speed drifts by half within minutes, so only ratios count, and only between times taken close
// together. The entrants therefore take turns, one lap each a round. Every lap's answer is compared before its
// time is believed. An entrant that uses up its budget sits out the remaining rounds, and one that cannot
// finish a single lap within it is given a bound.
package benchmark

import (
	"context"
	"fmt"
	"time"

	"impvm/internal/measure/stopwatch"
)

// An Entrant is one way to run the program.
type Entrant struct {
	Name string
	Run  func(ctx context.Context) (Lap, error)
}

// A Lap is one measurement.
type Lap struct {
	Time   time.Duration // of one run
	Runs   int           // more than 1 if Time is the mean of a batch
	Steps  int64
	Answer string // what all entrants must agree on
}

// Rules say how long a race lasts.
type Rules struct {
	Rounds int
	Budget time.Duration // for each entrant; 0 is none
	// Patient lets a lap that has started run to its end, whatever the budget.
	Patient bool

	Clock    func() time.Duration            // what budgets are counted in; nil is the wall clock
	Progress func(entrant string, round int) // called before each lap; may be nil
}

// A Disagreement is two entrants with different answers.
type Disagreement struct{ Names, Answers [2]string }

func (d *Disagreement) Error() string {
	return fmt.Sprintf("the results differ: %s gives %s, but %s gives %s", d.Names[0], d.Answers[0], d.Names[1], d.Answers[1])
}

// Run races the entrants and returns their results in the same order.
func Run(ctx context.Context, entrants []Entrant, rules Rules) ([]Result, error) {
	if rules.Clock == nil {
		rules.Clock = stopwatch.New().Elapsed
	}
	results := make([]Result, len(entrants))
	for round := range rules.Rounds {
		for i, entrant := range entrants {
			results[i].Name = entrant.Name
			if err := rules.takeTurn(ctx, entrant, round, &results[i]); err != nil {
				return nil, err
			}
			if err := compareAnswers(results, i); err != nil {
				return nil, err
			}
		}
	}
	return results, nil
}

func (r Rules) takeTurn(ctx context.Context, entrant Entrant, round int, result *Result) error {
	if r.Budget > 0 && result.spent >= r.Budget {
		return nil
	}
	if r.Progress != nil {
		r.Progress(entrant.Name, round+1)
	}
	start := r.Clock()
	limited, cancel := r.withBudget(ctx, start)
	defer cancel()
	lap, err := entrant.Run(limited)
	result.spent += r.Clock() - start
	switch {
	case err == nil:
		result.Laps = append(result.Laps, lap)
	case limited.Err() == nil || ctx.Err() != nil:
		return err
	case len(result.Laps) == 0:
		result.Bound = r.Budget
	}
	return nil
}

// withBudget returns a context that ends when the clock has moved on from start by the budget.
func (r Rules) withBudget(ctx context.Context, start time.Duration) (context.Context, context.CancelFunc) {
	limited, cancel := context.WithCancel(ctx)
	if r.Budget > 0 && !r.Patient {
		go func() {
			for left := r.Budget; left > 0 && limited.Err() == nil; left = start + r.Budget - r.Clock() {
				select {
				case <-time.After(max(left, time.Millisecond)):
				case <-limited.Done():
				}
			}
			cancel()
		}()
	}
	return limited, cancel
}

// compareAnswers holds entrant i's latest answer to the first one given.
func compareAnswers(results []Result, i int) error {
	laps := results[i].Laps
	for _, first := range results {
		if len(laps) == 0 || len(first.Laps) == 0 {
			continue
		}
		if want, got := first.Laps[0].Answer, laps[len(laps)-1].Answer; got != want {
			return &Disagreement{[2]string{first.Name, results[i].Name}, [2]string{want, got}}
		}
	}
	return nil
}
