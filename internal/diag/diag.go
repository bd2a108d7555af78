// Package diag describes what went wrong, and where, for every stage and engine.
package diag

import (
	"fmt"

	"impvm/internal/source"
)

// A Kind classifies a diagnostic. The names of errors are those of the JSON output.
type Kind string

const (
	Syntax         Kind = "syntax"
	Semantic       Kind = "semantic"
	DivisionByZero Kind = "division-by-zero"
	Unset          Kind = "unset"
	Input          Kind = "input"
	Output         Kind = "output"
	Index          Kind = "index"
	Assertion      Kind = "assertion"
	Assumption     Kind = "assumption"
	Limit          Kind = "limit"
	Interrupted    Kind = "interrupted" // the run's context was cancelled
	Warning        Kind = "warning"
)

// An Error is one diagnostic.
type Error struct {
	Kind    Kind
	Pos     source.Pos
	Message string
	Hint    string // how to mend it, if that is known
	Calls   Chain  // the procedures that were running
	Cause   error  // the failed write, or the context's error

	// Incomplete marks a syntax error that more text could mend, so that the REPL asks for another line.
	Incomplete bool
}

// Errorf returns an error without a position.
func Errorf(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// At sets the error's position and returns the error.
func (e *Error) At(pos source.Pos) *Error {
	e.Pos = pos
	return e
}

// WithHint sets the error's hint and returns the error.
func (e *Error) WithHint(hint string) *Error {
	e.Hint = hint
	return e
}

func (e *Error) Error() string { return e.Message }

func (e *Error) Unwrap() error { return e.Cause }
