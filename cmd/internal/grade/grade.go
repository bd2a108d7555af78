// Package grade holds many submissions to one reference, side by side, and writes a row for each.
package grade

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/source"
	"impvm/semantics/equiv"
)

// DoesNotCompile is also the verdict on a file that cannot be read.
const DoesNotCompile equiv.Verdict = "does not compile"

// A Submission is a program that has yet to be read.
type Submission struct {
	Name string
	Load func(context.Context) (equiv.Program, *Failure)
}

// A Failure is why a submission could not be loaded.
type Failure struct {
	File *source.File // may be nil
	Err  *diag.Error
}

// A Row is the verdict on one submission.
type Row struct {
	Name    string
	Verdict equiv.Verdict
	Reason  string

	report  *equiv.Report // if it was searched
	failure *Failure      // if it did not compile
}

// A Grader judges submissions.
type Grader struct {
	Reference equiv.Program
	Options   equiv.Options
	Timeout   time.Duration // of each submission; 0 is none
	Workers   int
	Progress  func(done int) // is called by one goroutine at a time
}

// Check returns an error if the options do not suit the reference.
func (g *Grader) Check() error {
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	_, err := g.compare(ended, g.Reference)
	return err
}

func (g *Grader) compare(ctx context.Context, submission equiv.Program) (*equiv.Report, error) {
	options := g.Options
	options.Grading = true
	return equiv.Compare(ctx, g.Reference, submission, options)
}

// Grade returns a row for each submission, in their order. Those that ctx left no time for are undecided.
func (g *Grader) Grade(ctx context.Context, submissions []Submission) []Row {
	rows, slots, finished := make([]Row, len(submissions)), make(chan struct{}, g.Workers), 0
	var progress sync.Mutex
	var workers sync.WaitGroup
	for i, s := range submissions {
		slots <- struct{}{}
		workers.Go(func() {
			rows[i] = g.judgeInTime(ctx, s)
			rows[i].Name = s.Name
			<-slots
			progress.Lock()
			defer progress.Unlock()
			finished++
			g.Progress(finished)
		})
	}
	workers.Wait()
	return rows
}

// judgeInTime does not wait for work that cannot be interrupted, such as one huge multiplication.
func (g *Grader) judgeInTime(ctx context.Context, s Submission) Row {
	if g.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, g.Timeout)
		defer cancel()
	}
	row, stopped := engine.Await(ctx, func() Row { return g.judge(ctx, s) })
	if stopped != nil {
		return Row{Verdict: equiv.Undecided, Reason: stopped.Message}
	}
	return row
}

func (g *Grader) judge(ctx context.Context, s Submission) (row Row) {
	defer func() {
		if fault := recover(); fault != nil {
			row = Row{Verdict: equiv.Undecided, Reason: fmt.Sprint("imp itself failed: ", fault)}
		}
	}()
	program, failure := s.Load(ctx)
	switch {
	case failure != nil && ctx.Err() != nil:
		return Row{Verdict: equiv.Undecided, Reason: failure.Err.Message}
	case failure != nil:
		return Row{Verdict: DoesNotCompile, Reason: failure.String(), failure: failure}
	}
	report, err := g.compare(ctx, program)
	switch {
	case errors.Is(err, equiv.ErrMixed):
		return Row{Verdict: equiv.Differs, Reason: err.Error()}
	case err != nil:
		return Row{Verdict: equiv.Undecided, Reason: err.Error()}
	}
	return Row{Verdict: report.Verdict(), Reason: report.Reason(), report: report}
}

func (f *Failure) String() string {
	if f.File != nil {
		if line, column := f.File.Position(f.Err.Pos); line > 0 {
			return fmt.Sprintf("at %d:%d: %s", line, column, f.Err.Message)
		}
	}
	return f.Err.Message
}
