package token

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"impvm/internal/source"
)

const (
	zeroWidthSpace = '\u200B'
	byteOrderMark  = '\uFEFF'
	superscripts   = "⁰¹²³⁴⁵⁶⁷⁸⁹"
)

// Scan splits the text from an offset on. It fails only if there are more than MaxSymbols distinct words.
// commentSign is a further sign that starts comments, as OpeningSign gives it, or "".
func Scan(src *source.File, from int, commentSign string) (f *File, ok bool) {
	text := src.Text
	f = &File{Source: src, Tokens: make([]Token, 0, (len(text)-from)/2+8), Words: make([]Word, 1, 16), CommentSign: commentSign}
	symbols := newSymbols()
	flags := uint32(startsLine)
	for at := from; at < len(text); {
		if text[at] == ' ' {
			at++
			continue
		}
		kind, end := scanAt(text, at)
		if commentSign != "" && f.startsComment(at, commentSign, flags != 0) {
			kind, end = Comment, lineEnd(text, at)
		}
		bits := uint32(kind)
		switch kind {
		case Comment:
			f.Comments = append(f.Comments, source.Span{Start: source.At(at), End: source.At(end)})
			fallthrough
		case Space:
			if text[at] == '\n' || strings.Contains(text[at:end], "\n") {
				flags = startsLine
			}
			at = end
			continue
		case LeftBrace:
			f.Braces = append(f.Braces, len(f.Tokens))
		case Name:
			bits = symbols.find(f, text[at:end])
			if bits == 0 {
				return nil, false
			}
		}
		f.Tokens = append(f.Tokens, Token{source.At(at), bits | flags})
		f.Count[bits&kindMask]++
		at, flags = end, 0
	}
	f.Tokens = append(f.Tokens, Token{source.At(len(text)), startsLine})
	return f, true
}

// Split yields the kind and the text of each token of a line.
func Split(line string) iter.Seq2[Kind, string] {
	return func(yield func(Kind, string) bool) {
		for at := 0; at < len(line); {
			kind, end := scanAt(line, at)
			if kind == Name {
				kind = Lookup(line[at:end])
			}
			if kind != Space && kind != Comment && !yield(kind, line[at:end]) {
				return
			}
			at = end
		}
	}
}

// addWord returns the bits of a token that is a new word.
func (f *File) addWord(text string) uint32 {
	kind := Lookup(text)
	f.Words = append(f.Words, Word{text, kind})
	return uint32(len(f.Words)-1)<<symbolShift | uint32(kind)
}

// signs holds the tokens of one ASCII character.
var signs = [utf8.RuneSelf]Kind{
	'|': FullOr, '&': FullAnd, '=': Equals, '<': Less, '>': Greater, '+': Plus, '-': Minus, '*': Times,
	'/': Divide, '%': Remainder, '~': Not, '!': Bang, ':': Colon, ';': Semicolon, ',': Comma,
	'(': LeftParen, ')': RightParen, '[': LeftBracket, ']': RightBracket, '{': LeftBrace, '}': RightBrace,
	'.': FullStop, '^': Caret,
	' ': Space, '\t': Space, '\n': Space, '\v': Space, '\f': Space, '\r': Space,
}

// scanAt returns the kind and the end of the token at an offset. Every word is a Name to it.
func scanAt(text string, at int) (Kind, int) {
	if at >= len(text) {
		return EOF, at
	}
	switch c := text[at]; {
	case isLetter(c):
		return Name, nameEnd(text, at+1)
	case isDigit(c):
		for at++; at < len(text) && isDigit(text[at]); at++ {
		}
		return Number, at
	case c >= utf8.RuneSelf:
		return scanUnicode(text, at)
	}
	if at+1 < len(text) && text[at+1] != ' ' {
		if kind, end := scanPair(text, at); kind != EOF {
			return kind, end
		}
	}
	if kind := signs[text[at]]; kind != EOF {
		return kind, at + 1
	}
	switch text[at] {
	case '#':
		return Comment, lineEnd(text, at)
	case '"':
		return scanString(text, at)
	case '\'':
		return scanCharacter(text, at)
	}
	return Stray, at + 1
}

// scanPair scans a token that its first two characters identify, or else returns EOF.
func scanPair(text string, at int) (Kind, int) {
	kind := EOF
	switch text[at : at+2] {
	case ":=":
		kind = Assign
	case "::":
		if strings.HasPrefix(text[at:], "::=") {
			return CoqAssign, at + 3
		}
	case "+=", "-=", "*=", "/=", "%=":
		kind = Update
	case "<{":
		kind = OpenQuotation
	case "}>":
		kind = CloseQuotation
	case "==":
		kind = Equal
	case "!=", "<>", `\=`:
		kind = NotEqual
	case "<=", "=<":
		kind = LessEqual
	case ">=":
		kind = GreaterEqual
	case "||":
		kind = Or
	case "&&":
		kind = And
	case `\/`:
		kind = FullOr
	case `/\`:
		kind = FullAnd
	case "//":
		return Comment, lineEnd(text, at)
	case "/*":
		return scanComment(text, at+2, "*/")
	case "(*":
		return scanComment(text, at+2, "*)")
	}
	return kind, at + 2
}

func scanUnicode(text string, at int) (Kind, int) {
	r, size := utf8.DecodeRuneInString(text[at:])
	switch {
	case unicode.IsLetter(r):
		return Name, nameEnd(text, at+size)
	case IsSpace(r):
		return Space, at + size
	case isQuote(r):
		return scanString(text, at)
	case strings.ContainsRune(superscripts, r):
		return Superscript, len(text) - len(strings.TrimLeft(text[at:], superscripts))
	}
	return unicodeSign(r), at + size
}

func unicodeSign(r rune) Kind {
	switch r {
	case '∨':
		return FullOr
	case '∧':
		return FullAnd
	case '¬':
		return Not
	case '≠':
		return NotEqual
	case '≤':
		return LessEqual
	case '≥':
		return GreaterEqual
	case '−', '–':
		return Minus
	case '∸':
		return Monus
	case '×', '·', '⋆', '∗':
		return Times
	case '÷':
		return Divide
	case '←':
		return Assign
	}
	return Stray
}

func nameEnd(text string, at int) int {
	for at < len(text) {
		c := text[at]
		if isLetter(c) || isDigit(c) {
			at++
			continue
		}
		if c < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(text[at:])
		if !unicode.In(r, unicode.L, unicode.M, unicode.Nd) && (r < '₀' || r > '₉') {
			break
		}
		at += size
	}
	for at < len(text) && text[at] == '\'' {
		at++
	}
	return at
}

func lineEnd(text string, at int) int {
	if n := strings.IndexByte(text[at:], '\n'); n >= 0 {
		return at + n
	}
	return len(text)
}

func scanComment(text string, at int, closer string) (Kind, int) {
	if n := strings.Index(text[at:], closer); n >= 0 {
		return Comment, at + n + len(closer)
	}
	return UnclosedComment, len(text)
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isQuote(r rune) bool  { return r == '"' || r == '“' || r == '”' }

// IsSpace reports whether r only separates tokens.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == zeroWidthSpace || r == byteOrderMark
}
