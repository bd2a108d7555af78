package token

import (
	"strings"
	"unicode/utf8"
)

// scanString ends a string at any kind of quote, except that two straight quotes may have curly ones between them.
func scanString(text string, at int) (Kind, int) {
	opener, size := utf8.DecodeRuneInString(text[at:])
	firstCurly := 0
	for at += size; ; {
		r, size := literalRune(text, at)
		at += size
		switch {
		case size == 0 && firstCurly != 0:
			return String, firstCurly
		case size == 0:
			return UnclosedString, at
		case r == '"' || isQuote(r) && opener != '"':
			return String, at
		case isQuote(r) && firstCurly == 0:
			firstCurly = at
		}
	}
}

func scanCharacter(text string, at int) (Kind, int) {
	r, size := literalRune(text, at+1)
	if size == 0 || r == '\'' || !strings.HasPrefix(text[at+1+size:], "'") {
		return Stray, at + 1
	}
	return Character, at + size + 2
}

// literalRune returns the character at an offset, or a backslash for an escape. Its size is 0 at the line's end.
func literalRune(text string, at int) (r rune, size int) {
	r, size = utf8.DecodeRuneInString(text[at:])
	switch r {
	case '\n':
		return r, 0
	case '\\':
		escaped, more := utf8.DecodeRuneInString(text[at+1:])
		if more == 0 || escaped == '\n' {
			return r, 0
		}
		return r, 1 + more
	}
	return r, size
}

// Unquote returns what a String or a Character stands for. bad is the offset of its first unknown escape, or -1.
func Unquote(literal string) (value string, bad int) {
	_, first := utf8.DecodeRuneInString(literal)
	_, last := utf8.DecodeLastRuneInString(literal)
	rest := literal[first : len(literal)-last]
	var unescaped []byte
	for {
		plain, escape, found := strings.Cut(rest, `\`)
		if !found {
			return string(unescaped) + plain, -1
		}
		which := strings.IndexByte(`nt\"'`, escape[0])
		if which < 0 {
			return "", len(literal) - last - len(escape) - 1
		}
		unescaped = append(append(unescaped, plain...), "\n\t\\\"'"[which])
		rest = escape[1:]
	}
}
