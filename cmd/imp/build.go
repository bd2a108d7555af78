package main

import (
	"context"
	"io"
	"os"

	"github.com/spf13/pflag"

	"impvm/internal/engine"
	"impvm/internal/sys/atomicfile"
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
		if err := checkBuildTarget(*out, operands); err != nil {
			return err
		}
		program, err := source.compileOnly(ctx, operands, nil, requestFor(flags, options))
		if err != nil {
			return err
		}
		if *stats {
			io.WriteString(os.Stderr, program.Stats(0))
		}
		if *out == "-" {
			_, err = os.Stdout.Write(program.Build())
			return err
		}
		return atomicfile.Write(*out, program.Build())
	}
}

func checkBuildTarget(out string, operands []string) error {
	if out == "" {
		return usagef("say where to write the built file, with -o OUT")
	}
	if out == "-" && isTerminal(os.Stdout) {
		return usagef("a built file is not text, so it is not written to a terminal")
	}
	target, _ := os.Stat(out)
	for _, operand := range operands {
		if input, _ := os.Stat(operand); os.SameFile(input, target) {
			return usagef("-o %s would replace the program itself", out)
		}
	}
	return nil
}
