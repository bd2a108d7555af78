package report

import (
	"context"
	"encoding/json"
	"strings"
	"testing"
	"unicode"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// render shows an error at the @ in text.
func render(text string) string {
	pos := source.At(strings.Index(text, "@"))
	return Style{}.Diagnostic(&source.File{Name: "f", Text: text}, diag.Errorf(diag.Syntax, "here").At(pos))
}

func TestCaretStandsUnderItsCharacter(t *testing.T) {
	for text, want := range map[string]string{
		"a\nx := @\nb":         "f:2:6: here\n  2 | x := @\n    |      ^\n",
		"\tx\t@\ty":            "f:1:4: here\n  1 |         x       @       y\n    |                 ^\n",
		"変数 := @":              "f:1:7: here\n  1 | 変数 := @\n    |         ^\n",
		"e\u0301 @":            "f:1:4: here\n  1 | e\u0301 @\n    |   ^\n",
		"\x1b[2J\u202e\u009b@": "f:1:7: here\n  1 | ␛[2J��@\n    |       ^\n",
	} {
		if got := render(text); got != want {
			t.Errorf("%q gave\n%swant\n%s", text, got, want)
		}
	}
}

func TestLongLinesAreClipped(t *testing.T) {
	for _, before := range []int{0, 30, 70, 100_000} {
		for _, after := range []int{0, 30, 70, 100_000} {
			lines := strings.Split(render(strings.Repeat("é", before)+"@"+strings.Repeat("é", after)), "\n")
			shown, caret := []rune(lines[1]), strings.Index(lines[2], "^")
			if len(shown) > excerptLength+10 || shown[caret] != '@' || strings.Contains(lines[1], "…") != (before+after >= excerptLength) {
				t.Errorf("%d before and %d after:\n%s\n%s", before, after, lines[1], lines[2])
			}
		}
	}
}

func TestHintAndChain(t *testing.T) {
	err := diag.Errorf(diag.Limit, "deep").WithHint("stop")
	err.Calls = diag.Chain{Inner: []diag.Call{{Proc: "g", Pos: 1}}, Omitted: 7, Outer: []diag.Call{{Proc: "f", Pos: 5}}}
	want := "p: deep\n  hint: stop\n  in g, called at p:1:1\n  … 7 more calls\n  in f, called at p:2:1\n"
	if got := (Style{}).Diagnostic(&source.File{Name: "p", Text: "g()\nf()"}, err); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestHarmless(t *testing.T) {
	got := Harmless("start\a\r\n\x7f" + strings.Repeat("x", 10_000) + " end")
	if strings.ContainsFunc(got, unicode.IsControl) || len(got) > 2*messageLength || !strings.HasPrefix(got, "start") || !strings.HasSuffix(got, " end") {
		t.Errorf("got %q", got)
	}
}

var outcome = runenv.Outcome{Memory: []runenv.Variable{
	{Name: "a", Value: runenv.Value{Type: tree.Array, Array: &num.Array{Words: []int64{1, -2}}}},
	{Name: "b'", Value: runenv.Value{Type: tree.Bool, Int: num.Of(1)}},
	{Name: "n", Value: runenv.Value{Int: num.Of(5)}},
}}

func TestState(t *testing.T) {
	var text strings.Builder
	if err := State(t.Context(), &text, outcome); err != nil || text.String() != "a = [1, -2]\nb' = true\nn = 5\n" {
		t.Errorf("got %q, %v", text.String(), err)
	}
}

type object struct {
	Output string
	Memory map[string]json.RawMessage
	Error  struct{ Kind diag.Kind }
}

func writeObject(t *testing.T, ctx context.Context, limit int64, output string, outcome runenv.Outcome) (got object) {
	t.Helper()
	var text strings.Builder
	j := NewJSON(&text, limit)
	if _, err := j.Write([]byte(output)); err != nil {
		outcome = runenv.Outcome{Err: runenv.WriteError(err)}
	}
	j.Finish(ctx, nil, outcome)
	if err := json.Unmarshal([]byte(text.String()), &got); err != nil {
		t.Fatalf("%v in %.200s", err, text.String())
	}
	return got
}

func TestJSONKeepsAnyOutput(t *testing.T) {
	const output = "\x00\x1f\"\\\n\t\x7f\u0085</script>λ😀\u2028"
	got := writeObject(t, t.Context(), 1000, output, outcome)
	if got.Output != output || string(got.Memory["a"]) != "[1, -2]" || string(got.Memory["b'"]) != "true" {
		t.Errorf("got %+v", got)
	}
}

func TestJSONStaysValidAtItsLimit(t *testing.T) {
	if got := writeObject(t, t.Context(), 5, "λλλ", outcome); got.Output != "λλ" || got.Error.Kind != diag.Limit {
		t.Errorf("too much output gave %+v", got)
	}
	if got := writeObject(t, t.Context(), 20, "λλλ", outcome); got.Output != "λλλ" || got.Memory != nil || got.Error.Kind != diag.Limit {
		t.Errorf("too much memory gave %+v", got)
	}
}

func TestHugeMemoryCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	huge := runenv.Outcome{Memory: []runenv.Variable{{Name: "a", Value: runenv.Value{Type: tree.Array, Array: &num.Array{Words: make([]int64, 1e6)}}}}}
	if got := writeObject(t, ctx, 1<<30, "", huge); got.Memory != nil || got.Error.Kind != diag.Interrupted {
		t.Errorf("got the error kind %q", got.Error.Kind)
	}
	var text strings.Builder
	if err := State(ctx, &text, huge); err == nil || text.Len() > 100_000 {
		t.Errorf("wrote %d bytes, with the error %v", text.Len(), err)
	}
}
