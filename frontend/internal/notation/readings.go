package notation

import (
	"strings"

	"impvm/frontend/internal/diagnose"
)

// A Reading is one thing that was decided from the whole file.
type Reading struct {
	Topic string // for programs: one word, or several with hyphens
	Text  string // for people
}

// Readings lists the four choices that every file needs, and then any others that this one did.
func (n Notation) Readings() []Reading {
	readings := []Reading{
		{"keywords", choose(n.AnyCase, "keywords in any case", "lower-case keywords")},
		{"closers", n.closers()},
		{"bang", choose(n.Dereferences, "`!x` is the value of x", "`!` is negation")},
		{"line-breaks", choose(n.OwnLines, "the program breaks its own lines", "`print` ends its line")},
	}
	for _, word := range n.Freed {
		readings = append(readings, Reading{"name", diagnose.Quote(word) + " is a name"})
	}
	note := func(chosen bool, topic, text string) {
		if chosen {
			readings = append(readings, Reading{topic, text})
		}
	}
	note(n.IsResult, "expression", "the program is one expression")
	note(n.Naturals, "minus", "`-` stops at 0, as on the naturals")
	note(n.ReadsInput, "input", "`input` reads a number")
	note(n.CommentSign != "", "comments", "`"+n.CommentSign+"` starts a comment")
	note(n.Labels > 0, "labels", "labels are ignored")
	note(n.Annotations > 0, "annotations", "formulas in `{ }` are annotations")
	note(n.UntilEnd, "until", "`end` follows `until`")
	note(n.OpenIs, "is", "no `end` closes a body after `is`")
	note(len(n.LongBranches) > 0, "branches", "several commands between `then` and `else` are one branch")
	note(n.CallsMain, "main", "`main` is called")
	return readings
}

func (n Notation) closers() string {
	var parts []string
	if closer := n.LoopCloser(); closer != "" {
		parts = append(parts, diagnose.Quote(closer)+" closes loops")
	}
	if closer := n.IfCloser(); closer != "" {
		parts = append(parts, diagnose.Quote(closer)+" closes `if`")
	}
	return choose(parts == nil, "no closers", strings.Join(parts, ", "))
}

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
