package main

import (
	"context"
	"os"
	"os/signal"
	"path/filepath"

	"github.com/spf13/pflag"

	"impvm/cmd/internal/repl"
	"impvm/internal/engine"
	"impvm/internal/runenv"
)

func init() {
	register(command{
		name:     "repl",
		operands: "[FILE…]",
		summary:  "run commands and expressions as you type them",
		details: `Variables and procedures last from one entry to the next, starting with those of the files. The limits apply
to each entry. :help lists :state, :load, :trace, :derive and :reset.
History is kept in $IMP_HISTORY, or ~/.imp_history.`,
		examples: `
			imp repl
			imp repl library.imp --set n=10 --engine smc`,
		setup:         setupREPL,
		ownsInterrupt: true,
	})
}

func setupREPL(flags *pflag.FlagSet) action {
	options := addEngineFlags(flags, engine.Options{Engine: engine.VM, Level: 0}, engine.Kinds()...)
	source, each := addSourceFlags(flags), addRunFlags(flags, runenv.Limits{})
	flags.MarkHidden("eval")
	return func(ctx context.Context, files []string) error {
		if len(source.texts) > 0 {
			return usagef("the REPL takes files, not -e")
		}
		console, err := openConsole(source.maxSource)
		if err != nil {
			return err
		}
		defer console.Close()
		noteFallback(*options)
		return repl.Run(repl.Config{
			Console: console, Output: os.Stdout, Report: printDiagnostics, Columns: terminalColumns,
			ReadFile: func(ctx context.Context, path string) ([]byte, error) {
				return source.read(ctx, origin{name: path, isFile: true})
			},
			NewContext: func() (context.Context, context.CancelFunc) {
				timed, cancel := each.withTimeout(ctx)
				if ignoresInterrupt {
					return timed, cancel
				}
				interruptible, stop := signal.NotifyContext(timed, os.Interrupt)
				return interruptible, func() { stop(); cancel() }
			},
			Reading: source.options(each.set), Engine: *options, Set: each.set, Limits: each.limits,
		}, files)
	}
}

func openConsole(maxLine int) (repl.Console, error) {
	if !isTerminal(os.Stdin) || !isTerminal(os.Stdout) {
		return repl.NewScript(os.Stdin, nil, maxLine), nil
	}
	if err := printText("imp " + version() + ". Type :help for help, and Ctrl-D to leave.\n"); err != nil {
		return nil, err
	}
	// A Ctrl-C that falls between an entry and the next prompt must not end the session.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	if os.Getenv("TERM") == "dumb" {
		return repl.NewScript(os.Stdin, os.Stdout, maxLine), nil
	}
	return repl.NewTerminal(os.Stdin, os.Stdout, historyPath()), nil
}

func historyPath() string {
	if path, ok := os.LookupEnv("IMP_HISTORY"); ok {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".imp_history")
}
