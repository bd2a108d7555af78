package repl

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/source"
	"impvm/internal/testkit/randprog"
)

// configure returns a REPL that writes its errors among its output. For it, a file's name is its text.
func configure(console Console, output io.Writer, timeout time.Duration) Config {
	return Config{
		Console: console, Output: output, Engine: engine.Options{Engine: engine.VM}, Columns: func() int { return 0 },
		Report: func(_ *source.File, errors ...*diag.Error) {
			for _, err := range errors {
				if err.Kind != diag.Warning {
					fmt.Fprintf(output, "<%s>\n", err.Kind)
				}
			}
		},
		ReadFile: func(_ context.Context, text string) ([]byte, error) { return []byte(text + "\n"), nil },
		NewContext: func() (context.Context, context.CancelFunc) {
			return context.WithTimeout(context.Background(), timeout)
		},
	}
}

func pipe(t *testing.T, text string, files ...string) string {
	t.Helper()
	var output strings.Builder
	if err := Run(configure(NewScript(strings.NewReader(text), nil, 1<<20), &output, time.Minute), files); err != nil {
		t.Fatal(err)
	}
	return output.String()
}

func TestEntries(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"else", "if 1 > 2 then x := 1\nelse x := 2\nx", "2"},
		{"else if", "if x = 1 then y := 1\n\nelse if x = 2 then y := 2\nelse y := 3\ny", "3"},
		{"flush-left body", "x := 3\nwhile x > 0 do\ns := s + x;\nt := t + 1;\nx := x - 1\nod\ns * 10 + t", "63"},
		{"flush-left nest", "for i := 1 to 2 do\nfor j := 1 to 3 do\na := a + 1\nb := b + 1\nod\nc := c + 1\nod\nprint(a, b, c)", "6 6 2"},
		{"blank in a body", "x := 3\nwhile x > 0:\n    s := s + x\n\n    x := x - 1\ns", "6"},
		{"a sum goes on", "x := 1\n+ 2\n- 4\nx", "-1"},
		{"later procedure", "proc a(n) { return b(n) + 1 }\nproc b(n) { return 2 * n }\na(4)", "9"},
		{"annotations", "{ x > 0 }\nx := 1\n{ x = 2 }\nx", "1"},
		{"naturals", "X ::= 1;;\nprint(X - 2)", "0"},
		{"halt", "print(1)\nif true then halt\nprint(2)\n3", "1\n3"},
		{"input", "read(a); b := a\n-5\nread(c, d)\n3 4\nb + c * d", "7"},
		{"errors end one entry", "x := 1 / 0\nf()\nod\nprint(1)", "<division-by-zero>\n<semantic>\n<syntax>\n1"},
		{"quit", "1\nquit\n2", "1"},
		{"exit", "1\nexit()\n2", "1"},
		{"variables hide commands", "help := 4; quit := 5\nhelp\nquit", "4\n5"},
	} {
		if got := pipe(t, c.text); got != c.want+"\n" {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
	if got := pipe(t, "main()", "proc main() { print(1) }"); got != "1\n" {
		t.Errorf("loading main and calling it prints %q", got)
	}
	if got := pipe(t, "help"); !strings.Contains(got, ":derive") {
		t.Errorf("help says %q", got)
	}
	if got := pipe(t, "x := 2\n:derive y := x + 1\ny * 7"); !strings.Contains(got, "⟨y := x + 1") || !strings.HasSuffix(got, "\n21\n") {
		t.Errorf(":derive draws\n%s", got)
	}
}

func TestPipedProgramsMeanWhatFilesDo(t *testing.T) {
	var texts []string
	readsAndCalls := regexp.MustCompile(`(?m)^(.*\bread\b|f\d+\().*;$`) // a call alone is an expression, and shows its value
	paths, _ := filepath.Glob("../../../examples/notations/*")
	for _, path := range paths {
		if data, err := os.ReadFile(path); err == nil {
			texts = append(texts, string(data))
		}
	}
	for seed := range uint64(60) {
		text := randprog.Generate(seed, randprog.Options{Words: true}).Text
		texts = append(texts, readsAndCalls.ReplaceAllString(text, "skip;"))
	}
	compared := 0
	for _, text := range texts {
		want := pipe(t, ":state", text)
		if strings.Contains(want, "<") { // an error ends a file, but only one entry
			continue
		}
		compared++
		got := pipe(t, text+"\n:state")
		if strings.ReplaceAll(got, "\n", "") != strings.ReplaceAll(want, "\n", "") { // an entry ends its line of output
			t.Errorf("%s\ngives\n%s\nbut as a file\n%s", text, got, want)
		}
	}
	if len(paths) == 0 || compared < len(texts)/2 {
		t.Errorf("only %d of %d programs were compared", compared, len(texts))
	}
}

type writerFunc func(text string)

func (f writerFunc) Write(p []byte) (int, error) {
	f(string(p))
	return len(p), nil
}

func TestAReadThatTimedOutTakesNoEntry(t *testing.T) {
	r, w := io.Pipe()
	go io.WriteString(w, "read(x)\n")
	got := ""
	config := configure(NewScript(r, nil, 100), writerFunc(func(text string) {
		got += text
		if text == "<limit>\n" {
			go io.WriteString(w, ":quit\n:help\n")
		}
	}), 10*time.Millisecond)
	if err := Run(config, nil); err != nil || got != "<limit>\n" {
		t.Errorf("got %q, %v", got, err)
	}
}
