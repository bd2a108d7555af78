// Package token splits a program's text into tokens.
//
// A file's notation depends on all of its words, so the whole file is scanned before any of it is parsed. To make
// that cheap a token is eight bytes and holds no pointer: where it ends is found again when it is needed, and each
// distinct word is stored once, as a Symbol.
package token

import (
	"cmp"
	"slices"
	"strings"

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

// A Word is the spelling of a Symbol and its meaning: Name, or a keyword.
type Word struct {
	Text string
	Kind Kind
}

// A Span is the text from one position up to another.
type Span struct{ Start, End source.Pos }

// A File is a scanned text.
type File struct {
	Source   *source.File
	Tokens   []Token // the last is EOF
	Words    []Word  // by Symbol
	Comments []Span
	Count    [Kinds]int // of the tokens of each kind
}

// End returns the position just after t.
func (f *File) End(t Token) source.Pos {
	_, end := scanAt(f.Source.Text, t.Pos.Offset())
	return source.At(end)
}

// Text returns t as it was typed.
func (f *File) Text(t Token) string { return f.Slice(Span{t.Pos, f.End(t)}) }

// Slice returns the text of a span.
func (f *File) Slice(s Span) string { return f.Source.Text[s.Start.Offset():s.End.Offset()] }

// Search returns the index of the first token at or after pos.
func (f *File) Search(pos source.Pos) int {
	i, _ := slices.BinarySearchFunc(f.Tokens, pos, func(t Token, pos source.Pos) int { return cmp.Compare(t.Pos, pos) })
	return min(i, len(f.Tokens)-1)
}

// IsKeyword reports whether t is a word that is not a name in this file.
func (f *File) IsKeyword(t Token) bool { return t.Symbol() != 0 && f.Words[t.Symbol()].Kind != Name }

// Column returns how far t is from the left edge, with a tab stop every 8 columns.
func (f *File) Column(t Token) int { return width(f.lineBefore(t)) }

// Indentation returns the width of the space that starts the line of t.
func (f *File) Indentation(t Token) int {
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
