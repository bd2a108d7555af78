package semantics_test

import (
	"fmt"
	"strings"
	"testing"

	"impvm/internal/engine"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/testkit/fixture"
	"impvm/internal/testkit/randprog"
)

func TestNumbersOfTransitions(t *testing.T) {
	cases := []struct {
		text       string
		smc, small int
	}{
		{"", 1, 0},
		{"3 + 4", 4, 1},
		{"x := 3 + 4", 6, 2},
		{"((x := ((3) + 4)))", 6, 2},
		{"if 2 < 3 then x := 1 else x := 0", 9, 3},
		{"while x < 5 do (x := x + 1; y := y + 2)", 101, 64},
		{"skip; if ¬(a = 1) ∧ (false ∨ a < 1) then skip else b := 1; c := -2", 24, 11},
	}
	for _, c := range cases {
		program := fixture.Parse(t, c.text)
		if smc, small := len(program.Steps(t, engine.SMC)), len(program.Steps(t, engine.Small)); smc != c.smc || small != c.small {
			t.Errorf("%q takes %d and %d transitions, want %d and %d", c.text, smc, small, c.smc, c.small)
		}
	}
}

func sample(t *testing.T, seed uint64) (randprog.Program, fixture.Case) {
	p := randprog.Generate(seed, randprog.Options{Strict: seed%5 == 0})
	c := fixture.Of(t, p)
	c.Limits = runenv.Limits{Steps: 400, IntegerBits: 1000}
	return p, c
}

func TestATraceTellsWhatTheRunDoes(t *testing.T) {
	for seed := range uint64(16) {
		p, c := sample(t, seed)
		for _, kind := range engine.TracedKinds() {
			want, wantOutput := c.Run(t, kind)
			steps, output := c.Steps(t, kind), ""
			for _, step := range steps {
				output += step.Output
			}
			last := steps[len(steps)-1]
			switch {
			case output != wantOutput:
				t.Fatalf("%s wrote %q, want %q\n%s", kind, output, wantOutput, p)
			case want.Err != nil && (last.Error == nil || last.Error.Message != want.Err.Message):
				t.Fatalf("%s ended with %+v, want %v\n%s", kind, last.Error, want.Err, p)
			case want.Err == nil && (string(last.Memory) != fixture.Memory(want) || int64(len(steps)) != want.Steps):
				t.Fatalf("%s reached %s in %d steps, want %s in %d\n%s", kind, last.Memory, len(steps), fixture.Memory(want), want.Steps, p)
			}
		}
	}
}

func TestTextFitsItsWidth(t *testing.T) {
	var many strings.Builder
	for i := range 300 {
		fmt.Fprintf(&many, "variable%d := %d; ", i, i)
	}
	cases := []fixture.Case{
		fixture.Parse(t, many.String()),
		fixture.Parse(t, "x := 1"+strings.Repeat(" + 1", 300)),
		fixture.Parse(t, "x := "+strings.Repeat("(1 + ", 300)+"1"+strings.Repeat(")", 300)),
		fixture.Parse(t, "int a[500]; "+strings.Repeat("n", 300)+" := "+strings.Repeat("9", 5000)+`; print("`+strings.Repeat(`\t`, 300)+`")`),
		fixture.Parse(t, "proc f(n) { if n > 0 then return 1 + f(n - 1) }\nx := f(40)"),
	}
	for seed := range uint64(12) {
		_, c := sample(t, seed)
		cases = append(cases, c)
	}
	for i, c := range cases {
		for _, kind := range engine.TracedKinds() {
			width := []int{50, 80, 132}[i%3]
			_, text := c.Trace(t, kind, trace.Options{Width: width})
			for line := range strings.SplitSeq(text, "\n") {
				if typeset.Width(line) > width {
					t.Fatalf("case %d on %s passes %d columns:\n%s", i, kind, width, line)
				}
			}
		}
	}
}

func TestALargeMemoryShowsWhatWasJustWritten(t *testing.T) {
	var text strings.Builder
	for i := range 200 {
		fmt.Fprintf(&text, "v%d := %d; ", i, i)
	}
	for _, kind := range engine.TracedKinds() {
		_, lines := fixture.Parse(t, text.String()+"v77 := -5").Trace(t, kind, trace.Options{})
		if last := lines[strings.LastIndex(lines, "{"):]; !strings.Contains(last, "v77 ↦ -5") || !strings.Contains(last, "…}") {
			t.Errorf("%s ends with the memory %s", kind, last)
		}
	}
}

func TestAStuckTraceEndsWithItsLastConfiguration(t *testing.T) {
	c := fixture.Parse(t, "x := 2; y := x / 0")
	smc, small := c.Steps(t, engine.SMC), c.Steps(t, engine.Small)
	if last := smc[len(smc)-1]; last.Rule != "stuck" || last.Control != "/ · := · nil" || last.Results != "0 · 2 · y · nil" {
		t.Errorf("the SMC machine ends with %+v", last)
	}
	if last := small[len(small)-1]; last.Phrase != "y := 2 / 0" || last.Error.Kind != "division-by-zero" {
		t.Errorf("the small-step rules end with %+v", last)
	}
}

func TestLaTeXKeepsNamesAndStrings(t *testing.T) {
	for _, kind := range engine.TracedKinds() {
		_, document := fixture.Parse(t, fixture.Awkward+"; z := 1 / 0").Trace(t, kind, trace.Options{Format: typeset.FormatLaTeX})
		pages := strings.Join(strings.Fields(fixture.Typeset(t, document, "geometry")), "")
		for _, want := range []string{"αβ′′", `100%\\{a}$&#^~_\"q\"??/&amp;`, "[U+4E2D]", "divisionbyzero"} {
			if !strings.Contains(pages, want) {
				t.Errorf("the %s trace lacks %s:\n%s", kind, want, pages)
			}
		}
	}
}
