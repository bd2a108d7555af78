package repl

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/render/report"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

const (
	firstPrompt = "imp> "
	morePrompt  = "...> "
	inputPrompt = "read> "
)

// A Config is the world of a REPL.
type Config struct {
	Console Console
	Output  io.Writer
	// Report shows a diagnostic, whose file may be nil.
	Report func(*source.File, ...*diag.Error)
	// ReadFile serves :load.
	ReadFile func(ctx context.Context, path string) ([]byte, error)
	// NewContext bounds one entry, by Ctrl-C and the time limit.
	NewContext func() (context.Context, context.CancelFunc)
	// Columns returns the width for traces, or 0 for no bound.
	Columns func() int

	Reading frontend.Options
	Engine  engine.Options
	Set     map[string]num.Int
	Limits  runenv.Limits
}

type loop struct {
	Config
	*session
	output  *report.LineWriter
	input   *runenv.Input
	tracing engine.Kind // "" when off
}

// Run loads the files, and then reads and runs entries until the console ends.
// Its error is one of the console or of the output: the errors of entries are only reported.
func Run(config Config, files []string) error {
	l := &loop{Config: config, session: newSession(config.Reading, config.Set), output: &report.LineWriter{W: config.Output}}
	l.resetInput()
	var err error
	for i := 0; i < len(files) && err == nil; i++ {
		err = l.load(files[i])
	}
	for err == nil || errors.Is(err, errAborted) {
		err = l.step()
	}
	if err == io.EOF {
		return nil
	}
	return err
}

func (l *loop) resetInput() {
	l.input = runenv.NewInput(&consoleReader{console: l.Console, prepare: func() {
		if _, prompts := l.Console.(*terminal); prompts {
			l.output.EndLine()
		}
	}})
}

func (l *loop) step() error {
	line, err := l.Console.line(firstPrompt, l.completions)
	switch command := strings.TrimSpace(line); {
	case err != nil || command == "":
		return err
	case command[0] == ':':
		return l.obey(command)
	}
	return l.enter(line, l.tracing)
}

// enter runs the entry that starts with line.
func (l *loop) enter(line string, tracing engine.Kind) error {
	parsed, err := l.gather(line)
	if err != nil {
		return err
	}
	ctx, cancel := l.NewContext()
	defer cancel()
	return l.evaluate(ctx, parsed, tracing)
}

// gather reads lines while the entry is incomplete, or while it ends in an indented line that could have a sequel.
func (l *loop) gather(text string) (frontend.Result, error) {
	parse := func() frontend.Result { return l.parse("<repl>", []byte(text)) }
	for indented := false; ; {
		if !indented {
			if parsed := parse(); !isIncomplete(parsed) {
				return parsed, nil
			}
		}
		line, err := l.Console.line(morePrompt, l.completions)
		if err == io.EOF {
			return parse(), nil
		} else if err != nil {
			return frontend.Result{}, err
		}
		text += "\n" + line
		indented = strings.TrimSpace(line) != "" && (line[0] == ' ' || line[0] == '\t')
	}
}

func isIncomplete(parsed frontend.Result) bool {
	return parsed.Program == nil && parsed.Diagnostics[0].Incomplete
}

// evaluate runs a parsed entry, and shows its value or its errors.
func (l *loop) evaluate(ctx context.Context, parsed frontend.Result, tracing engine.Kind) error {
	l.Report(parsed.Source, parsed.Diagnostics...)
	if parsed.Program == nil {
		return nil
	}
	outcome := l.execute(ctx, parsed.Program, tracing)
	failure := cmp.Or(outcome.Err, l.output.EndLine())
	if failure == nil && outcome.Result != nil {
		failure = report.State(ctx, l.output, outcome)
	}
	return l.fail(parsed.Source, failure)
}

func (l *loop) execute(ctx context.Context, p *tree.Program, tracing engine.Kind) runenv.Outcome {
	options, inputs := l.Engine, engine.Inputs{Input: l.input, Output: l.output, Limits: l.Limits}
	var machine engine.Machine
	if tracing == "" {
		machine = engine.Prepare(p, options).Machine
	} else {
		options.Engine = tracing
		machine, inputs.Output = engine.Tracer(p, options, trace.Options{Format: typeset.FormatText, Width: l.Columns()}, l.output)
	}
	return l.run(ctx, p, inputs, machine, !options.Engine.Compiles() || options.Level == 0)
}

// fail reports an entry's error. It returns one only if the output is lost, so that going on is of no use.
func (l *loop) fail(file *source.File, failure *diag.Error) error {
	switch {
	case failure == nil:
		return nil
	case failure.Kind == diag.Output && failure.Cause != nil:
		return failure
	case errors.Is(failure, errAborted):
		failure.Kind, failure.Message = diag.Interrupted, "interrupted"
	}
	if failure.Kind == diag.Input || errors.Is(failure, errAborted) {
		l.resetInput() // drop the rest of a bad line, and forget an end of input
	}
	l.output.EndLine()
	l.Report(file, failure)
	return nil
}

func (l *loop) completions(prefix string) []string {
	words := l.names()
	for _, command := range colonCommands() {
		words = append(words, command.name)
	}
	return slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, prefix) })
}
