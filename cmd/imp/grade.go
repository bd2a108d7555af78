package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"github.com/spf13/pflag"

	"impvm/cmd/internal/grade"
	"impvm/internal/runenv"
	"impvm/internal/sys/heap"
	"impvm/semantics/equiv"
)

func init() {
	register(command{
		name:     "grade",
		operands: "REFERENCE FILE…",
		summary:  "compare many submissions with a reference",
		details: `Each FILE is compared with the reference as by 'imp equiv', and gets a row: same, differs, does not end (where
the reference does), does not compile, or undecided. The status is 0 only if all are the same.

Say what the assignment asks for with --only or --output-only, or else every variable must end as the reference's
does. Say which starts count with --range, --input, or "assume" in the reference. --timeout is for each file.`,
		examples: `
			imp grade solution.imp class/*.imp --range n=0..20 --only f
			imp grade solution.imp class/*.imp --output-only --input test1.txt --input test2.txt --format csv
			imp grade -e 'y := 2 * x' -e 'y := x + x' -e 'y := x * x'`,
		setup: setupGrade,
	})
}

type gradeCommand struct {
	*searchFlags
	format string
	json   bool
}

func setupGrade(flags *pflag.FlagSet) action {
	c := &gradeCommand{format: "text"}
	flags.Var(choiceValue(&c.format, "text", "json", "csv"), "format", "the `FORMAT` of the rows: text, json or csv")
	flags.BoolVar(&c.json, "json", false, "the same as --format json")
	c.searchFlags = addSearchFlags(flags)
	changeDefault(flags, "timeout", "10s")
	changeDefault(flags, "max-source", "1M")
	return c.execute
}

func changeDefault(flags *pflag.FlagSet, name, value string) {
	flag := flags.Lookup(name)
	flag.Value.Set(value)
	flag.DefValue = value
}

func (c *gradeCommand) execute(ctx context.Context, operands []string) error {
	if c.json && c.flags.Changed("format") && c.format != "json" {
		return usagef("--json contradicts --format %s", c.format)
	}
	origins := c.source.origins(operands)
	if len(origins) < 2 {
		return usagef("expected a reference and at least one submission")
	}
	grader, err := c.newGrader(ctx, origins[0])
	if err != nil {
		return err
	}
	var submissions []grade.Submission
	for _, from := range origins[1:] {
		submissions = append(submissions, c.submission(from))
	}
	status := newStatusLine()
	grader.Progress = func(done int) { status.show(fmt.Sprintf("graded %d of %d", done, len(submissions))) }
	grader.Progress(0)
	rows := grader.Grade(ctx, submissions)
	status.show("")
	if err := printText(c.render(origins[0].name, rows)); err != nil {
		return err
	}
	switch {
	case ctx.Err() != nil:
		return diagnose(nil, runenv.ContextError(ctx))
	case grade.Count(rows, equiv.Same) < len(rows):
		return statusRunTime
	}
	return nil
}

func (c *gradeCommand) newGrader(ctx context.Context, reference origin) (g *grade.Grader, err error) {
	g = &grade.Grader{Timeout: c.run.timeout, Workers: runtime.GOMAXPROCS(0)}
	g.Reference, err = c.loadOne(ctx, reference)
	if err != nil {
		return nil, err
	}
	g.Options, err = c.searchOptions(ctx)
	if err != nil {
		return nil, err
	}
	if err := g.Check(); err != nil {
		return nil, usageError{err}
	}
	if room, capped := heap.Room(); capped {
		const usualRun = 128 << 20
		g.Workers = int(min(int64(g.Workers), max(room/heapPerDataByte/cmp.Or(g.Options.Limits.Memory, usualRun), 1)))
	}
	return g, nil
}

func (c *gradeCommand) submission(from origin) grade.Submission {
	return grade.Submission{Name: from.name, Load: func(ctx context.Context) (equiv.Program, *grade.Failure) {
		program, err := c.loadOne(ctx, from)
		if program.Tree != nil { // it is no fault of a submission's if --set names one of its arrays
			return program, nil
		}
		rejected := asRejection(err, "grade")
		return program, &grade.Failure{File: rejected.file, Err: rejected.first()}
	}}
}

func (c *gradeCommand) render(reference string, rows []grade.Row) string {
	switch {
	case c.json || c.format == "json":
		return grade.JSON(reference, rows)
	case c.format == "csv":
		return grade.CSV(rows)
	}
	return grade.Text(rows)
}
