// Package token splits a program's text into tokens.
//
// A file's notation depends on all of its words, so the whole file is scanned before any of it is parsed. To make
// that cheap a token is eight bytes and holds no pointer: where it ends is found again when it is needed, and each
// distinct word is stored once, as a Symbol.
package token

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"impvm/internal/source"
)

// A Token is a word, a number or a sign.
type Token struct {
	Pos  source.Pos
	bits uint32 // from the lowest: seven of Kind, startsLine, and the Symbol
}

const (
	kindMask    = Kinds - 1
	startsLine  = Kinds
	symbolShift = 8
)

// A Symbol numbers a distinct word of a file, from 1.
type Symbol uint32

// MaxSymbols is the number of distinct words that a file can have.
const MaxSymbols = 1<<(32-symbolShift) - 1

// Kind returns what the token means.
func (t Token) Kind() Kind { return Kind(t.bits & kindMask) }

// StartsLine reports whether no other token comes before t on its line.
func (t Token) StartsLine() bool { return t.bits&startsLine != 0 }

// Symbol returns the word that t is, or 0 if it is no word.
func (t Token) Symbol() Symbol { return Symbol(t.bits >> symbolShift) }

// As returns t with another kind.
func (t Token) As(kind Kind) Token { return Token{t.Pos, t.bits&^kindMask | uint32(kind)} }

// StartingLine returns t as if it were the first on its line.
func (t Token) StartingLine() Token { return Token{t.Pos, t.bits | startsLine} }

// A Word is the spelling of a Symbol and its meaning: Name, or a keyword.
type Word struct {
	Text string
	Kind Kind
}

// A File is a scanned text.
type File struct {
	Source   *source.File
	Tokens   []Token       // the last is EOF
	Words    []Word        // by Symbol
	Comments []source.Span // and annotations, once the notation pass has found them
	Braces   []int         // the index of each {
	Count    [Kinds]int    // of the tokens of each kind

	CommentSign string // that the file opens with, if it starts comments only in such a file
}

// End returns the position just after t.
func (f *File) End(t Token) source.Pos {
	_, end := scanAt(f.Source.Text, t.Pos.Offset())
	return source.At(end)
}

// Text returns t as it was typed.
func (f *File) Text(t Token) string { return f.Slice(source.Span{Start: t.Pos, End: f.End(t)}) }

// Slice returns the text of a span.
func (f *File) Slice(s source.Span) string { return f.Source.Text[s.Start.Offset():s.End.Offset()] }

// Search returns the index of the first token at or after pos.
func (f *File) Search(pos source.Pos) int {
	i, _ := slices.BinarySearchFunc(f.Tokens, pos, func(t Token, pos source.Pos) int { return cmp.Compare(t.Pos, pos) })
	return min(i, len(f.Tokens)-1)
}

// Kind returns the kind of the token at an index, or EOF if there is none.
func (f *File) Kind(i int) Kind {
	if uint(i) >= uint(len(f.Tokens)) {
		return EOF
	}
	return f.Tokens[i].Kind()
}

// SetKind changes the kind of the token at an index.
func (f *File) SetKind(i int, kind Kind) {
	f.Count[f.Tokens[i].Kind()]--
	f.Count[kind]++
	f.Tokens[i] = f.Tokens[i].As(kind)
}

// Indices yields the index of each token of a kind.
func (f *File) Indices(kind Kind) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, left := 0, f.Count[kind]; left > 0 && i < len(f.Tokens); i++ {
			if f.Tokens[i].Kind() == kind {
				if !yield(i) {
					return
				}
				left--
			}
		}
	}
}

// Sweep removes the tokens whose kind has been set to Space. A line still starts where it did.
func (f *File) Sweep() {
	if f.Count[Space] == 0 {
		return
	}
	kept, carried := f.Tokens[:0], uint32(0)
	for _, t := range f.Tokens {
		t.bits |= carried
		if t.Kind() == Space {
			carried = t.bits & startsLine
		} else {
			kept, carried = append(kept, t), 0
		}
	}
	f.Tokens, f.Count[Space] = kept, 0
	f.Braces = slices.Collect(f.Indices(LeftBrace))
}

// Spells reports whether the text at the token at an index starts with sign, which may be several tokens.
func (f *File) Spells(i int, sign string) bool {
	return strings.HasPrefix(f.Source.Text[f.Tokens[i].Pos.Offset():], sign)
}

// IsDoubled reports whether the token at an index starts "++" or "--".
func (f *File) IsDoubled(i int) bool {
	return f.Kind(i).IsSign() && (f.Spells(i, "++") || f.Spells(i, "--"))
}

// IsArrow reports whether the token at an index starts "<-".
func (f *File) IsArrow(i int) bool {
	return f.Kind(i) == Less && f.Kind(i+1) == Minus && f.Spells(i, "<-")
}

// IsKeyword reports whether t is a word that is not a name in this file.
func (f *File) IsKeyword(t Token) bool { return t.Symbol() != 0 && f.Words[t.Symbol()].Kind != Name }

// Column returns how far t is from the left edge, with a tab stop every 8 columns.
func (f *File) Column(t Token) int { return width(f.lineBefore(t)) }

// IsLeftOf reports whether the Column of t is less than a column, without measuring all of a long line.
func (f *File) IsLeftOf(t Token, column int) bool {
	at := t.Pos.Offset()
	from := max(at-utf8.UTFMax*column, 0)
	return (from == 0 || strings.Contains(f.Source.Text[from:at], "\n")) && f.Column(t) < column
}

// Indentation returns the width of the space that starts the line of t.
func (f *File) Indentation(t Token) int {
	if at := t.Pos.Offset(); at > 0 && f.Source.Text[at-1] == '\n' {
		return 0
	}
	line := f.lineBefore(t)
	return width(line[:len(line)-len(strings.TrimLeftFunc(line, IsSpace))])
}

func (f *File) lineBefore(t Token) string {
	before := f.Source.Text[:t.Pos.Offset()]
	return before[strings.LastIndexByte(before, '\n')+1:]
}

func width(text string) (columns int) {
	for _, r := range text {
		switch r {
		case '\t':
			columns += 8 - columns%8
		case zeroWidthSpace, byteOrderMark:
		default:
			columns++
		}
	}
	return columns
}
