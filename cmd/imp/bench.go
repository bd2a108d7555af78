package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/measure/benchmark"
	"impvm/internal/render/report"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

func init() {
	register(command{
		name:     "bench",
		operands: "[FILE…]",
		summary:  "time engines side by side",
		details: `The engines take turns on the same input, read once from standard input, and must give the same output and
final memory. Speed-ups refer to smc, or else to the last engine. With no FILE it runs built-in programs.`,
		examples: `
			imp bench
			echo 20000 | imp bench examples/primes.imp
			imp bench program.imp --engines vm,jit -O0,2 --set n=1000
			imp bench --format go > new.txt`,
		setup: setupBench,
	})
}

type benchCommand struct {
	source   *sourceFlags
	run      *runFlags
	schedule benchmark.Schedule
	kinds    []string
	levels   []string
	disable  []string
	programs []string
	size     benchmark.Size
	format   string
	json     bool
}

func setupBench(flags *pflag.FlagSet) action {
	c := &benchCommand{schedule: benchmark.Schedule{Rounds: benchmark.EnoughRounds, Budget: 5 * time.Second}, size: benchmark.Medium, format: "text"}
	flags.StringSliceVar(&c.kinds, "engines", []string{"vm", "smc"}, "the `ENGINES` to time, among "+alternatives(engine.Kinds())+"; vm-O1 names a level")
	flags.StringSliceVarP(&c.levels, "optimize", "O", []string{"2"}, "the optimization `LEVELS` to time, as in -O0,2")
	flags.Var(passList{&c.disable}, "disable", "leave out the optimizer's `PASSES`, separated by commas")
	flags.Var(countValue(&c.schedule.Rounds), "runs", "time each engine `N` times")
	flags.Var(durationValue(&c.schedule.Budget), "budget", "give each engine about `TIME` for each program; 0 is no limit")
	flags.Var(choiceValue(&c.format, "text", "json", "go"), "format", "write `FORMAT`: text, json, or go for benchstat")
	flags.BoolVar(&c.json, "json", false, "the same as --format json")
	flags.StringSliceVar(&c.programs, "programs", nil, "run the built-in programs of these `NAMES`, or the groups suite, more, long or all")
	flags.Var(choiceValue(&c.size, benchmark.Sizes()...), "size", "the `SIZE` of the built-in programs' inputs: "+alternatives(benchmark.Sizes()))
	c.source = addSourceFlags(flags)
	c.run = addRunFlags(flags, runenv.Limits{})
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "engine" { // as in the other commands
			return "engines"
		}
		return pflag.NormalizedName(name)
	})
	return c.execute
}

// A subject is a program to time, and its input.
type subject struct {
	origin
	replay *benchmark.Replay
}

func (c *benchCommand) execute(ctx context.Context, operands []string) error {
	if c.json {
		c.format = "json"
	}
	engines, err := benchmark.Engines(c.kinds, c.levels, c.disable)
	if err != nil {
		return usageError{err}
	}
	noteFallback(engines...)
	benchmarks, err := c.benchmarks(operands)
	if err != nil {
		return err
	}
	ctx, cancel := c.run.withTimeout(ctx)
	defer cancel()
	var comparisons []benchmark.Comparison
	for _, b := range benchmarks {
		comparison, err := c.measure(ctx, b, engines)
		if err != nil {
			return err
		}
		comparisons = append(comparisons, comparison)
		if err := c.printLatest(comparisons); err != nil {
			return err
		}
	}
	return c.printEnd(comparisons)
}

func (c *benchCommand) benchmarks(operands []string) (all []subject, err error) {
	standardInput := benchmark.NewReplay(os.Stdin)
	for _, from := range c.source.origins(operands) {
		all = append(all, subject{from, standardInput})
	}
	if len(all) == 0 && len(c.programs) == 0 {
		c.programs = []string{benchmark.Suite}
	}
	builtIn, err := benchmark.Select(benchmark.BuiltIn(c.size), c.programs)
	if err != nil {
		return nil, usageError{err}
	}
	for _, b := range builtIn {
		text, err := b.Text()
		if err != nil {
			return nil, err
		}
		all = append(all, subject{origin{name: b.Name, reader: strings.NewReader(string(text))}, benchmark.NewReplay(strings.NewReader(b.Input))})
	}
	return all, nil
}

func (c *benchCommand) measure(ctx context.Context, b subject, engines []engine.Options) (benchmark.Comparison, error) {
	program, parseTime, err := c.load(ctx, b.origin)
	if err != nil {
		return benchmark.Comparison{}, err
	}
	schedule, status := c.schedule, newStatusLine()
	schedule.Progress = func(candidate string, round int) {
		status.show(fmt.Sprintf("%s: %s, run %d of %d", typeset.Clip(report.Harmless(b.name), 40), candidate, round, schedule.Rounds))
	}
	defer status.show("")
	workload := benchmark.Workload{Program: program, Inputs: engine.Inputs{Set: c.run.set, Limits: c.run.limits}, Replay: b.replay}
	comparison, err := workload.Compare(ctx, engines, schedule)
	comparison.Program, comparison.Parse = b.name, parseTime
	if failure, ok := errors.AsType[*diag.Error](err); ok {
		return comparison, reject(program.Source, failure)
	}
	return comparison, err
}

// load also times the front end, apart from reading the file and printing warnings.
func (c *benchCommand) load(ctx context.Context, from origin) (*tree.Program, benchmark.Result, error) {
	program, err := c.source.load(ctx, from, c.run.set)
	if err != nil {
		return nil, benchmark.Result{}, err
	}
	options := c.source.options(c.run.set)
	options.Strict, options.Expr = program.Strict, program.Result != nil
	parseTime, stopped := engine.Await(ctx, func() benchmark.Result {
		return benchmark.Repeat(c.schedule, func() { frontend.Parse(from.name, []byte(program.Source.Text), options) })
	})
	if stopped != nil {
		return nil, benchmark.Result{}, stopped
	}
	return program, parseTime, nil
}

// printLatest shows each program's figures as soon as they are known.
func (c *benchCommand) printLatest(comparisons []benchmark.Comparison) error {
	latest, first := comparisons[len(comparisons)-1], len(comparisons) == 1
	switch {
	case c.format == "go" && first:
		return printText(benchmark.GoHeader() + latest.GoFormat())
	case c.format == "go":
		return printText(latest.GoFormat())
	case c.format == "json":
		return nil
	case first:
		return printText(latest.Text())
	}
	return printText("\n" + latest.Text())
}

func (c *benchCommand) printEnd(comparisons []benchmark.Comparison) error {
	if c.format == "text" && len(comparisons) > 1 {
		return printText("\n" + benchmark.Summary(comparisons))
	}
	if c.format != "json" {
		return nil
	}
	return printText(benchmark.JSON(comparisons))
}
