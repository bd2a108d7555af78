package main

import (
	"cmp"
	"context"

	"github.com/spf13/pflag"

	"impvm/frontend"
	"impvm/internal/render/jsonout"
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
			imp check *.imp --json
			imp check -e 'y := x + 1' --strict --set x=1`,
		setup: setupCheck,
	})
}

func setupCheck(flags *pflag.FlagSet) action {
	asJSON := flags.Bool("json", false, "write one JSON object a line, with a file's readings and diagnostics")
	source, set := addSourceFlags(flags), addSetFlag(flags)
	return func(ctx context.Context, operands []string) error {
		origins := source.origins(operands)
		if len(origins) == 0 {
			return errNoProgram
		}
		return eachOf(origins, "check", func(from origin) error {
			parsed, err := check(ctx, source, from, set)
			switch {
			case *asJSON:
				return cmp.Or(printText(verdictAsJSON(from.name, parsed, err)), err)
			case err != nil:
				return err
			}
			return printText(report.Harmless(from.name) + ": ok; notation: " + parsed.Notation + "\n")
		})
	}
}

func check(ctx context.Context, source *sourceFlags, from origin, set settings) (frontend.Result, error) {
	data, err := source.read(ctx, from)
	if err != nil {
		return frontend.Result{}, err
	}
	return source.parse(ctx, from.name, data, set)
}

func verdictAsJSON(name string, parsed frontend.Result, err error) string {
	if err != nil {
		rejected := asRejection(err, "check")
		parsed.Source, parsed.Diagnostics = rejected.file, rejected.diagnostics
	}
	return jsonout.Line(func(w *jsonout.Writer) {
		w.Key("file").String(name)
		w.Key("ok").Bool(err == nil)
		w.Key("readings").List(func() {
			for _, reading := range parsed.Readings {
				w.Object(func() {
					w.Key("topic").String(reading.Topic)
					w.Key("text").String(reading.Text)
				})
			}
		})
		w.Key("diagnostics").List(func() {
			for _, d := range parsed.Diagnostics {
				w.Diagnostic(parsed.Source, d)
			}
		})
	})
}
