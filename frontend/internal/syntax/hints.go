package syntax

import (
	"strconv"
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/parser"
	"impvm/frontend/internal/token"
)

// hint guesses at the slip behind a mistake, or returns "".
func (m *mistake) hint() string {
	for _, guess := range []func() string{m.foreignSign, m.miscasedKeyword, m.foreignHeader, m.foreignCommand, m.misspeltKeyword} {
		if hint := guess(); hint != "" {
			return hint
		}
	}
	return ""
}

// foreignSigns are those of other languages. Where one starts another, the longer comes first.
var foreignSigns = [...]struct{ signs, hint string }{
	{"=! /=", "write `!=`"},
	{"++ += -= *= %=", "an update is a command of its own, and has no value"},
	{"=>", "write `>=`"},
	{"!!", "write `or`"},
	{"=== =:", "compare with `=` or `==`, and assign with `:=`"},
	{"<< >>", "there are no shifts; multiply or divide by a power of 2"},
	{"--", "`--` is two minus signs; `x--` is a command of its own, and `#` starts a comment"},
	{"' ‘ ’", "single quotes hold one character; put text in double quotes"},
	{"?", "there is no `?:`; use `if`"},
}

func (m *mistake) foreignSign() string {
	text := m.file.Source.Text
	if m.before.Kind() == token.Number && m.file.End(m.before) == m.found.Pos && m.found.Kind() == token.Name {
		if _, err := strconv.ParseInt(m.file.Text(m.before)+m.file.Text(m.found), 0, 64); err == nil { // 0xff, 1_000
			return "write an integer in decimal digits alone"
		}
		return "a name cannot start with a digit; to multiply, write `*`"
	}
	if end := m.file.End(m.before).Offset(); m.Expected == token.Open && strings.HasPrefix(strings.TrimLeft(text[end:], " "), "#") {
		return "`#` starts a comment; write `!=` for \"not equal\""
	}
	for _, foreign := range foreignSigns {
		for sign := range strings.FieldsSeq(foreign.signs) {
			if strings.HasPrefix(text[m.found.Pos.Offset():], sign) ||
				len(sign) > 1 && m.before.Kind() != token.Character && strings.HasPrefix(text[m.before.Pos.Offset():], sign) {
				return foreign.hint
			}
		}
	}
	return ""
}

// suspects returns the names near the mistake on its line, any of which may be a keyword gone wrong.
func (m *mistake) suspects() (names []string) {
	const reach = 12
	for at := m.at; at >= max(m.at-reach, 0); at-- {
		t := m.file.Tokens[at]
		if t.Kind() == token.Name {
			names = append(names, m.file.Text(t))
		}
		if t.StartsLine() && (at < m.at || m.atCommandStart()) {
			break
		}
	}
	return names
}

func (m *mistake) miscasedKeyword() string {
	for _, name := range m.suspects() {
		if token.Lookup(name) != token.Name {
			return diagnose.Quote(name) + " is a name in this file, which assigns to it or defines it"
		}
		if token.LookupAnyCase(name) != token.Name {
			return diagnose.Quote(name) + " is a name here; the keyword is " + diagnose.Quote(strings.ToLower(name))
		}
	}
	return ""
}

// misspeltKeyword looks at the word that was found, and at one that starts a command or a call and leads nowhere.
func (m *mistake) misspeltKeyword() string {
	suspect := m.found
	if m.Rule == parser.ImpParserRULE_assignment || m.Expected == token.Stop && m.Matched[0].Kind() == anExpression {
		suspect = m.file.Tokens[m.file.Search(m.Matched[0].Pos)]
	}
	if suspect.Kind() != token.Name {
		return ""
	}
	if hint := diagnose.Instead(m.file.Text(suspect)); hint != "" {
		return hint
	}
	if nearest := diagnose.Nearest(m.file.Text(suspect), token.Keywords); nearest != "" {
		return "did you mean " + diagnose.Quote(nearest) + " for " + m.quote(suspect) + "?"
	}
	return ""
}

func (m *mistake) foreignHeader() string {
	switch found := m.found.Kind(); {
	case m.Expected == token.Stop && found == token.LeftParen && m.Matched[0].Kind().IsType(),
		m.Rule == parser.ImpParserRULE_assignment && m.file.Kind(m.at+1) == token.LeftParen && found == token.Name:
		return "a procedure has no type; start its header with `proc`"
	case m.inHeader() && (found.IsType() || found == token.Colon):
		return "parameters have no types; write `a[]` for an array"
	case m.inHeader() && found == token.Var:
		return "write `res` for a parameter that gives a result back"
	}
	return ""
}

func (m *mistake) foreignCommand() string {
	found, assigns := m.found.Kind(), m.found.Kind() == token.Assign || m.found.Kind() == token.Equals
	switch {
	case m.wantsExpression() && m.file.IsDoubled(m.at-2):
		return "an update is a command of its own, and has no value"
	case m.wantsExpression() && found == token.If:
		return "`if` is a command, and has no value; assign in each of its branches"
	case m.before.Kind() == token.Colon && found == token.Equals:
		return "write `:=` with no space in it"
	case m.Expected == token.Stop && found == token.Assign:
		return "assign to one variable at a time, with `;` between the commands"
	case m.Expected == token.Stop && found == token.LeftBracket && isDeclaration(m.Matched[0].Kind()):
		return "an array holds integers: `int a[n]`"
	case m.atCommandStart() && found == token.LeftBracket:
		return "a command in `[ ]` needs a label, as in `[x := 1]^1`"
	case m.before.Kind() == token.End && (found == token.If || found == token.While || found == token.For):
		return "write `end` alone"
	case m.Expected == token.Stop && found == token.Comma:
		return "commands, and the three parts of a `for`, are separated by `;`"
	case m.Expected == token.Colon && assigns, m.Expected == token.Name && found == token.Number:
		return "assign to one variable at a time"
	case m.Expected == token.Stop && found == token.Semicolon:
		return "remove this `;`, or write `skip` before it"
	case found == token.Assign && m.Rule != parser.ImpParserRULE_command:
		return "compare with `=` or `==`"
	case m.Rule == parser.ImpParserRULE_assignment && found.IsComparison() && m.file.Kind(m.at-2) == token.LeftBrace:
		return "braces hold an annotation only in a file that assigns with `:=`, and not where they are a whole body"
	case m.Rule == parser.ImpParserRULE_assignment && found == token.Equal:
		return "`==` compares; assign with `:=` or `=`"
	case m.Rule == parser.ImpParserRULE_forLoop && found == token.Comma:
		return "write `for i := 1 to n do`, or `for (i := 1; i <= n; i++)`"
	case m.Rule == parser.ImpParserRULE_forLoop && found == token.In:
		return "write `for i := 0 to n - 1 do`"
	case m.Outer == parser.ImpParserRULE_doLoop && m.Expected == token.Open:
		return "a `do` that follows no `while` or `for` starts a loop of the form `do { … } while b`"
	}
	return ""
}

func isDeclaration(first token.Kind) bool { return first.IsType() || first == token.Declared }
