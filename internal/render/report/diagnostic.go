// Package report writes what a run or a compilation has to say: diagnostics for people, the final memory,
// and the JSON object that stands for both.
//
// A program may come from a stranger, so none of its text reaches a terminal through a diagnostic unfiltered,
// and nothing here needs memory or time out of proportion to the run's limits.
package report

import (
	"fmt"
	"strconv"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/source"
)

// A Style says how diagnostics look.
type Style struct{ Color bool }

const (
	bold   = "1"
	red    = "1;31"
	yellow = "1;33"
)

func (s Style) paint(color, text string) string {
	if !s.Color {
		return text
	}
	return "\x1b[" + color + "m" + text + "\x1b[0m"
}

// Diagnostic renders e, with its source line, a caret, its hint and its chain of calls. file may be nil.
func (s Style) Diagnostic(file *source.File, e *diag.Error) string {
	color, label := red, ""
	if e.Kind == diag.Warning {
		color, label = yellow, s.paint(yellow, "warning:")+" "
	}
	text := s.paint(bold, Place(file, e.Pos)+":") + " " + label + Harmless(e.Message) + "\n"
	if file != nil && e.Pos != source.NoPos {
		text += s.quote(file, e.Pos, color)
	}
	if e.Hint != "" {
		text += "  hint: " + Harmless(e.Hint) + "\n"
	}
	return text + chain(file, e.Calls)
}

// Place is file:line:column, or as much of it as is known.
func Place(file *source.File, pos source.Pos) string {
	if file == nil {
		return "imp"
	}
	name, line := file.Origin(pos)
	if line == 0 {
		return Harmless(name)
	}
	_, column := file.Position(pos)
	return fmt.Sprintf("%s:%d:%d", Harmless(name), line, column)
}

func (s Style) quote(file *source.File, pos source.Pos, color string) string {
	offset := min(pos.Offset(), len(file.Text))
	before := file.Text[strings.LastIndexByte(file.Text[:offset], '\n')+1 : offset]
	after, _, _ := strings.Cut(file.Text[offset:], "\n")
	shown, caret := excerpt(before, after)
	_, line := file.Origin(pos)
	number := strconv.Itoa(line)
	return fmt.Sprintf("  %s | %s\n  %*s | %*s%s\n", number, shown, len(number), "", caret, "", s.paint(color, "^"))
}

func chain(file *source.File, calls diag.Chain) string {
	var text strings.Builder
	list := func(calls []diag.Call) {
		for _, call := range calls {
			fmt.Fprintf(&text, "  in %s, called at %s\n", Harmless(call.Proc), Place(file, call.Pos))
		}
	}
	list(calls.Inner)
	if calls.Omitted == 1 {
		text.WriteString("  … 1 more call\n")
	} else if calls.Omitted > 1 {
		fmt.Fprintf(&text, "  … %d more calls\n", calls.Omitted)
	}
	list(calls.Outer)
	return text.String()
}
