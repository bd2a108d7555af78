package main

import (
	"context"

	"github.com/spf13/pflag"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/render/report"
	"impvm/internal/sys/atomicfile"
)

func init() {
	register(command{
		name:     "fmt",
		operands: "FILE…",
		summary:  "print programs in the canonical notation",
		details: "Comments and meaning are kept, and every body gets braces. The result is UTF-8 with LF line breaks.\n" +
			"A file with errors is reported and left alone.",
		examples: `
			imp fmt examples/notations/simp.imp
			imp fmt -e 'while x < 3 do x := x + 1; y := x'
			imp fmt --check *.imp`,
		setup: setupFormat,
	})
}

type formatter struct {
	source       *sourceFlags
	write, check bool
}

func setupFormat(flags *pflag.FlagSet) action {
	f := formatter{source: addSourceFlags(flags)}
	flags.BoolVarP(&f.write, "write", "w", false, "replace each file, in place of printing it")
	flags.BoolVar(&f.check, "check", false, "only name the files that would change, with exit status 1 if there are any")
	return func(ctx context.Context, operands []string) error {
		origins := f.source.origins(operands)
		if err := f.validate(origins); err != nil {
			return err
		}
		return eachOf(origins, "fmt", func(from origin) error { return f.format(ctx, from) })
	}
}

func (f *formatter) validate(origins []origin) error {
	if len(origins) == 0 {
		return errNoProgram
	}
	if f.write && f.check {
		return usagef("--write and --check cannot be used together")
	}
	for _, from := range origins {
		if f.write && !from.isFile {
			return usagef("--write needs a file to replace, but got %s", from.name)
		}
	}
	return nil
}

func (f *formatter) format(ctx context.Context, from origin) error {
	data, err := f.source.read(ctx, from)
	if err != nil {
		return err
	}
	var text string
	parsed, stopped := engine.Await(ctx, func() (parsed frontend.Result) {
		text, parsed = frontend.Format(from.name, data, f.source.options(nil))
		return parsed
	})
	switch {
	case stopped != nil:
		return stopped
	case parsed.Program == nil:
		return reject(parsed.Source, parsed.Diagnostics...)
	case !f.write && !f.check:
		return printText(text)
	case text == string(data):
		return nil
	case f.write:
		return atomicfile.Write(from.name, []byte(text))
	}
	if err := printText(report.Harmless(from.name) + "\n"); err != nil {
		return err
	}
	return exitStatus(1)
}
