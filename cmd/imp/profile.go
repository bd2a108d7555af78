package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"

	"impvm/cmd/internal/profiler"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

func init() {
	register(command{
		name:     "profile",
		operands: "FILE | -e TEXT | -",
		summary:  "show where the time goes, by source line or in the VM itself",
		details: `Runs the program, repeating a short one, and prints its hottest lines, procedures and loops with their margins
of error. With --vm it prints the VM's own time by opcode, and exact counts of opcodes and opcode pairs. A run that
fails or is interrupted is profiled too.`,
		examples: `
			echo 2000000 | imp profile examples/primes.imp
			imp profile program.imp -o program.pprof && go tool pprof -top -lines program.pprof
			imp profile program.imp --list --counts --proc sort
			imp profile program.imp --http
			imp profile program.imp --vm`,
		setup: setupProfile,
	})
}

type profileCommand struct {
	flags   *pflag.FlagSet
	source  *sourceFlags
	engine  *engine.Options
	run     *runFlags
	viewer  *viewerFlags
	excerpt *source.Excerpt
	file    string
	top     int
	atLeast time.Duration

	vm, quiet, list, counts bool
}

func setupProfile(flags *pflag.FlagSet) action {
	c := &profileCommand{flags: flags, top: 15, atLeast: time.Second}
	flags.StringVarP(&c.file, "output", "o", "", "write the profile to `FILE`, in pprof's format")
	c.viewer = addViewerFlags(flags)
	flags.BoolVar(&c.vm, "vm", false, "profile the VM itself, by opcode")
	flags.Var(durationValue(&c.atLeast), "min-time", "repeat the program until it has run for `TIME`")
	flags.BoolVar(&c.counts, "counts", false, "run once more, to count exactly how often each line runs")
	flags.BoolVar(&c.list, "list", false, "print the source with each line's share, in place of the tables")
	c.excerpt = addExcerptFlags(flags)
	flags.Var(countValue(&c.top), "top", "show the first `N` rows of each table")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "discard the program's output")
	c.engine = addEngineFlags(flags, engine.Options{Engine: engine.VM, Level: engine.MaxLevel}, profiler.Engines()...)
	c.source = addSourceFlags(flags)
	c.run = addRunFlags(flags, runenv.Limits{})
	return c.execute
}

// A profile is what either kind of profiling gives.
type profile struct {
	text      string
	file      []byte
	viewFlags []string    // for pprof
	failure   *diag.Error // of the run
}

func (c *profileCommand) execute(ctx context.Context, operands []string) error {
	from, err := c.check(operands)
	if err != nil {
		return err
	}
	ctx, cancel := c.run.withTimeout(ctx)
	defer cancel()
	parsed, err := c.source.load(ctx, from, c.run.set)
	if err != nil {
		return err
	}
	if err := checkExcerpt(*c.excerpt, parsed); err != nil {
		return err
	}
	p, err := c.measure(ctx, from, parsed)
	if err != nil {
		return err
	}
	ending := diagnose(parsed.Source, p.failure)
	if err := c.deliver(p); err != nil {
		return err
	}
	return ending
}

// check finds what it can before a run that may be long, and returns the program's origin.
func (c *profileCommand) check(operands []string) (origin, error) {
	operands, err := c.viewer.check(operands)
	c.list = c.list || *c.excerpt != source.Excerpt{}
	switch {
	case err != nil:
		return origin{}, err
	case c.vm && c.engine.Engine != engine.VM:
		return origin{}, usagef("--vm profiles the dispatch loop, which --engine %s bypasses", c.engine.Engine)
	case c.vm && (c.list || c.counts):
		return origin{}, usagef("--vm is by opcode, so it does not go with --list, --counts, --proc or --lines")
	case c.vm && c.flags.Changed("cpuprofile"):
		return origin{}, usagef("--vm is itself a Go CPU profile: use -o in place of --cpuprofile")
	}
	from, err := c.source.only(operands)
	if err != nil || c.file == "" {
		return from, err
	}
	return from, cmp.Or(checkOutput("-o", c.file, operands), checkFolder(c.file))
}

func checkFolder(path string) error {
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return usagef("cannot write %s: there is no folder %s", path, filepath.Dir(path))
	}
	if existing, err := os.Stat(path); err == nil && existing.IsDir() {
		return usagef("cannot write %s: it is a folder", path)
	}
	return nil
}

// console is where text goes: standard output, unless the profile's file takes that.
func (c *profileCommand) console() *os.File {
	if c.file == standardOutput {
		return os.Stderr
	}
	return os.Stdout
}

func (c *profileCommand) measure(ctx context.Context, from origin, parsed *tree.Program) (profile, error) {
	program, err := prepare(ctx, parsed, *c.engine)
	if err != nil {
		return profile{}, err
	}
	defer exitIfStuck(ctx)()
	output := &report.LineWriter{W: c.console()}
	if c.quiet {
		output.W = io.Discard
	}
	if c.vm {
		m, err := profiler.ProfileMachine(ctx, program, c.run.inputs(output), os.Stdin, c.atLeast)
		if err != nil {
			return profile{}, err
		}
		return profile{m.Text(c.top), m.File, []string{"-tagleaf=" + profiler.OpcodeLabel}, cmp.Or(m.Outcome.Err, output.EndLine())}, nil
	}
	s, outcome := profiler.ProfileSource(ctx, parsed, program, c.plan(), c.run.inputs(output), os.Stdin)
	path := parsed.Source.Name
	if absolute, err := filepath.Abs(path); err == nil && from.isFile {
		path = absolute
	}
	p := profile{s.Text(c.top), s.Encode(path), []string{"-lines"}, cmp.Or(outcome.Err, output.EndLine())}
	if c.list {
		p.text = s.Listing(*c.excerpt)
	}
	if s.IsFlat() { // a box for each line would be too narrow to read
		p.viewFlags = []string{"-functions"}
	}
	return p, nil
}

func (c *profileCommand) plan() profiler.Plan {
	plan := profiler.Plan{Engine: c.engine.Engine, AtLeast: c.atLeast, Count: c.counts}
	if !c.flags.Changed("min-time") {
		plan.AtMost = 4 * time.Second
	}
	return plan
}

// deliver writes the file first, so that a closed pipe does not lose it.
func (c *profileCommand) deliver(p profile) error {
	var saving error
	if c.file != "" {
		saving = saveOutput(c.file, p.file)
	}
	_, printing := c.console().WriteString(p.text)
	if err := cmp.Or(saving, printing); err != nil {
		return err
	}
	return c.viewer.show(p.file, p.viewFlags)
}
