package imp

import (
	"fmt"

	"impvm/internal/diag"
	"impvm/internal/render/report"
	"impvm/internal/source"
)

// A Kind classifies an [Error]. Its text is that of the imp command's JSON output.
type Kind string

// The kinds of error.
const (
	Syntax         Kind = "syntax"           // the text is no program, or a built file is damaged
	Semantic       Kind = "semantic"         // a name or a type is misused
	DivisionByZero Kind = "division-by-zero" // of / or %
	Unset          Kind = "unset"            // a strict program read an unset variable
	Input          Kind = "input"            // the input ended, failed, or held no number
	Output         Kind = "output"           // a bad code point, or a failed write
	Index          Kind = "index"            // an index out of bounds, or a negative array size
	Assertion      Kind = "assertion"        // a false assert
	Assumption     Kind = "assumption"       // a false assume
	Limit          Kind = "limit"            // one of the limits, or the context's deadline
	Interrupted    Kind = "interrupted"      // the context was cancelled
	Warning        Kind = "warning"          // only in [Program.Warnings]
)

// An Error is something wrong with a program or with one of its runs.
type Error struct {
	Kind         Kind
	File         string
	Line, Column int // from 1, with columns in characters; 0 if there is no position
	Message      string
	Hint         string // how to mend it, if that is known

	file       *source.File
	diagnostic *diag.Error
}

// fieldOfFlag gives what a Go program changes where the command's user would give a flag.
var fieldOfFlag = map[string]string{
	"--strict": "Options.Strict", "--expr": "Options.Expr",
	"--max-source": "Options.MaxSource", "--max-nesting": "Options.MaxNesting",
	"--set": "Config.Memory", "--timeout": "the context's deadline",
	"--max-steps": "Limits.Steps", "--max-memory": "Limits.Memory", "--max-depth": "Limits.CallDepth",
	"--max-int-bits": "Limits.IntegerBits", "--max-input-digits": "Limits.InputDigits",
}

func newError(file *source.File, d *diag.Error) *Error {
	d = d.Reworded(fieldOfFlag)
	line, column := file.Position(d.Pos)
	return &Error{Kind(d.Kind), file.Name, line, column, d.Message, d.Hint, file, d}
}

// Error returns file:line:column: message.
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// Detail returns the lines that the imp command would show: the message, the source line with a caret,
// the hint and the chain of calls.
func (e *Error) Detail() string {
	if e.diagnostic == nil {
		return e.Error() + "\n"
	}
	return report.Style{}.Diagnostic(e.file, e.diagnostic)
}

// Unwrap returns the error of the context, the reader or the writer that caused e, if one did.
func (e *Error) Unwrap() error {
	if e.diagnostic == nil {
		return nil
	}
	return e.diagnostic.Cause
}

// An ErrorList is the errors of one compilation, in source order. [errors.As] finds the first.
type ErrorList []*Error

func newErrors(file *source.File, diagnostics []*diag.Error) ErrorList {
	var list ErrorList
	for _, d := range diagnostics {
		list = append(list, newError(file, d))
	}
	return list
}

// Error returns the first error, and how many follow.
func (l ErrorList) Error() string {
	switch len(l) {
	case 0:
		return "no errors"
	case 1:
		return l[0].Error()
	}
	return fmt.Sprintf("%v (and %d more)", l[0], len(l)-1)
}

// Unwrap returns the errors.
func (l ErrorList) Unwrap() []error {
	errs := make([]error, len(l))
	for i, e := range l {
		errs[i] = e
	}
	return errs
}
