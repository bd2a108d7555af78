// Package source holds a program's text and maps positions in it to lines and columns.
package source

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// A Pos is a byte offset into a File's text, plus one so that the zero value means "nowhere".
type Pos int32

// NoPos is the position of what has none.
const NoPos Pos = 0

// At returns the position of the byte at offset.
func At(offset int) Pos { return Pos(offset + 1) }

// Offset returns the byte offset of p.
func (p Pos) Offset() int { return int(p) - 1 }

// A Span is the text from one position up to another.
type Span struct{ Start, End Pos }

// Contains reports whether p is in s.
func (s Span) Contains(p Pos) bool { return s.Start <= p && p < s.End }

// A File is a decoded program. It is safe for concurrent use.
type File struct {
	Name string
	Text string // UTF-8, with every line break a single "\n"
	// Parts lists the pieces, in order, of a text that was joined from several, as a REPL's is.
	Parts []Part

	once       sync.Once
	lineStarts []int32
}

// A Part is a piece of a File that starts a line, and has a name and line numbers of its own.
type Part struct {
	Name  string
	Start Pos
}

// Origin returns the name and the line by which a user knows p.
func (f *File) Origin(p Pos) (name string, line int) {
	for _, part := range slices.Backward(f.Parts) {
		if part.Start <= p {
			return part.Name, f.Line(p) - f.Line(part.Start) + 1
		}
	}
	return f.Name, f.Line(p)
}

// starts is built on first use: a run without diagnostics never needs it.
func (f *File) starts() []int32 {
	f.once.Do(func() {
		f.lineStarts = make([]int32, 1, strings.Count(f.Text, "\n")+1)
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.lineStarts = append(f.lineStarts, int32(i+1))
			}
		}
	})
	return f.lineStarts
}

// Line returns the line of p, counted from 1, or 0 for NoPos.
func (f *File) Line(p Pos) int {
	if p <= NoPos {
		return 0
	}
	line, _ := slices.BinarySearch(f.starts(), int32(p))
	return line
}

// LastLine returns the number of lines.
func (f *File) LastLine() int { return f.Line(Pos(len(f.Text))) }

// Position returns the line and the column of p, in characters and counted from 1, or zeros for NoPos.
func (f *File) Position(p Pos) (line, column int) {
	line = f.Line(p)
	if line == 0 {
		return 0, 0
	}
	before := f.Text[f.starts()[line-1]:min(p.Offset(), len(f.Text))]
	return line, utf8.RuneCountInString(before) + 1
}

// LineText returns a line without its break, or "" if there is no such line.
func (f *File) LineText(line int) string {
	starts := f.starts()
	if line < 1 || line > len(starts) {
		return ""
	}
	text, _, _ := strings.Cut(f.Text[starts[line-1]:], "\n")
	return text
}
