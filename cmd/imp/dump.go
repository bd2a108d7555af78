package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"impvm/cmd/internal/dump"
	"impvm/internal/engine"
)

func init() {
	register(command{
		name:     "dump",
		operands: "FILE --stage STAGE",
		summary:  "show the syntax tree, the IR, the bytecode or the machine code",
		examples: `
			imp dump -e 'while x < 5 do x := x + 1' --stage bytecode
			imp dump program.imp --stage opt --passes --proc gcd
			imp dump program.imp --stage native --lines 120:140
			imp dump program.imp --stage ast --format dot | dot -Tsvg > tree.svg
			imp dump program.imp --stage opt --format dot | dot -Tsvg > graph.svg`,
		setup: setupDump,
	})
}

func setupDump(flags *pflag.FlagSet) action {
	options, format := dump.Options{Stage: dump.Bytecode}, "text"
	stages := []dump.Stage{dump.AST, dump.IR, dump.Opt, dump.Bytecode, dump.Baseline, dump.Native}
	flags.Var(choiceValue(&options.Stage, stages...), "stage", "the `STAGE` to show: "+alternatives(stages))
	flags.BoolVar(&options.EachPass, "passes", false, "with --stage opt, show the IR after each pass")
	flags.Var(choiceValue(&format, "text", "dot"), "format", "`FORMAT` text, or dot to draw the tree of ast or the control flow of ir and opt")
	excerpt := addExcerptFlags(flags)
	level := addLevelFlags(flags, engine.MaxLevel)
	source, set := addSourceFlags(flags), addSetFlag(flags)
	return func(ctx context.Context, operands []string) error {
		options.DOT, options.Level, options.Disable = format == "dot", level.Level, level.Disable
		if err := checkDumpOptions(options); err != nil {
			return err
		}
		p, err := source.loadOnly(ctx, operands, set)
		if err != nil {
			return err
		}
		options.Excerpt = *excerpt
		if err := checkExcerpt(*excerpt, p); err != nil {
			return err
		}
		err, stopped := engine.Await(ctx, func() error { return dump.Write(os.Stdout, p, options) })
		if stopped != nil {
			return stopped
		}
		if errors.Is(err, dump.ErrNothing) {
			fmt.Fprintf(os.Stderr, "imp: %v; if the optimizer inlined or removed it, try -O0\n", err)
			return nil
		}
		return err
	}
}

func checkDumpOptions(options dump.Options) error {
	if options.EachPass && options.Stage != dump.Opt {
		return usagef("--passes goes with --stage opt")
	}
	if options.DOT && (options.Stage == dump.Bytecode || options.Stage == dump.Baseline || options.Stage == dump.Native) {
		return usagef("--format dot goes with --stage ast, ir or opt")
	}
	return nil
}
