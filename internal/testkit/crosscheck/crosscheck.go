// Package crosscheck holds every engine and optimization level to the SMC machine.
//
// The SMC machine runs first, under tight limits, and a program that meets one is skipped: engines count steps
// and bytes differently. The others then get far more room than it needed, so that a limit met there is a
// finding, such as a loop that was compiled never to end.
package crosscheck

import (
	"context"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/testkit/randprog"
	"impvm/internal/tree"
)

// Endings that are not the kind of a run-time error.
const (
	Finished diag.Kind = "finished"
	Rejected diag.Kind = "rejected" // by the front end
)

// A Verdict is what Check found.
type Verdict struct {
	Ending    diag.Kind // on the SMC machine. After Rejected or diag.Limit nothing was compared
	Want      string    // the SMC machine's outcome, or the front end's complaint
	Dissenter *Contender
	Got       string // the dissenter's outcome
}

// Check runs p on the SMC machine and then on each contender, until one differs.
func Check(p randprog.Program, contenders []Contender) Verdict {
	return checkWithin(3_000_000, p, contenders)
}

func checkWithin(steps int64, p randprog.Program, contenders []Contender) Verdict {
	parsed := frontend.Parse("random.imp", []byte(p.Text), frontend.Options{Strict: p.Strict})
	if parsed.Program == nil {
		return Verdict{Ending: Rejected, Want: describeError(parsed.Source, parsed.Diagnostics[0])}
	}
	limits := runenv.Limits{Steps: steps, Memory: 4 << 20, CallDepth: 1000, IntegerBits: 1 << 13}
	want, outcome := observe(p, engine.Prepare(parsed.Program, engine.Options{Engine: engine.SMC}), limits)
	verdict := Verdict{Ending: Finished, Want: want}
	if outcome.Err != nil {
		verdict.Ending = outcome.Err.Kind
	}
	if verdict.Ending == diag.Limit {
		return verdict
	}
	limits = runenv.Limits{Steps: 20*outcome.Steps + 100_000, IntegerBits: 1 << 16}
	for _, contender := range contenders {
		if got := contender.try(p, parsed.Program, limits); got != want {
			verdict.Dissenter, verdict.Got = &contender, got
			break
		}
	}
	return verdict
}

// patience ends a compilation or a run that ignores the step limit.
const patience = 30 * time.Second

// try describes the contender's outcome, which may be a panic or a hang.
func (c Contender) try(p randprog.Program, parsed *tree.Program, limits runenv.Limits) string {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	got, late := engine.Await(ctx, func() (got string) {
		defer func() {
			if cause := recover(); cause != nil {
				got = fmt.Sprintf("%s%v\n%s", panicked, cause, debug.Stack())
			}
		}()
		debug.SetPanicOnFault(true)
		got, _ = observe(p, c.Prepare(parsed), limits)
		return got
	})
	if late != nil {
		return "no answer after " + patience.String()
	}
	return got
}

const panicked = "panic: "

// observe runs a program and describes all that a user could see of the run.
func observe(p randprog.Program, program *engine.Program, limits runenv.Limits) (string, runenv.Outcome) {
	var seen strings.Builder
	set := map[string]num.Int{}
	for _, setting := range p.Memory {
		set[setting.Name] = setting.Value
	}
	ctx := context.Background()
	outcome := program.Run(ctx, engine.Inputs{Set: set, Input: runenv.NewInput(strings.NewReader(p.Input)), Output: &seen, Limits: limits})
	seen.WriteString("--\n")
	if outcome.Err != nil {
		seen.WriteString(describeError(program.Source, outcome.Err))
		return seen.String(), outcome
	}
	if outcome.Result != nil {
		report.State(ctx, &seen, runenv.Outcome{Result: outcome.Result})
	}
	report.State(ctx, &seen, runenv.Outcome{Memory: outcome.Memory})
	return seen.String(), outcome
}

func describeError(file *source.File, err *diag.Error) string {
	return string(err.Kind) + ": " + report.Style{}.Diagnostic(file, err)
}

// Explain shrinks a program on which a contender dissents, and returns it with both outcomes.
func Explain(p randprog.Program, verdict Verdict) string {
	dissenter := []Contender{*verdict.Dissenter}
	small := randprog.Shrink(p, func(candidate randprog.Program) bool {
		v := Check(candidate, dissenter)
		if v.Dissenter == nil || strings.HasPrefix(v.Got, panicked) != strings.HasPrefix(verdict.Got, panicked) {
			return false
		}
		verdict = v
		return true
	})
	return fmt.Sprintf("%s differs from smc on\n%s== smc\n%s== %[1]s\n%[4]s", verdict.Dissenter.Name, small, clip(verdict.Want), clip(verdict.Got))
}

func clip(text string) string {
	const most = 2000
	if len(text) > most {
		return text[:most] + "…\n"
	}
	return text
}

// Sample returns the program that the tests and the soak run check for a seed.
func Sample(seed uint64) randprog.Program {
	options := randprog.Options{Strict: seed%6 == 0, Core: seed%5 == 0, Words: seed%7 == 0}
	if seed%13 == 0 {
		return randprog.CountingLoops(seed, options)
	}
	if seed%11 == 10 && !options.Core {
		return randprog.SharedVariables(seed, options)
	}
	if seed%17 == 16 && !options.Words {
		return randprog.LongLoops(seed, options)
	}
	return randprog.Generate(seed, options)
}
