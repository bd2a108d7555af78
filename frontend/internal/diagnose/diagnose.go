// Package diagnose collects the diagnostics of one stage of the front end, and helps to word them.
package diagnose

import (
	"cmp"
	"slices"

	"impvm/internal/diag"
	"impvm/internal/source"
)

// Max is the number of diagnostics that a user is shown.
const Max = 20

// A List keeps the earliest diagnostics that it is given: one more than Max, to tell that there were more.
type List struct{ Errors []*diag.Error }

// Full reports whether there is no point in looking further down the file.
func (l *List) Full() bool { return len(l.Errors) > Max }

// Add records a diagnostic, and returns it so that a hint can be added.
func (l *List) Add(kind diag.Kind, pos source.Pos, format string, args ...any) *diag.Error {
	if l.Full() && pos >= l.Errors[Max].Pos {
		return new(diag.Error)
	}
	e := diag.Errorf(kind, format, args...).At(pos)
	l.Insert(e)
	return e
}

// Insert records a diagnostic, unless its position already has one.
func (l *List) Insert(e *diag.Error) {
	at, taken := slices.BinarySearchFunc(l.Errors, e, func(a, b *diag.Error) int { return cmp.Compare(a.Pos, b.Pos) })
	if !taken {
		l.Errors = slices.Insert(l.Errors, at, e)
		l.Errors = l.Errors[:min(len(l.Errors), Max+1)]
	}
}

// Syntax records a syntax error.
func (l *List) Syntax(pos source.Pos, format string, args ...any) *diag.Error {
	return l.Add(diag.Syntax, pos, format, args...)
}

// Semantic records an error of names or types.
func (l *List) Semantic(pos source.Pos, format string, args ...any) *diag.Error {
	return l.Add(diag.Semantic, pos, format, args...)
}

// Shown returns the diagnostics in source order. If there are too many, the last says so.
func (l *List) Shown() []*diag.Error {
	if !l.Full() {
		return l.Errors
	}
	last := l.Errors[Max]
	what := "errors"
	if last.Kind == diag.Warning {
		what = "warnings"
	}
	return append(l.Errors[:Max:Max], diag.Errorf(last.Kind, "too many %s; the rest are not shown", what).At(last.Pos))
}
