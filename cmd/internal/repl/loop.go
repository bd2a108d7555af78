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
	"impvm/internal/runenv"
	"impvm/internal/source"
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
	lines   *lines
	reader  *lineReader
	input   *runenv.Input // from reader
	tracing engine.Kind   // "" when off
}

// Run loads the files, and then reads and runs entries until the console ends.
// Its error is one of the console or of the output: the errors of entries are only reported.
func Run(config Config, files []string) error {
	l := &loop{Config: config, session: newSession(config.Reading, config.Set), output: &report.LineWriter{W: config.Output}}
	l.lines = &lines{console: config.Console, complete: l.completions}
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
	l.reader = &lineReader{lines: l.lines, prepare: func() {
		if l.Console.prompts() {
			l.output.EndLine()
		}
	}}
	l.input = runenv.NewInput(l.reader)
}

func (l *loop) step() error {
	line, err := l.lines.line(context.Background(), firstPrompt)
	switch command := strings.TrimSpace(line); {
	case err != nil || command == "":
		return err
	case command[0] == ':':
		return l.obey(command)
	case l.isBareCommand(command):
		return l.obey(":" + strings.TrimSuffix(command, "()"))
	}
	return l.enter(line, l.usualView())
}

// enter runs the entries that start with line, the first of them in the given view.
func (l *loop) enter(line string, first view) error {
	entries, err := l.gather(line)
	entries = l.joinIfRelated(entries)
	for view := first; err == nil && len(entries) > 0; view = l.usualView() {
		parsed, count := l.parseNext(entries)
		entries = entries[count:]
		ctx, cancel := l.NewContext()
		err = l.evaluate(ctx, parsed, view)
		if errors.Is(ctx.Err(), context.Canceled) && l.Console.prompts() {
			entries = nil // Ctrl-C stops the rest of a paste
		}
		cancel()
	}
	return err
}

// joinIfRelated makes one entry of them all if one changes how another is read, as `::=` does for `-`.
func (l *loop) joinIfRelated(entries []string) []string {
	if len(entries) < 2 {
		return entries
	}
	joined := strings.Join(entries, "\n")
	parsed := l.parse("<repl>", []byte(joined))
	if parsed.Program != nil && slices.ContainsFunc(parsed.Readings, func(r frontend.Reading) bool {
		return r.Topic == "annotations" || r.Topic == "minus" || r.Topic == "input"
	}) {
		return []string{joined}
	}
	return entries
}

// parseNext reads the first entry, and with it those that it needs to mean what it would in a file: the ones up to a
// procedure that it calls, or all that its `halt` would skip.
func (l *loop) parseNext(entries []string) (parsed frontend.Result, count int) {
	parse := func(count int) frontend.Result { return l.parse("<repl>", []byte(strings.Join(entries[:count], "\n"))) }
	parsed, count = parse(1), 1
	mayMend := parsed.Program == nil && len(entries) > 1 && !failAlike(parsed, parse(len(entries)))
	for more := 1; mayMend && parsed.Program == nil && more < len(entries); {
		more = min(more+1+more/16, len(entries))
		if joined := parse(more); joined.Program != nil {
			parsed, count = joined, more
		}
	}
	if parsed.Program != nil && count < len(entries) && mayHalt(parsed.Program) {
		if joined := parse(len(entries)); joined.Program != nil {
			return joined, len(entries)
		}
	}
	return parsed, count
}

func failAlike(a, b frontend.Result) bool {
	return b.Program == nil && a.Diagnostics[0].Pos == b.Diagnostics[0].Pos
}

// evaluate runs a parsed entry, and shows its value or its errors.
func (l *loop) evaluate(ctx context.Context, parsed frontend.Result, view view) error {
	l.Report(parsed.Source, parsed.Diagnostics...)
	if parsed.Program == nil {
		return nil
	}
	l.reader.serve(ctx)
	outcome := view(ctx, parsed.Program)
	if ctx.Err() != nil {
		l.reader.serve(ctx)
		l.resetInput()
	}
	failure := cmp.Or(outcome.Err, l.output.EndLine())
	if failure == nil && outcome.Result != nil {
		failure = report.State(ctx, l.output, outcome)
	}
	return l.fail(parsed.Source, failure)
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
