package jsonout

import (
	"encoding/json"
	"strings"
	"testing"

	"impvm/internal/diag"
)

func TestStringsSurviveOnOneLine(t *testing.T) {
	const text = "\"\\\n\t\x00\x1b\u0085\u2028é😀"
	line := Line(func(w *Writer) { w.Key(text).String(text) })
	var decoded map[string]string
	if err := json.Unmarshal([]byte(line), &decoded); err != nil || decoded[text] != text || strings.ContainsAny(line, "\x1b\u0085\u2028") {
		t.Errorf("%q gave %q, %v", line, decoded, err)
	}
}

func TestCommas(t *testing.T) {
	got := Line(func(w *Writer) {
		w.Key("a").List(func() { w.Int(1); w.List(func() {}); w.Object(func() {}); w.Float(0.5) })
		w.Optional("none", "")
		w.Key("error").Diagnostic(nil, diag.Errorf(diag.Unset, "no").WithHint("yes"))
	})
	if want := `{"a": [1, [], {}, 0.5], "error": {"kind": "unset", "message": "no", "line": 0, "column": 0, "hint": "yes"}}` + "\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}
