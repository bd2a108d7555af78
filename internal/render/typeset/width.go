package typeset

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"
)

// Ellipsis stands for whatever did not fit.
const Ellipsis = "…"

// columnsOf measures a character in the cells of a terminal: 2 for most of Chinese, Japanese and Korean, and 0 for a
// combining mark. It ignores the locale, so that output is the same everywhere.
func columnsOf(c rune) int {
	if c < utf8.RuneSelf {
		return 1
	}
	return (&runewidth.Condition{StrictEmojiNeutral: true}).RuneWidth(c)
}

// columns yields the offset of each character, and the width of text up to and with it.
func columns(text string) iter.Seq2[int, int] {
	return func(yield func(offset, width int) bool) {
		width := 0
		for offset, c := range text {
			width += columnsOf(c)
			if !yield(offset, width) {
				return
			}
		}
	}
}

// Width returns the number of columns that text takes.
func Width(text string) (width int) {
	for _, width = range columns(text) {
	}
	return width
}

// Head returns as much of the start of text as fits in width columns.
func Head(text string, width int) string {
	const bytesPerColumn = 16 // ends a flood of marks, which take no room
	for offset, used := range columns(text) {
		if used > width || offset/bytesPerColumn > width {
			return text[:offset]
		}
	}
	return text
}

// Clip shortens text to width columns, of which the last is then an ellipsis.
func Clip(text string, width int) string {
	if len(Head(text, width)) == len(text) {
		return text
	}
	return Head(text, width-1) + Ellipsis
}

// Padding returns the spaces that bring text to width columns.
func Padding(text string, width int) string { return strings.Repeat(" ", max(width-Width(text), 0)) }
