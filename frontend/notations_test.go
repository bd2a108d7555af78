package frontend_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"impvm/frontend"
)

// A shape is a command: an assignment, a while with one body, or an if with one body for each condition and
// perhaps one more for its else.
type shape struct {
	keyword    string
	conditions int
	bodies     [][]shape
}

func randomShapes(random *rand.Rand, depth int) []shape {
	shapes := make([]shape, 1+random.IntN(3))
	for i := range shapes {
		s, bodies := &shapes[i], 0
		switch random.IntN(min(depth, 3) + 1) {
		case 1:
			s.keyword, s.conditions = "if", 1+random.IntN(2)
			bodies = s.conditions + random.IntN(2)
		case 2:
			s.keyword, s.conditions, bodies = "while", 1, 1
		}
		for range bodies {
			s.bodies = append(s.bodies, randomShapes(random, depth-1))
		}
	}
	return shapes
}

// A style is a notation. In its texts a line break is followed by the indentation of the command.
type style struct {
	assign, separator   string
	headers             map[string]string // for if, elif, else and while, up to where the body starts
	afterBody           string
	afterIf, afterWhile string
	indentation         string
}

var styles = []style{
	{"x := 1", "; ", map[string]string{"if": "if x then (", "elif": " else if x then (", "else": " else (", "while": "while x do ("}, ")", "", "", ""},
	{"x = 1", ";\n", map[string]string{"if": "if (x) {\n", "elif": " else if (x) {\n", "else": " else {\n", "while": "while (x) {\n"}, ";\n}", "", "", "\t"},
	{"x = 1", "\n", map[string]string{"if": "if x:\n", "elif": "\nelif x:\n", "else": "\nelse:\n", "while": "while x:\n"}, "", "", "", "    "},
	{"x ← 1", ";\n", map[string]string{"if": "if x then\n", "elif": ";\nelse if x then\n", "else": ";\nelse\n", "while": "while x do\n"}, "", "", "", " "},
	{"x := 1", "; ", map[string]string{"if": "if x then ", "elif": " elif x then ", "else": " else ", "while": "while x do "}, "", " fi", " od", ""},
	{"x := 1", "\n", map[string]string{"if": "IF x THEN\n", "elif": "\nELIF x THEN\n", "else": "\nELSE\n", "while": "WHILE x DO\n"}, "", "\nEND", "\nEND", ""},
	{"x := 1", ";\n", map[string]string{"if": "if x\nthen begin\n", "elif": "\nelse if x\nthen begin\n", "else": "\nelse\nbegin\n", "while": "while x do\nbegin\n"}, "\nend", "", "", "  "},
}

func (st style) render(shapes []shape) string {
	var commands []string
	for _, s := range shapes {
		commands = append(commands, st.command(s))
	}
	return strings.Join(commands, st.separator)
}

func (st style) command(s shape) (text string) {
	for i, body := range s.bodies {
		header := s.keyword
		if i == s.conditions {
			header = "else"
		} else if i > 0 {
			header = "elif"
		}
		text += st.headers[header] + st.indentation + strings.ReplaceAll(st.render(body), "\n", "\n"+st.indentation) + st.afterBody
	}
	return text + map[string]string{"": st.assign, "if": st.afterIf, "while": st.afterWhile}[s.keyword]
}

func TestEveryNotationGivesTheSameTree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		shapes := randomShapes(random, 4)
		want := dump(t, mustParse(t, styles[0].render(shapes), frontend.Options{}))
		for _, st := range styles[1:] {
			if text := st.render(shapes); dump(t, mustParse(t, text, frontend.Options{})) != want {
				t.Fatalf("%s\nis not\n%s", text, styles[0].render(shapes))
			}
		}
	}
}
