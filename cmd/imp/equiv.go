package main

import (
	"context"

	"github.com/spf13/pflag"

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

--set fixes a variable, --range bounds it, and a start on which an "assume" fails is skipped. --timeout is for the
whole search. The other limits are for each run, and are lower than usual unless given: 100,000 steps, 32M of memory
and integers of 16,384 bits, or more for a large program.`,
		examples: `
			imp equiv -e 'x := x + y; y := x - y; x := x - y' -e 't := x; x := y; y := t' --only x,y
			imp equiv -e 'x / 2 * 2' -e 'x - x % 2' --range x=-100..100
			imp equiv solution.imp submission.imp --output-only --input test1.txt --json`,
		setup: setupEquiv,
	})
}

type equivCommand struct {
	*searchFlags
	json bool
}

func setupEquiv(flags *pflag.FlagSet) action {
	c := new(equivCommand)
	flags.BoolVar(&c.json, "json", false, "write one JSON object")
	c.searchFlags = addSearchFlags(flags)
	return c.execute
}

func (c *equivCommand) execute(ctx context.Context, operands []string) error {
	ctx, cancel := c.run.withTimeout(ctx)
	defer cancel()
	programs, err := c.load(ctx, operands)
	if err != nil {
		return err
	}
	options, err := c.searchOptions(ctx)
	if err != nil {
		return err
	}
	report, err := equiv.Compare(ctx, programs[0], programs[1], options)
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
