package frontend_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
)

// nestings lists the ways to nest, as what comes before, around and after a core.
var nestings = []struct{ start, open, core, close string }{
	{"x := ", "(", "1", ")"},
	{"", "(", "1", ")"},
	{"", "(", "skip", ")"},
	{"", "{", "", "}"},
	{"", "begin ", "", " end"},
	{"x := ", "not ", "true", ""},
	{"x := ", "!", "true", ""},
	{"x := ", "-", "y", ""},
	{"x := ", "not 1 + ", "1", ""},
	{"int a[1]; x := ", "a[", "0", "]"},
	{"proc f(n) { } x := ", "f(", "0", ")"},
	{"", "while x do ", "skip", ""},
	{"", "while x do {", "skip", "}"},
	{"", "if x then ", "skip", " fi"},
	{"", "if x: ", "skip", ""},
	{"", "for i := 1 to 2 do ", "skip", ""},
	{"", "for (", "skip", ";;) skip"},
	{"", "repeat ", "skip", " until x"},
	{"", "do {", "skip", "} while x"},
	{"", "let x := 1 in ", "skip", " end"},
}

func TestNestingIsLimited(t *testing.T) {
	const limit = 10_000
	for _, n := range nestings {
		nest := func(depth int) string {
			return n.start + strings.Repeat(n.open, depth) + n.core + strings.Repeat(n.close, depth)
		}
		mustParse(t, nest(limit), frontend.Options{MaxNesting: limit})
		for _, text := range []string{nest(limit + 1), n.start + strings.Repeat(n.open, 10*limit)} {
			got := frontend.Parse("test", []byte(text), frontend.Options{MaxNesting: limit}).Diagnostics
			if len(got) != 1 || got[0].Kind != diag.Limit || !strings.Contains(got[0].Hint, "--max-nesting") {
				t.Errorf("%.40s…: got %.200v, want one limit error", text, got)
			}
		}
	}
}

func TestNestingCannotBeRaisedPastTheCeiling(t *testing.T) {
	got := frontend.Parse("test", []byte(strings.Repeat("{", frontend.NestingCeiling+1)), frontend.Options{MaxNesting: 1 << 30}).Diagnostics
	if len(got) != 1 || got[0].Kind != diag.Limit || got[0].Hint != "" {
		t.Errorf("got %v, want one limit error with no advice to raise it", got)
	}
}

func TestChainsDoNotRecurse(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	const length = 20_000
	for _, chain := range []struct{ start, link, end string }{
		{"x := X", " + -x * 2", ""},
		{"x := X = 1", " and not x or !x", ""},
		{"X := 1; ", "x := x; ", ""},
		{"X := 1; ", "if x then x := 1 else ", "skip"},
		{"def f():\n  ", "if (x) { x := 1 }\n  else ", "skip"},
		{"if x then skip", " elif x then skip", " fi"},
		{"if x then skip; skip", " elif x then skip; skip", " else skip"},
		{"x := 1; ", "{ x = 1 } ->> ", "{ x = 1 }"},
		{"x := 1", " // 2\n + x # x\n + 1", ""},
		{"print(1", ", -1, not 1", ")"},
	} {
		text := chain.start + strings.Repeat(chain.link, length) + chain.end
		if _, result := frontend.Format("test", []byte(text), frontend.Options{MaxNesting: 5}); result.Program == nil {
			t.Errorf("%.40s…: %v", text, result.Diagnostics)
		}
	}
}

func TestSourceIsLimited(t *testing.T) {
	mustParse(t, "skip", frontend.Options{MaxSource: 4})
	got := frontend.Parse("test", []byte("skip "), frontend.Options{MaxSource: 4}).Diagnostics
	if len(got) != 1 || got[0].Kind != diag.Limit || !strings.Contains(got[0].Hint, "--max-source") {
		t.Errorf("got %v, want one limit error", got)
	}
}

func TestDiagnosticsAreCapped(t *testing.T) {
	for _, line := range []string{"x := ;", "}", "$", "else", "x := 1 < 2 < 3", "break", "x = 1 // 2", "x := unset%d"} {
		var text strings.Builder
		for i := range 1000 {
			fmt.Fprintln(&text, strings.ReplaceAll(line, "%d", fmt.Sprint(i)))
		}
		parsed := frontend.Parse("test", []byte(text.String()), frontend.Options{})
		if len(parsed.Diagnostics) != 21 || !strings.HasPrefix(parsed.Diagnostics[20].Message, "too many") {
			t.Fatalf("%s: got %v, want 20 and a note", line, parsed.Diagnostics)
		}
		for i, e := range parsed.Diagnostics {
			if got := parsed.Source.Line(e.Pos); got != i+1 {
				t.Errorf("%s: diagnostic %d is on line %d", line, i+1, got)
			}
		}
	}
}
