package main

import (
	"context"
	"io"
	"os"

	"github.com/spf13/pflag"

	"impvm/internal/engine"
	"impvm/internal/runenv"
)

func init() {
	register(command{
		name:     "build",
		operands: "FILE -o OUT",
		summary:  "write a compiled file that 'imp run' starts at once",
		details: `The file carries its source, so messages keep their lines, every engine can run it, and so can later
releases of imp. It remembers --strict, --expr and -O.`,
		examples: `
			imp build program.imp -o program.impc
			imp run program.impc --set n=10`,
		setup: setupBuild,
	})
}

func setupBuild(flags *pflag.FlagSet) action {
	out := flags.StringP("output", "o", "", "write to `OUT`, or to standard output for -")
	options := addLevelFlags(flags, engine.MaxLevel)
	stats := flags.Bool("stats", false, statsUsage)
	source := addSourceFlags(flags)
	return func(ctx context.Context, operands []string) error {
		if *out == "" {
			return usagef("say where to write the built file, with -o OUT")
		}
		if err := checkOutput("-o", *out, operands); err != nil {
			return err
		}
		request := requestFor(flags, options)
		request.Complete = true
		program, err := source.compileOnly(ctx, operands, nil, request)
		if err != nil {
			return err
		}
		if *stats {
			io.WriteString(os.Stderr, program.Stats(runenv.Outcome{}))
		}
		return saveOutput(*out, program.Build())
	}
}
