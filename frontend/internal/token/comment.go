package token

import "strings"

// OpeningSign returns "%" or "--" if a text opens with that sign, which then starts its comments, and otherwise "".
func OpeningSign(text string) string {
	text = strings.TrimLeftFunc(text, IsSpace)
	for _, sign := range []string{"%", "--"} {
		if strings.HasPrefix(text, sign) && (sign == "%" || !continuesWord(text[len(sign):])) {
			return sign
		}
	}
	return ""
}

// startsComment reports whether a file's own comment sign stands at an offset, and is not the operator of a%b or x--.
func (f *File) startsComment(at int, sign string, startsLine bool) bool {
	text := f.Source.Text
	if !strings.HasPrefix(text[at:], sign) {
		return false
	}
	if startsLine {
		return true
	}
	before, rest := f.Tokens[len(f.Tokens)-1], text[at+len(sign):]
	if sign == "--" && before.Kind().EndsOperand() && f.End(before).Offset() == at {
		return false
	}
	return before.Kind() == Semicolon || !continuesWord(rest)
}

// continuesWord reports whether the text after a sign is glued to it, as an operand would be.
func continuesWord(rest string) bool {
	return rest != "" && !strings.ContainsRune(" \t\n%-", rune(rest[0]))
}
