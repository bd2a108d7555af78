package syntax

import (
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/parser"
	"impvm/frontend/internal/token"
)

// hint guesses at the slip behind a mistake, or returns "".
func (m *mistake) hint() string {
	for _, guess := range []func() string{m.foreignSign, m.miscasedKeyword, m.foreignCommand, m.misspeltKeyword} {
		if hint := guess(); hint != "" {
			return hint
		}
	}
	return ""
}

// foreignSigns are those of other languages. Where one starts another, the longer comes first.
var foreignSigns = [...]struct{ signs, hint string }{
	{"++ += -= *= /= %=", "write the assignment in full, as in `x := x + 1`"},
	{"** ^", "there is no power operator; multiply in a loop"},
	{"<-", "assign with `:=`, `=` or `←`"},
	{"=>", "write `>=`"},
	{"=! /=", "write `!=`"},
	{"=== =:", "compare with `=` or `==`, and assign with `:=`"},
	{"<< >>", "there are no shifts; multiply or divide by a power of 2"},
	{"--", "`--` is two minus signs; write `x := x - 1` to count down, or `#` to start a comment"},
	{"' ‘ ’", "single quotes hold one character; put text in double quotes"},
	{"?", "there is no `?:`; use `if`"},
}

func (m *mistake) foreignSign() string {
	text := m.file.Source.Text
	if m.before.Kind() == token.Number && m.file.End(m.before) == m.found.Pos {
		switch {
		case m.found.Kind() == token.Name:
			return "a name cannot start with a digit; to multiply, write `*`"
		case strings.HasPrefix(text[m.found.Pos.Offset():], "."):
			return "numbers are integers, without a decimal point"
		}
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

// misspeltKeyword looks at the word that was found, and at a word that starts a command and leads nowhere.
func (m *mistake) misspeltKeyword() string {
	suspect := m.found
	if m.Rule == parser.ImpParserRULE_assignment {
		suspect = m.Matched[0]
	}
	if suspect.Kind() != token.Name {
		return ""
	}
	nearest := diagnose.Nearest(m.file.Text(suspect), token.Keywords)
	if word := m.file.Text(suspect); word == "elseif" || word == "elsif" {
		nearest = "elif"
	}
	if nearest != "" {
		return "did you mean " + diagnose.Quote(nearest) + " for " + m.quote(suspect) + "?"
	}
	return ""
}

func (m *mistake) foreignCommand() string {
	found, assigns := m.found.Kind(), m.found.Kind() == token.Assign || m.found.Kind() == token.Equals
	switch {
	case m.Expected == token.Stop && assigns && isDeclaration(m.Matched[0].Kind()):
		return "declare the variable first, and then assign to it: `int x; x := 1`"
	case m.Expected == token.Stop && found == token.Assign:
		return "assign to one variable at a time, with `;` between the commands"
	case m.Expected == token.Stop && found == token.LeftBracket && isDeclaration(m.Matched[0].Kind()):
		return "an array holds integers: `int a[n]`"
	case m.before.Kind() == token.End && (found == token.If || found == token.While || found == token.For):
		return "write `end` alone"
	case m.Expected == token.Stop && found == token.Comma:
		return "commands, and the three parts of a `for`, are separated by `;`"
	case m.Expected == token.Colon && assigns:
		return "assign to one variable at a time"
	case m.Expected == token.Stop && found == token.Semicolon:
		return "remove this `;`, or write `skip` before it"
	case found == token.Assign && m.Rule != parser.ImpParserRULE_command:
		return "compare with `=` or `==`"
	case m.Rule == parser.ImpParserRULE_assignment && found == token.Equal:
		return "`==` compares; assign with `:=` or `=`"
	case m.Rule == parser.ImpParserRULE_forLoop && found == token.In:
		return "write `for i := 0 to n - 1 do`"
	case m.Outer == parser.ImpParserRULE_doLoop && m.Expected == token.Open:
		return "a `do` that follows no `while` or `for` starts a loop of the form `do { … } while b`"
	case m.Rule == parser.ImpParserRULE_procedure && found == token.Colon:
		return "parameters have no types; write `a[]` for an array"
	}
	return ""
}

func isDeclaration(first token.Kind) bool { return first.IsType() || first == token.Declared }
