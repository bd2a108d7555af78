package service

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/engine"
)

// ask returns the JSON of an answer, or else the refusal.
func ask(t *testing.T, s *Service, method string, r request) (json.RawMessage, *problem) {
	t.Helper()
	text, _ := json.Marshal(r)
	var got struct {
		Answer  json.RawMessage
		Refusal *problem
	}
	if err := json.Unmarshal(s.Answer(method, text, io.Discard), &got); err != nil {
		t.Fatal(err)
	}
	return got.Answer, got.Refusal
}

// askEverything returns the size of the longest answer about a program.
func askEverything(t *testing.T, p program) (longest int) {
	t.Helper()
	s := new(Service)
	for _, method := range []string{"check", "run", "survey", "step", "pipeline", "derive", "latex", "count"} {
		for _, semantics := range []engine.Kind{engine.SMC, engine.Small} {
			r := request{Program: p, Engine: engine.VM, Level: 2, Semantics: semantics, At: 30, Move: nextCommand}
			answer, refusal := ask(t, s, method, r)
			if refusal != nil && refusal.Kind != diag.Limit { // deriving has a time limit
				t.Fatalf("%s is refused with %+v for\n%.2000s", method, refusal, p.Source)
			}
			longest = max(longest, len(answer))
			if method != "step" {
				break
			}
		}
	}
	return longest
}

func TestAnswersAreBoundedWhateverTheProgram(t *testing.T) {
	var variables strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&variables, "v%d := v%d + 1;\n", i+1, i)
	}
	for name, source := range map[string]string{
		"empty":        "",
		"variables":    variables.String(),
		"long chain":   "x := 1" + strings.Repeat(" + x", 5000),
		"long string":  `print("` + strings.Repeat("é", 800_000) + `")`,
		"huge values":  "int a[99999]; x := 7; for i := 1 to 16 do { x := x * x; a[i] := x }",
		"deep calls":   "proc f(n) { if n = 0 then return 0; return 1 + f(n - 1) }\nx := f(5000)",
		"many results": "for i := 1 to 5000 do print(i)",
	} {
		if size := askEverything(t, program{Source: source}); size > 1<<20 {
			t.Errorf("%s: an answer has %d bytes", name, size)
		}
	}
}

func TestPlacesCountAsTheEditorDoes(t *testing.T) {
	d := read(program{Source: "\uFEFFprint(\"😀\");\r\nx := 1 + * 2"})
	if got, want := d.check().Problems[0].place, (place{Line: 2, Column: 10, From: 23, To: 24}); got != want {
		t.Errorf("the error is at %+v, want %+v", got, want)
	}
}

func TestStartingMemoryIsReadAsPeopleWriteIt(t *testing.T) {
	for _, text := range []string{"x=5,b=true", " x := 5;\n\n b = TRUE; ", "{x ↦ 5, b ↦ 1}"} {
		set, err := parseMemory(text)
		got := map[string]string{}
		for name, value := range set {
			got[name] = value.String()
		}
		if err != nil || !maps.Equal(got, map[string]string{"x": "5", "b": "1"}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestRefusalsSayWhy(t *testing.T) {
	for want, r := range map[string]request{
		"expected an expression": {Program: program{Source: "x := "}},
		"name=value":             {Program: program{Source: "skip", Memory: "x"}},
		"`a` is an array":        {Program: program{Source: "int a[1]", Memory: "a = 1"}},
		"the engines are":        {Program: program{Source: "skip"}, Engine: "steam"},
		"limit of":               {Program: program{Source: strings.Repeat(" ", maxSource+1)}},
	} {
		if _, refusal := ask(t, new(Service), "run", r); refusal == nil || !strings.Contains(refusal.Message, want) || strings.Contains(refusal.Hint, "--") {
			t.Errorf("the refusal is %+v, want one with %q and no flag", refusal, want)
		}
	}
}
