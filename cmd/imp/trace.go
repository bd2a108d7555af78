package main

import (
	"context"
	"os"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"impvm/internal/engine"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
)

func init() {
	register(command{
		name:     "trace",
		operands: "FILE | -e TEXT | -",
		summary:  "show each transition of the SMC machine, the small-step rules or the VM",
		details: `Each configuration follows the name of the rule that led to it: ⟨control, results, memory⟩ for smc and vm,
and ⟨phrase, memory⟩ for small. What does not fit the width is shortened with "…". JSON has the whole memory.`,
		examples: `
			imp trace -e 'x := 3 + 4' --engine smc
			imp trace -e 'while !l > 0 do (f := !f * !l; l := !l - 1)' --set l=4 --set f=1 --engine small
			imp trace program.imp --engine vm --json
			imp trace program.imp --engine smc --format latex > trace.tex`,
		setup: setupTrace,
	})
}

type traceCommand struct {
	source *sourceFlags
	engine *engine.Options
	run    *runFlags
	look   *lookFlags
}

func setupTrace(flags *pflag.FlagSet) action {
	c := new(traceCommand)
	c.engine = addEngineFlags(flags, engine.Options{Engine: engine.VM}, engine.TracedKinds()...)
	c.look = addLookFlags(flags, typeset.FormatText, typeset.FormatJSON, typeset.FormatLaTeX)
	c.source = addSourceFlags(flags)
	c.run = addRunFlags(flags, runenv.Limits{})
	return c.execute
}

func (c *traceCommand) execute(ctx context.Context, operands []string) error {
	if err := c.look.settle(); err != nil {
		return err
	}
	ctx, cancel := c.run.withTimeout(ctx)
	defer cancel()
	defer exitIfStuck(ctx)()
	p, err := c.source.loadOnly(ctx, operands, c.run.set)
	if err != nil {
		return err
	}
	p = engine.Mentioning(p, c.run.set.names())
	look := trace.Options{Format: c.look.format, Width: c.look.width}
	if c.engine.Engine == engine.VM {
		look.Heading = "The VM's instructions. For the SMC machine's transitions, use --engine smc."
	}
	machine, output := engine.Tracer(p, *c.engine, look, os.Stdout)
	outline := engine.OutlineOf(p)
	return diagnose(p.Source, outline.RunOn(ctx, c.run.inputs(output), machine).Err)
}

// lookFlags say how a trace or a derivation is written.
type lookFlags struct {
	format typeset.Format
	json   bool
	width  int
}

func addLookFlags(flags *pflag.FlagSet, formats ...typeset.Format) *lookFlags {
	f := &lookFlags{format: formats[0]}
	flags.Var(choiceValue(&f.format, formats...), "format", "write in this `FORMAT`: "+alternatives(formats))
	flags.BoolVar(&f.json, "json", false, "the same as --format json")
	flags.Var(countValue(&f.width), "width", "shorten what passes `N` columns; text fits the terminal unless told otherwise")
	return f
}

// settle folds --json into the format, and gives text the terminal's width.
func (f *lookFlags) settle() error {
	if f.json && f.format != typeset.FormatText && f.format != typeset.FormatJSON {
		return usagef("--json and --format %s contradict each other", f.format)
	}
	if f.json {
		f.format = typeset.FormatJSON
	}
	if f.width > typeset.MaxWidth {
		return usagef("--width is at most %d", typeset.MaxWidth)
	}
	if f.width == 0 && f.format == typeset.FormatText {
		f.width = terminalColumns()
	}
	return nil
}

// terminalColumns returns 0 unless standard output is a terminal.
func terminalColumns() int {
	columns, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil {
		return 0
	}
	return columns
}
