package main

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/sys/heap"
)

// sourceFlags say how to read a program. Their methods are in load.go.
type sourceFlags struct {
	texts        []string // programs given with -e
	strict, expr bool
	maxSource    int
	maxNesting   int
}

func addSourceFlags(flags *pflag.FlagSet) *sourceFlags {
	f := &sourceFlags{maxSource: frontend.DefaultMaxSource, maxNesting: frontend.DefaultMaxNesting}
	if room, capped := heap.Room(); capped {
		f.maxSource = int(min(frontend.DefaultMaxSource, wholeMegabytes(room/heapPerSourceByte)))
	}
	flags.StringArrayVarP(&f.texts, "eval", "e", nil, "take the program from `TEXT`")
	flags.BoolVar(&f.strict, "strict", false, "reading an unset variable, and mixing integers with truth values, are errors")
	flags.BoolVar(&f.expr, "expr", false, "read the program as one expression")
	flags.Var(sizeValue(&f.maxSource), "max-source", "refuse a source longer than `SIZE`")
	flags.Var(countValue(&f.maxNesting), "max-nesting", "refuse a program nested deeper than `N`")
	return f
}

// Under a cap on memory, the default limits shrink to what is sure to fit.
const (
	heapPerSourceByte = 64
	heapPerDataByte   = 4 // a growing stack is held twice, and freed space may be too scattered to reuse
)

func wholeMegabytes(bytes int64) int64 { return max(bytes>>20, 1) << 20 }

// addEngineFlags declares --engine, which takes the given kinds, and the flags of addLevelFlags.
func addEngineFlags(flags *pflag.FlagSet, defaults engine.Options, kinds ...engine.Kind) *engine.Options {
	options := addLevelFlags(flags, defaults.Level)
	options.Engine = defaults.Engine
	flags.Var(choiceValue(&options.Engine, kinds...), "engine", "the `ENGINE` to run on: "+alternatives(kinds))
	return options
}

// addLevelFlags declares -O and --disable, for the VM.
func addLevelFlags(flags *pflag.FlagSet, level int) *engine.Options {
	options := &engine.Options{Engine: engine.VM, Level: level}
	flags.VarP(value[int]{&options.Level, parseLevel, strconv.Itoa}, "optimize", "O", "the optimization `LEVEL`: -O0, -O1 or -O2")
	flags.Var(passList{&options.Disable}, "disable", "leave out the optimizer's `PASSES`, separated by commas")
	return options
}

type passList struct{ names *[]string }

func (l passList) String() string { return strings.Join(*l.names, ",") }
func (l passList) Type() string   { return "passes" }

func (l passList) Set(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		if !slices.Contains(pipeline.Switches(), name) {
			return errors.New("expected " + alternatives(pipeline.Switches()))
		}
		*l.names = append(*l.names, name)
	}
	return nil
}

// requestFor asks for options. A built file keeps its own level and passes unless the user gave others.
func requestFor(flags *pflag.FlagSet, options *engine.Options) engine.Request {
	return engine.Request{Options: *options, AnyLevel: !flags.Changed("optimize") && !flags.Changed("disable")}
}

func parseLevel(text string) (int, error) {
	level, err := strconv.Atoi(text)
	if err != nil || level < 0 || level > engine.MaxLevel {
		return 0, errors.New("expected -O0, -O1 or -O2")
	}
	return level, nil
}

// settings are the values given with --set.
type settings map[string]num.Int

func addSetFlag(flags *pflag.FlagSet) settings {
	set := settings{}
	flags.Var(set, "set", "start with a variable set, as in `x=5` or b=true; repeatable")
	return set
}

func (s settings) String() string { return "" }
func (s settings) Type() string   { return "setting" }

func (s settings) Set(text string) error {
	if strings.Count(text, "=") > 1 && strings.ContainsAny(text, ",; ") {
		return errors.New("it sets one variable; repeat the flag, as in --set x=1 --set y=2")
	}
	name, value, err := engine.ParseSetting(text)
	if err == nil {
		s[name] = value
	}
	return err
}

func (s settings) names() []string { return slices.Sorted(maps.Keys(s)) }

// runFlags are the initial memory and the limits of a run.
type runFlags struct {
	set     settings
	timeout time.Duration
	limits  runenv.Limits
}

// addRunFlags takes the command's own default limits, where it has any.
func addRunFlags(flags *pflag.FlagSet, defaults runenv.Limits) *runFlags {
	f := &runFlags{set: addSetFlag(flags), limits: defaults.WithDefaults()}
	f.limits.Steps = defaults.Steps
	if room, capped := heap.Room(); capped {
		f.limits.Memory = min(f.limits.Memory, wholeMegabytes(room/heapPerDataByte))
	}
	flags.Var(durationValue(&f.timeout), "timeout", "stop after `TIME`, such as 2s")
	flags.Var(countValue(&f.limits.Steps), "max-steps", "stop after `N` of the engine's own steps")
	flags.Var(memoryValue(&f.limits.Memory), "max-memory", "stop before the program's data passes `SIZE`")
	flags.Var(countValue(&f.limits.CallDepth), "max-depth", "stop when `N` calls are running")
	flags.Var(countValue(&f.limits.IntegerBits), "max-int-bits", "stop at an integer of more than `N` bits")
	flags.Var(countValue(&f.limits.InputDigits), "max-input-digits", "stop at an input number of more than `N` digits")
	return f
}

// memoryValue is a size that the process can hold.
func memoryValue(target *int64) value[int64] {
	size := sizeValue(target)
	parse := func(text string) (int64, error) {
		bytes, err := size.parse(text)
		if room, capped := heap.Room(); capped {
			bytes = min(bytes, wholeMegabytes(room/2))
		}
		return bytes, err
	}
	return value[int64]{target, parse, size.format}
}

// withTimeout starts the clock of --timeout.
func (f *runFlags) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.timeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, f.timeout)
}

// inputs are those of a run that reads standard input and writes to output.
func (f *runFlags) inputs(output io.Writer) engine.Inputs {
	return engine.Inputs{Set: f.set, Input: runenv.NewInput(os.Stdin), Output: output, Limits: f.limits}
}
