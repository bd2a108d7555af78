// Package dot quotes text for Graphviz.
package dot

import (
	"unicode"

	"impvm/internal/render/typeset"
)

// Graphviz cannot read a string of more than 16K, though it joins strings with +, nor place a very wide node.
const (
	widestLine   = 200 // columns
	longestPiece = 8 << 10
)

// Centred returns a label, or a name, of centred lines.
func Centred(lines ...string) string { return quote(lines, `\n`, "") }

// Left returns a label whose lines start at its left edge.
func Left(lines ...string) string { return quote(lines, `\l`, `\l`) }

func quote(lines []string, between, last string) string {
	text, pieceStart := []byte{'"'}, 0
	for i, line := range lines {
		if i > 0 {
			text = append(text, between...)
		}
		if len(text)-pieceStart > longestPiece {
			text, pieceStart = append(text, `" + "`...), len(text)
		}
		text = appendEscaped(text, typeset.Clip(line, widestLine))
	}
	return string(text) + last + `"`
}

// appendEscaped allows for both backslash escapes and HTML entities, which Graphviz reads in a label.
func appendEscaped(text []byte, line string) []byte {
	for _, c := range line {
		switch {
		case c == '\\' || c == '"':
			text = append(text, '\\', byte(c))
		case c == '&':
			text = append(text, "&amp;"...)
		case unicode.IsControl(c):
			text = append(text, ' ')
		default:
			text = append(text, string(c)...)
		}
	}
	return text
}
