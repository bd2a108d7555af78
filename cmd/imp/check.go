package main

import (
	"context"

	"github.com/spf13/pflag"

	"impvm/internal/render/report"
)

func init() {
	register(command{
		name:     "check",
		operands: "FILE…",
		summary:  "report errors, warnings and the notation, without running",
		details:  "Every file is checked, and the exit status is the highest of theirs. Warnings leave it 0.",
		examples: `
			imp check *.imp
			imp check -e 'y := x + 1' --strict --set x=1`,
		setup: setupCheck,
	})
}

func setupCheck(flags *pflag.FlagSet) action {
	source, set := addSourceFlags(flags), addSetFlag(flags)
	return func(ctx context.Context, operands []string) error {
		origins := source.origins(operands)
		if len(origins) == 0 {
			return errNoProgram
		}
		return eachOf(origins, "check", func(from origin) error { return check(ctx, source, from, set) })
	}
}

func check(ctx context.Context, source *sourceFlags, from origin, set settings) error {
	data, err := source.read(ctx, from)
	if err != nil {
		return err
	}
	parsed, err := source.parse(ctx, from.name, data, set)
	if err != nil {
		return err
	}
	return printText(report.Harmless(from.name) + ": ok; notation: " + parsed.Notation + "\n")
}
