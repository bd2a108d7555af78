// Package typeset writes phrases, stacks and memories as the textbooks do, for traces and derivations.
//
// Everything is first written as plain Unicode text within a given width, and stops as soon as that is full.
// So a line of a trace costs the same however large the program is. LaTeX is made from that text.
package typeset

import (
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A Line collects words until one does not fit, and then ends with an ellipsis and the brackets still open.
type Line struct {
	text   []byte
	room   int
	full   bool
	unshut int // brackets that were opened after the line was full
}

// NewLine returns an empty line of at most width columns.
func NewLine(width int) *Line { return &Line{room: width - 1} }

// Room returns the number of columns left.
func (l *Line) Room() int { return l.room }

// Full reports whether further words are dropped.
func (l *Line) Full() bool { return l.full }

// Write adds words, each whole or not at all.
func (l *Line) Write(words ...string) {
	for _, word := range words {
		if l.full {
			return
		}
		l.room -= Width(word)
		if l.room < 0 {
			word, l.full = Ellipsis, true
		}
		l.text = append(l.text, word...)
	}
}

// Open adds an opening bracket, and keeps a column for the Close that must follow.
func (l *Line) Open(bracket string) {
	l.room--
	l.Write(bracket)
	if l.full {
		l.unshut++
	}
}

// Close adds the closing bracket of the last Open.
func (l *Line) Close(bracket string) {
	if l.unshut > 0 {
		l.unshut--
	} else {
		l.text = append(l.text, bracket...)
	}
}

func (l *Line) String() string { return string(l.text) }

// Quote writes a string literal in about width columns.
func Quote(text string, width int) string {
	for keep := width - 2; ; keep = keep * 3 / 4 {
		if quoted := strconv.Quote(Clip(text, keep)); Width(quoted) <= width || keep <= 1 {
			return quoted
		}
	}
}

// maxDecimalBytes bounds the numbers that are worth converting only to show their two ends.
const maxDecimalBytes = 1024

// Number writes x, or only its two ends if it needs more than width columns.
func Number(x num.Int, width int) string {
	if x.Bytes() > maxDecimalBytes && x.Big().BitLen() > 8*maxDecimalBytes {
		return "(" + strconv.Itoa(x.Big().BitLen()) + " bits)"
	}
	digits, width := x.String(), max(width, 20)
	if len(digits) <= width {
		return digits
	}
	end := (width - 1) / 2
	return digits[:end] + Ellipsis + digits[len(digits)-end:]
}

// Value writes the content of a variable in about width columns.
func Value(cell runenv.Cell, typ tree.Type, width int) string {
	switch {
	case cell.Array != nil:
		line := NewLine(width)
		line.Open("[")
		for i := 0; i < cell.Array.Len() && !line.Full(); i++ {
			if i > 0 {
				line.Write(", ")
			}
			line.Write(Number(cell.Array.Get(i), width/2))
		}
		line.Close("]")
		return line.String()
	case typ == tree.Bool:
		return strconv.FormatBool(!cell.Value.IsZero())
	}
	return Number(cell.Value, width)
}

// An Item writes one element of a stack in at most width columns.
type Item func(width int) string

// Word returns the item that is just text.
func Word(text string) Item { return func(width int) string { return Clip(text, width) } }

// Stack writes i · j · nil, top first, in at most width columns. If that is too few, the longest items are
// shortened first, and then the bottom is left out.
func Stack(items iter.Seq[Item], width int) string {
	const separator, shortest = " · ", 12
	var shown []Item
	var texts []string
	bottom, used := "nil", len("nil")
	for item := range items {
		text := item(width - len("nil") - Width(separator))
		used += min(Width(text), shortest) + Width(separator)
		if used > width && len(shown) > 0 {
			bottom = Ellipsis
			break
		}
		shown, texts = append(shown, item), append(texts, text)
	}
	room := width - Width(bottom) - len(texts)*Width(separator)
	for _, text := range texts {
		room -= min(Width(text), shortest)
	}
	for i, text := range texts { // the top of the stack has the first claim on what is left
		room += min(Width(text), shortest)
		if Width(text) > room {
			texts[i] = shown[i](room)
		}
		room -= Width(texts[i])
	}
	return strings.Join(append(texts, bottom), separator)
}

// Wrap breaks text into lines of at most width columns, at the best places that it finds.
func Wrap(text string, width int) (lines []string) {
	for fits := Head(text, width); len(fits) < len(text); fits = Head(text, width) {
		_, size := utf8.DecodeRuneInString(text[len(fits):])
		end := max(breakPoint(text[:len(fits)+size]), 1)
		lines, text = append(lines, text[:end]), strings.TrimLeft(text[end:], " ")
	}
	return append(lines, text)
}

// breakPoint returns where to end a line that would be one character too long.
func breakPoint(line string) int {
	for _, joint := range []string{" · ", "; ", ", ", " "} {
		if i := strings.LastIndex(line, joint); i > len(line)/3 {
			return i + len(joint) - 1
		}
	}
	_, last := utf8.DecodeLastRuneInString(line)
	return len(line) - last
}
