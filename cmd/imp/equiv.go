package main

import (
	"context"

	"github.com/spf13/pflag"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/semantics/equiv"
)

func init() {
	register(command{
		name:     "equiv",
		operands: "A B",
		summary:  "look for a memory on which two programs differ",
		details: `A and B are files, or each is given with -e. They are run from small, extreme and random memories and inputs,
and compared by output, kind of error, and final memory or value; an unset variable counts as 0. A difference is
shrunk and shown as --set flags, with status 1. Status 0 means that none was found, which is not a proof.

--set fixes a variable. --timeout is for the whole search. The other limits are for each run, and are lower than
usual unless given: 100,000 steps, 32M of memory and integers of 16,384 bits, or more for a large program.`,
		examples: `
			imp equiv -e 'x := x + y; y := x - y; x := x - y' -e 't := x; x := y; y := t' --only x,y
			imp equiv -e 'x / 2 * 2' -e 'x - x % 2'
			imp equiv solution.imp submission.imp --tries 100000 --json`,
		setup: setupEquiv,
	})
}

type equivCommand struct {
	flags   *pflag.FlagSet
	source  *sourceFlags
	engine  *engine.Options
	run     *runFlags
	options equiv.Options
	json    bool
}

func setupEquiv(flags *pflag.FlagSet) action {
	c := &equivCommand{flags: flags, options: equiv.Options{Tries: 10_000}}
	flags.StringSliceVar(&c.options.Only, "only", nil, "of the final memory, compare only these `VARIABLES`, separated by commas")
	flags.Var(countValue(&c.options.Tries), "tries", "try up to `N` memories; fewer if the programs are slow")
	flags.Uint64Var(&c.options.Seed, "seed", 0, "draw other random memories, from the seed `N`")
	flags.BoolVar(&c.json, "json", false, "write one JSON object")
	c.engine = addEngineFlags(flags, engine.Options{Engine: engine.Kinds()[0], Level: engine.MaxLevel}, engine.Kinds()...)
	c.source = addSourceFlags(flags)
	c.run = addRunFlags(flags, runenv.Limits{})
	for _, name := range []string{"max-memory", "max-int-bits"} {
		flags.Lookup(name).DefValue = "" // the search has its own
	}
	return c.execute
}

func (c *equivCommand) execute(ctx context.Context, operands []string) error {
	ctx, cancel := c.run.withTimeout(ctx)
	defer cancel()
	programs, err := c.load(ctx, operands)
	if err != nil {
		return err
	}
	c.options.Fixed, c.options.Limits = c.run.set, c.givenLimits()
	report, err := equiv.Compare(ctx, programs[0], programs[1], c.options)
	if err != nil {
		return usageError{err}
	}
	text := report.String()
	if c.json {
		text = report.JSON()
	}
	if err := printText(text); err != nil {
		return err
	}
	if report.Differ() {
		return statusRunTime
	}
	return diagnose(nil, report.Stopped)
}

func (c *equivCommand) load(ctx context.Context, operands []string) (programs [2]equiv.Program, err error) {
	origins := c.source.origins(operands)
	if len(origins) != len(programs) {
		return programs, usagef("expected two programs, each a FILE or -e TEXT, but got %d", len(origins))
	}
	for i, from := range origins {
		programs[i], err = c.loadOne(ctx, from)
		if err != nil {
			return programs, err
		}
	}
	if !origins[1].isFile || programs[0].Name == programs[1].Name {
		programs[0].Name, programs[1].Name = "The first", "The second"
	}
	return programs, nil
}

// loadOne prints no warnings: they are about variables that are never set, and the search sets them all.
func (c *equivCommand) loadOne(ctx context.Context, from origin) (equiv.Program, error) {
	data, err := c.source.read(ctx, from)
	if err != nil {
		return equiv.Program{}, err
	}
	parsed, stopped := engine.Await(ctx, func() frontend.Result { return engine.Read(from.name, data, c.source.options(c.run.set)) })
	if stopped != nil {
		return equiv.Program{}, stopped
	}
	if parsed.Program == nil {
		return equiv.Program{}, reject(parsed.Source, parsed.Diagnostics...)
	}
	prepared, err := prepare(ctx, parsed.Program, *c.engine)
	if err != nil {
		return equiv.Program{}, err
	}
	return equiv.Program{Name: from.name, Tree: parsed.Program, Run: prepared.Machine}, c.run.set.check(&prepared.Outline)
}

// givenLimits leaves it to the search to choose those that the user did not.
func (c *equivCommand) givenLimits() runenv.Limits {
	limits := c.run.limits
	if !c.flags.Changed("max-memory") {
		limits.Memory = 0
	}
	if !c.flags.Changed("max-int-bits") {
		limits.IntegerBits = 0
	}
	return limits
}
