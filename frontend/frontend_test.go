package frontend_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"impvm/frontend"
)

// TestLanguage holds each rule of docs/language.md to an example.
func TestLanguage(t *testing.T) {
	for _, c := range casesIn(t, "testdata/language/*.txt") {
		if got := c.outcome(t); got != c.want {
			t.Errorf("%s:\n%sgot  %s\nwant %s\n%v", c.name, c.text, got, c.want, c.parse().Diagnostics)
		}
	}
}

func messages(c testCase) string {
	parsed := c.parse()
	var text strings.Builder
	for _, e := range parsed.Diagnostics {
		fmt.Fprintf(&text, "%s: %s\n", places(parsed, e), e.Message)
		if e.Hint != "" {
			fmt.Fprintf(&text, "  hint: %s\n", e.Hint)
		}
	}
	return text.String()
}

func TestErrors(t *testing.T)   { golden(t, "testdata/errors.txt", messages) }
func TestWarnings(t *testing.T) { golden(t, "testdata/warnings.txt", messages) }

func TestWriteTree(t *testing.T) {
	golden(t, "testdata/trees.txt", func(c testCase) string { return dump(t, mustParse(t, c.text, c.options)) })
}

func TestNotation(t *testing.T) {
	for text, want := range map[string]string{
		"x := 1":                           "lower-case keywords; no closers; `!` is negation; `print` ends its line",
		"WHILE !x > 0 DO SKIP DONE":        "keywords in any case; `DONE` closes loops; `!x` is the value of x; `print` ends its line",
		`if true then print("\n") end`:     "lower-case keywords; `end` closes loops, `end` closes `if`; `!` is negation; the program breaks its own lines",
		"end := 1; if end then skip endif": "lower-case keywords; `endif` closes `if`; `!` is negation; `print` ends its line; `end` is a name",
		"% a\n<{ {x = 1} [x := 1]^1 }>": "lower-case keywords; no closers; `!` is negation; `print` ends its line; " +
			"`-` stops at 0, as on the naturals; `%` starts a comment; labels are ignored; formulas in `{ }` are annotations",
	} {
		if got := frontend.Parse("test", []byte(text), frontend.Options{}).Notation; got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestParseFromManyGoroutines(t *testing.T) {
	cases := allCases(t)
	summary := func() (all string) {
		for _, c := range cases {
			all += messages(c)
			if c.parse().Program != nil {
				all += dump(t, c.parse().Program)
			}
		}
		return all
	}
	want := summary()
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if summary() != want {
				t.Error("the results differ from those of one goroutine")
			}
		})
	}
	group.Wait()
}

func TestMainCanBeLeftUncalled(t *testing.T) {
	c := testCase{text: "main() { print(1) }", options: frontend.Options{NoMain: true}}
	if got := c.outcome(t) + messages(c); got != "" {
		t.Errorf("got %s", got)
	}
}

func TestUnfinishedTextIsIncomplete(t *testing.T) {
	for _, text := range []string{
		"let x := 1 in", "let x := 1 in y := x", "var x :=", "x +=", "<{ x := 1", "proc p is", "proc p is skip",
		"f(x) {", "procedure p(x;", "procedure p(x; y);", "procedure p; var x;", "{ x = 1", "assert x >", "x := 1; while x > 0 do { x < 2 }",
	} {
		if got := frontend.Parse("test", []byte(text), frontend.Options{}).Diagnostics; len(got) == 0 || !got[0].Incomplete {
			t.Errorf("%s: got %v", text, got)
		}
	}
}
