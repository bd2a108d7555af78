package main

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/semantics/equiv"
)

// searchFlags say how equiv and grade compare two programs.
type searchFlags struct {
	flags   *pflag.FlagSet
	source  *sourceFlags
	engine  *engine.Options
	run     *runFlags
	options equiv.Options
	inputs  []string
}

func addSearchFlags(flags *pflag.FlagSet) *searchFlags {
	f := &searchFlags{flags: flags, options: equiv.Options{Tries: 10_000, Ranges: ranges{}}}
	flags.StringSliceVar(&f.options.Only, "only", nil, "of the final memory, compare only these `VARIABLES`, separated by commas")
	flags.BoolVar(&f.options.OutputOnly, "output-only", false, "compare none of the final memory")
	flags.Var(ranges(f.options.Ranges), "range", "try only some values of a variable, as in `n=0..10`; repeatable")
	flags.StringArrayVar(&f.inputs, "input", nil, "give every run this `FILE` to read; repeat it for several tests")
	flags.Var(countValue(&f.options.Tries), "tries", "try up to `N` memories; fewer if the programs are slow")
	flags.Uint64Var(&f.options.Seed, "seed", 0, "draw other random memories, from the seed `N`")
	f.engine = addEngineFlags(flags, engine.Options{Engine: engine.Kinds()[0], Level: engine.MaxLevel}, engine.Kinds()...)
	f.engine.Complete = true // compiling lazily would start again in each of the many runs
	f.source = addSourceFlags(flags)
	f.run = addRunFlags(flags, runenv.Limits{})
	for _, name := range []string{"max-memory", "max-int-bits"} {
		flags.Lookup(name).DefValue = "" // the search has its own
	}
	return f
}

type ranges map[string]*equiv.Range

func (r ranges) String() string { return "" }
func (r ranges) Type() string   { return "range" }

func (r ranges) Set(text string) error {
	start, end, found := strings.Cut(text, "..")
	if strings.Count(text, "=") > 1 {
		return errors.New("it bounds one variable; repeat the flag, as in --range x=0..9 --range y=0..9")
	}
	if !found || !strings.Contains(start, "=") {
		return errors.New("expected name=low..high, as in n=0..10")
	}
	name, low, err := engine.ParseSetting(start)
	if err != nil {
		return err
	}
	_, high, err := engine.ParseSetting(name + "=" + end)
	if err != nil {
		return err
	}
	if low.Cmp(high) > 0 {
		return errors.New("the range is empty; write the lower end first")
	}
	r[name] = &equiv.Range{Low: low, High: high}
	return nil
}

// searchOptions reads the files of --input.
func (f *searchFlags) searchOptions(ctx context.Context) (equiv.Options, error) {
	options := f.options
	options.Fixed, options.Limits = f.run.set, f.givenLimits()
	if options.OutputOnly && len(options.Only) > 0 {
		return options, usagef("--only compares variables, and --output-only none; the output is compared either way")
	}
	reader := sourceFlags{maxSource: frontend.DefaultMaxSource}
	for _, from := range reader.origins(f.inputs) {
		text, err := reader.read(ctx, from)
		if err != nil {
			return options, err
		}
		if len(text) > reader.maxSource {
			return options, usagef("--input %s is longer than %s", from.name, runenv.ByteSize(int64(reader.maxSource)))
		}
		options.Inputs = append(options.Inputs, equiv.Input{Name: from.name, Text: text})
	}
	return options, nil
}

// loadOne prints no warnings: they are about variables that are never set, and the search sets them all.
func (f *searchFlags) loadOne(ctx context.Context, from origin) (equiv.Program, error) {
	data, err := f.source.read(ctx, from)
	if err != nil {
		return equiv.Program{}, err
	}
	parsed, stopped := engine.Await(ctx, func() frontend.Result { return engine.Read(from.name, data, f.source.options(f.run.set)) })
	if stopped != nil {
		return equiv.Program{}, stopped
	}
	if parsed.Program == nil {
		return equiv.Program{}, reject(parsed.Source, parsed.Diagnostics...)
	}
	prepared, err := prepare(ctx, parsed.Program, *f.engine)
	if err != nil {
		return equiv.Program{}, err
	}
	return equiv.Program{Name: from.name, Tree: parsed.Program, Run: prepared.Machine}, f.run.set.check(&prepared.Outline)
}

// givenLimits leaves it to the search to choose those that the user did not.
func (f *searchFlags) givenLimits() runenv.Limits {
	limits := f.run.limits
	if !f.flags.Changed("max-memory") {
		limits.Memory = 0
	}
	if !f.flags.Changed("max-int-bits") {
		limits.IntegerBits = 0
	}
	return limits
}
