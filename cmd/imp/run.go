package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"time"

	"github.com/spf13/pflag"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
)

func init() {
	register(command{
		name:     "run",
		operands: "FILE | -e TEXT | -",
		summary:  "run a program",
		details: `A program that has no output command ends by showing its final memory, or its value if it is an expression.
FILE is a source in any notation, or a file made by 'imp build'. 'imp FILE' is short for 'imp run FILE'.`,
		examples: `
			imp run -e 'x := 6 * 7'
			imp run -e 'f := 1; for i := 1 to n do f := f * i' --set n=30 --json
			echo 3 4 | imp run -e 'read(x, y); print(x + y)' --engine smc
			imp run program.imp --timeout 2s --max-memory 512M`,
		setup: setupRun,
	})
}

const statsUsage = "show each stage's time and the bytecode's size on standard error"

type runCommand struct {
	flags                       *pflag.FlagSet
	source                      *sourceFlags
	engine                      *engine.Options
	run                         *runFlags
	json, state, noState, stats bool

	outcome runenv.Outcome // for --stats
}

func setupRun(flags *pflag.FlagSet) action {
	c := &runCommand{flags: flags}
	c.engine = addEngineFlags(flags, engine.Options{Engine: engine.VM, Level: engine.MaxLevel}, engine.Kinds()...)
	flags.BoolVar(&c.json, "json", false, "write one JSON object, with the output and the final memory or the error")
	flags.BoolVar(&c.state, "state", false, "show the final memory even if the program has output")
	flags.BoolVar(&c.noState, "no-state", false, "never show the final memory")
	flags.BoolVar(&c.stats, "stats", false, statsUsage)
	c.source = addSourceFlags(flags)
	c.run = addRunFlags(flags, runenv.Limits{})
	return c.execute
}

func (c *runCommand) execute(ctx context.Context, operands []string) error {
	if c.state && c.noState {
		return usagef("--state and --no-state contradict each other")
	}
	ctx, cancel := c.run.withTimeout(ctx)
	defer cancel()
	defer exitIfStuck(ctx)()
	program, err := c.source.compileOnly(ctx, operands, c.run.set, requestFor(c.flags, c.engine))
	if err != nil {
		return err
	}
	if c.stats {
		defer func() { io.WriteString(os.Stderr, program.Stats(c.outcome)) }()
	}
	if c.json {
		return diagnose(program.Source, c.runAsJSON(ctx, program))
	}
	return diagnose(program.Source, c.runAsText(ctx, program))
}

func (c *runCommand) showsState(program *engine.Program) bool {
	return c.state || !c.noState && !program.HasOutput
}

// timed runs the program, and adds the run to its stages.
func (c *runCommand) timed(ctx context.Context, program *engine.Program, output io.Writer) runenv.Outcome {
	start, inputs := time.Now(), c.run.inputs(output)
	inputs.NoMemory = !c.json && !c.showsState(program)
	outcome := program.Run(ctx, inputs)
	program.Stages = append(program.Stages, engine.Stage{Name: "run", Time: time.Since(start)})
	c.outcome = outcome
	return outcome
}

func (c *runCommand) runAsJSON(ctx context.Context, program *engine.Program) *diag.Error {
	object := report.NewJSON(os.Stdout, c.run.limits.Memory)
	return object.Finish(ctx, program.Source, c.timed(ctx, program, object))
}

func (c *runCommand) runAsText(ctx context.Context, program *engine.Program) *diag.Error {
	output := &report.LineWriter{W: os.Stdout}
	outcome := c.timed(ctx, program, output)
	if outcome.Err != nil && isTerminal(os.Stdout) {
		return cmp.Or(outcome.Err, output.EndLine())
	}
	if outcome.Err != nil || !c.showsState(program) {
		return outcome.Err
	}
	return cmp.Or(output.EndLine(), report.State(ctx, os.Stdout, outcome))
}
