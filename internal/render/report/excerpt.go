package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"impvm/internal/render/typeset"
)

const (
	excerptLength = 100 // characters of a source line that are shown
	messageLength = 600 // characters of a message, which may quote a name of any length
	tabStop       = 8
)

// excerpt returns the part of a line around a position, and the terminal cells to the left of that position.
func excerpt(before, after string) (shown string, caret int) {
	after = head(after, excerptLength-min(utf8.RuneCountInString(before), excerptLength/2))
	before = tail(before, excerptLength-min(utf8.RuneCountInString(after), excerptLength/2))
	var line strings.Builder
	caret = display(&line, before, 0)
	display(&line, after, caret)
	return strings.TrimRight(line.String(), " "), caret
}

// display writes text from the given cell onwards, and returns the next cell.
func display(line *strings.Builder, text string, cell int) int {
	for i, part := range strings.Split(text, "\t") {
		if i > 0 {
			part = strings.Repeat(" ", tabStop-cell%tabStop) + part
		}
		part = strings.Map(visible, part)
		line.WriteString(part)
		cell += typeset.Width(part)
	}
	return cell
}

func head(text string, length int) string {
	for offset := range text {
		if length == 0 {
			return text[:offset] + "…"
		}
		length--
	}
	return text
}

func tail(text string, length int) string {
	start := len(text)
	for ; length > 0 && start > 0; length-- {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		start -= size
	}
	if start == 0 {
		return text
	}
	return "…" + text[start:]
}

// Harmless returns text as one line of bounded length that cannot give orders to a terminal.
func Harmless(text string) string {
	if utf8.RuneCountInString(text) > messageLength {
		text = head(text, messageLength/2) + strings.TrimPrefix(tail(text, messageLength/2), "…")
	}
	return strings.Map(visible, text)
}

// visible replaces the characters that move the cursor, start an escape sequence or reorder the line.
func visible(c rune) rune {
	switch {
	case c < ' ':
		return '␀' + c
	case unicode.In(c, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
		return utf8.RuneError
	}
	return c
}
