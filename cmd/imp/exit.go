package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"

	"golang.org/x/term"

	"impvm/internal/diag"
	"impvm/internal/render/jsonout"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
	"impvm/internal/source"
)

// An exitStatus, as an error, ends the command without another word.
type exitStatus int

const (
	statusOK          exitStatus = 0
	statusRunTime     exitStatus = 1
	statusUsage       exitStatus = 2
	statusCompileTime exitStatus = 3
	statusLimit       exitStatus = 4
	statusInterrupted exitStatus = 130 // as a shell reports SIGINT
	statusClosedPipe  exitStatus = 141 // and SIGPIPE
)

func (s exitStatus) Error() string { return "exit status " + strconv.Itoa(int(s)) }

// kindUsage is the kind, in JSON, of the errors that have statusUsage.
const kindUsage diag.Kind = "usage"

func statusOf(kind diag.Kind) exitStatus {
	switch kind {
	case kindUsage:
		return statusUsage
	case diag.Syntax, diag.Semantic:
		return statusCompileTime
	case diag.Limit:
		return statusLimit
	case diag.Interrupted:
		return statusInterrupted
	}
	return statusRunTime
}

// A usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A rejection is why a program did not start: its diagnostics, of which at least one is an error.
type rejection struct {
	file        *source.File
	diagnostics []*diag.Error
}

func reject(file *source.File, diagnostics ...*diag.Error) *rejection {
	return &rejection{file, diagnostics}
}

func (r *rejection) Error() string { return r.first().Message }

func (r *rejection) first() *diag.Error {
	for _, d := range r.diagnostics {
		if d.Kind != diag.Warning {
			return d
		}
	}
	return r.diagnostics[0]
}

// conclude reports a command's error and returns the exit status.
func conclude(err error, commandName string, asJSON bool) exitStatus {
	if err == nil {
		return statusOK
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return status
	}
	if isClosedPipe(err) {
		return statusClosedPipe
	}
	r := asRejection(err, commandName)
	printDiagnostics(r.file, r.diagnostics...)
	if asJSON && r.first().Kind != diag.Output {
		printText(jsonout.Line(func(w *jsonout.Writer) {
			w.Key("output").String("")
			w.Key("error").Diagnostic(r.file, r.first())
		}))
	}
	return statusOf(r.first().Kind)
}

// eachOf works on every program, whatever became of the last one, and returns the highest of their statuses.
func eachOf(origins []origin, commandName string, work func(origin) error) exitStatus {
	worst := statusOK
	for _, from := range origins {
		worst = max(worst, conclude(work(from), commandName, false))
		if worst >= statusInterrupted {
			break
		}
	}
	return worst
}

func asRejection(err error, commandName string) *rejection {
	if r, ok := errors.AsType[*rejection](err); ok {
		return r
	}
	if d, ok := errors.AsType[*diag.Error](err); ok {
		return reject(nil, d)
	}
	if _, ok := errors.AsType[usageError](err); ok {
		return reject(nil, diag.Errorf(kindUsage, "%v", err).WithHint("see 'imp "+cmp.Or(commandName, "COMMAND")+" --help', or 'imp --help' for the commands"))
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Op == "write" {
		if failed.Path == os.Stdout.Name() {
			return reject(nil, runenv.WriteError(err))
		}
		return reject(nil, diag.Errorf(diag.Output, "cannot write %s: %v", failed.Path, failed.Err))
	}
	return reject(nil, diag.Errorf(diag.Output, "%v", err))
}

// diagnose reports the error that ended a run, if there is one, and returns the matching exitStatus.
func diagnose(file *source.File, err *diag.Error) error {
	if err == nil {
		return nil
	}
	if isClosedPipe(err) {
		return statusClosedPipe
	}
	printDiagnostics(file, err)
	return statusOf(err.Kind)
}

func printDiagnostics(file *source.File, diagnostics ...*diag.Error) {
	for _, d := range diagnostics {
		io.WriteString(os.Stderr, diagnosticStyle().Diagnostic(file, d))
	}
}

func diagnosticStyle() report.Style {
	terminal := os.Getenv("TERM")
	return report.Style{Color: terminal != "" && terminal != "dumb" && os.Getenv("NO_COLOR") == "" && isTerminal(os.Stderr)}
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// printText writes to standard output. A command returns its error, so that a full disk is never success.
func printText(text string) error {
	_, err := io.WriteString(os.Stdout, text)
	return err
}
