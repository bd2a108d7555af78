// Imp runs, checks, compiles and explains IMP programs. See `imp --help` and docs/commands.md.
//
// Each subcommand is one file, which registers a command. It declares flags, calls the packages that do the
// work, and prints. What subcommands share is in flags.go (flag groups), load.go (reading a program) and
// exit.go (errors and exit statuses).
package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"impvm/internal/sys/heap"
)

// A command is one subcommand.
type command struct {
	name     string
	operands string // as in "FILE…"
	summary  string // one line, for the list of commands
	details  string // optional paragraphs, for the command's own help
	examples string // one command a line

	// setup declares the flags, and returns what runs once they are parsed.
	setup func(flags *pflag.FlagSet) action
	// ownsInterrupt is set if Ctrl-C is not to cancel the action's context.
	ownsInterrupt bool
}

// An action does a command's work. Its context ends at Ctrl-C, and its error decides the exit status.
type action func(ctx context.Context, operands []string) error

var commands []command

func register(c command) { commands = append(commands, c) }

func findCommand(name string) (command, bool) {
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == name })
	if i < 0 {
		return command{}, false
	}
	return commands[i], true
}

func main() {
	heap.UseHugePages()
	exit(dispatch(os.Args[1:]))
}

func dispatch(args []string) exitStatus {
	if len(args) == 0 {
		io.WriteString(os.Stderr, overview())
		return statusUsage
	}
	switch args[0] {
	case "help", "--help", "-help", "-h":
		return conclude(help(args[1:]), "", false)
	case "version", "--version", "-version":
		return conclude(printText("imp "+version()+"\n"), "", false)
	}
	if at := countSelfProfileArgs(args); at < len(args) {
		if c, ok := findCommand(args[at]); ok {
			return c.execute(slices.Delete(args, at, at+1))
		}
	}
	if err := checkNotMistypedCommand(args[0]); err != nil {
		return conclude(err, "", false)
	}
	c, _ := findCommand("run")
	return c.execute(args)
}

func (c command) execute(args []string) exitStatus {
	flags, act, profiles := c.declare()
	err := cmp.Or(checkDashes(flags, args), flags.Parse(args))
	switch {
	case errors.Is(err, pflag.ErrHelp):
		err = printText(c.help())
	case err != nil:
		err = usageError{err}
	default:
		ctx := heap.WithinCap(context.Background())
		if !c.ownsInterrupt {
			ctx = untilInterrupt(ctx)
		}
		err = profiles.around(flags.Args(), func() error { return act(ctx, flags.Args()) })
	}
	return conclude(err, c.name, wantsJSON(flags, args))
}

func (c command) declare() (*pflag.FlagSet, action, *selfProfiles) {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	act := c.setup(flags)
	return flags, act, addSelfProfileFlags(flags)
}

// wantsJSON also looks at the raw arguments, because parsing stops at the first bad one.
func wantsJSON(flags *pflag.FlagSet, args []string) bool {
	flag := flags.Lookup("json")
	return flag != nil && (flag.Value.String() == "true" || !flag.Changed && slices.Contains(args, "--json"))
}
