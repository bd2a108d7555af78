package repl

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
)

type colonCommand struct {
	name, argument, summary string
	obey                    func(l *loop, argument string) error
}

func colonCommands() []colonCommand {
	return []colonCommand{
		{":state", "", "show the variables that are set", (*loop).showState},
		{":load", "FILE", "run a file here, keeping its variables and procedures", (*loop).load},
		{":trace", "[smc|small|vm|off]", "show every transition from now on, or stop", (*loop).trace},
		{":trace", "ENTRY", "show the transitions of one entry", (*loop).trace},
		{":derive", "ENTRY", "draw the big-step derivation of one entry", (*loop).derive},
		{":reset", "", "forget all variables and procedures", (*loop).reset},
		{":help", "", "show this", (*loop).help},
		{":quit", "", "leave, as Ctrl-D does", func(*loop, string) error { return io.EOF }},
	}
}

// obey runs a colon command, whose name may be shortened.
func (l *loop) obey(line string) error {
	name := strings.Fields(line)[0]
	argument := strings.TrimSpace(line[len(name):])
	if name == ":exit" {
		name = ":quit"
	}
	for _, command := range colonCommands() {
		switch {
		case name == ":" || !strings.HasPrefix(command.name, name):
		case command.argument == "" && argument != "":
			return l.complain("%s takes no argument", command.name)
		default:
			return command.obey(l, argument)
		}
	}
	return l.complain("there is no command %s; :help lists them", name)
}

// isBareCommand reports whether line is how other REPLs spell a colon command, and no name of the session's.
func (l *loop) isBareCommand(line string) bool {
	word := strings.TrimSuffix(line, "()")
	return slices.Contains([]string{"help", "quit", "exit"}, word) && !slices.Contains(l.names(), word)
}

func (l *loop) complain(format string, args ...any) error {
	l.Report(nil, diag.Errorf(diag.Syntax, format, args...))
	return nil
}

func (l *loop) say(text string) error {
	_, err := io.WriteString(l.output, text)
	return err
}

func (l *loop) showState(string) error {
	ctx, cancel := l.NewContext()
	defer cancel()
	return l.fail(nil, report.State(ctx, l.output, runenv.Outcome{Memory: l.state()}))
}

func (l *loop) load(path string) error {
	path = strings.Trim(path, `"`)
	if path == "" {
		return l.complain(":load needs a file")
	}
	ctx, cancel := l.NewContext()
	defer cancel()
	data, err := l.ReadFile(ctx, path)
	if err != nil {
		return l.complain("%v", err)
	}
	return l.evaluate(ctx, l.parse(path, data), l.usualView())
}

func (l *loop) trace(argument string) error {
	switch kind := engine.Kind(argument); {
	case kind == "off", kind == "" && l.tracing != "":
		l.tracing = ""
		return l.say("tracing is off\n")
	case kind == "":
		l.tracing = l.usualTracer()
	case slices.Contains(engine.TracedKinds(), kind):
		l.tracing = kind
	default:
		return l.enter(argument, l.traced(l.usualTracer()))
	}
	return l.say(fmt.Sprintf("tracing on %s\n", l.tracing))
}

func (l *loop) derive(entry string) error {
	if entry == "" {
		return l.complain(":derive needs a command or an expression")
	}
	return l.enter(entry, l.derived)
}

func (l *loop) usualTracer() engine.Kind {
	if l.tracing != "" {
		return l.tracing
	}
	if l.Engine.Engine == engine.Small {
		return engine.Small
	}
	return engine.SMC
}

func (l *loop) reset(string) error {
	l.session = newSession(l.Reading, l.Set)
	l.resetInput()
	return nil
}

func (l *loop) help(string) error {
	text := "Type a command to run it, or an expression to see its value. An entry goes on while it is\n" +
		"incomplete. An empty line ends one that could go on. Ctrl-C stops an entry; Tab completes a name.\n"
	for _, command := range colonCommands() {
		text += fmt.Sprintf("  %-26s %s\n", command.name+" "+command.argument, command.summary)
	}
	return l.say(text)
}
