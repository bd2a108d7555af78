package equiv_test

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/testkit/fixture"
	"impvm/semantics/equiv"
)

func program(t *testing.T, name, text string) equiv.Program {
	p := fixture.Parse(t, text).Tree
	return equiv.Program{Name: name, Tree: p, Run: engine.Prepare(p, engine.Options{Engine: engine.SMC}).Machine}
}

func compare(t *testing.T, a, b string, options equiv.Options) *equiv.Report {
	t.Helper()
	options.Tries, options.Limits = max(options.Tries, 2000), runenv.Limits{Steps: 2000}
	report, err := equiv.Compare(t.Context(), program(t, "A", a), program(t, "B", b), options)
	if err != nil {
		t.Fatal(err)
	}
	if !json.Valid([]byte(report.JSON())) {
		t.Errorf("not JSON: %s", report.JSON())
	}
	return report
}

func TestTheWhileUnfoldingLaw(t *testing.T) {
	const b, c = "x < y", "(x := x + 2; n := n + 1; print(x))"
	loop := "while " + b + " do " + c
	if report := compare(t, loop, "if "+b+" then ("+c+"; "+loop+") else skip", equiv.Options{}); report.Differ() {
		t.Errorf("the law was refuted: %s", report)
	}
	if report := compare(t, loop, c+"; "+loop, equiv.Options{}); !report.Differ() {
		t.Errorf("unfolding without the test was not refuted: %s", report)
	}
}

func TestDifferencesAreFoundAndShrunk(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{"x / 2 * 2", "x", "value, starting from\n  --set x=1\nA has the value 0\nB has the value 1"},
		{"x % 2 < 1", "x % 2 < 1 ∧ x % 2 > -1", "--set x=-1\n"},
		{"skip", "x := 0", "--set x=1\nA ends with x = 1\nB ends with x = 0"},
		{"if x + 5 = 100000 then x := 0", "skip", "--set x=99995\n"},
		{"if x = 4321 and y = x + 1 then x := 0", "skip", "--set x=4321 --set y=4322\n"},
		{"y := x / 65536 / 65536 / 65536 / 65536", "y := 0", "--set x=18446744073709551616 --set y=0\n"},
		{"x' := 0 / x'", "x' := 0", "error, starting from\n  --set \"x'=0\"\nA fails at 1:9: division by zero\nB ends normally"},
		{"bool b; b := b", "bool b; b := false", "--set b=true\n"},
		{"print(read() - read())", "print(read() + read())", "input\n  0 1\nA writes \"-1\\n\"\nB writes \"1\\n\""},
		{"bool b; read(n, b); print(b)", "bool b; read(n, b); print(b and n < 9)", "input\n  9 true\n"},
		{"read(x); x := 0", "x := 0", "A fails at 1:1: the input has ended"},
		{"int a[3]; a[2] := x", "int a[3]", "A ends with a[2] = 1\nB ends with a[2] = 0"},
		{"while true do print(1)", "while true do print(2)", "output"},
	} {
		if report := compare(t, c.a, c.b, equiv.Options{}); !report.Differ() || !strings.Contains(report.String(), c.want) {
			t.Errorf("%s  and  %s\ngave %swant %s", c.a, c.b, report, c.want)
		}
	}
}

func TestWhatIsNoDifference(t *testing.T) {
	for _, c := range []struct{ a, b, want string }{
		{"x + y", "y + x", "in 2000 memories; 0 runs did not end"},
		{"x := x", "skip", "not a proof"},
		{"1 + 1", "2", "in 1 memory;"},
		{"bool p, q; p := ¬(p ∧ q)", "bool p, q; p := ¬p ∨ ¬q", "in 4 memories;"},
		{"y := 1 / x", "y := 5; y := 1 / x", "0 runs"},
		{"while true do print(1)", "while true do (skip; print(1))", "nothing was compared"},
		{"while x != 0 do x := x - 1", "x := 0", "never ends, starting from\n  --set x=-1\n"},
	} {
		if report := compare(t, c.a, c.b, equiv.Options{}); report.Differ() || !strings.Contains(report.String(), c.want) {
			t.Errorf("%s  and  %s\ngave %swant %s", c.a, c.b, report, c.want)
		}
	}
}

func TestASlowProgramIsNotSuspected(t *testing.T) {
	report := compare(t, "s := 0; for i := 1 to n do s := s + i", "if n > 0 then s := n * (n + 1) / 2 else s := 0", equiv.Options{})
	if text := report.String(); report.Differ() || !strings.Contains(text, "only one program ended") || strings.Contains(text, "never ends") {
		t.Error(text)
	}
}

func TestNarrowing(t *testing.T) {
	const a, b = "x := x + y; y := x - y; x := x - y", "t := x; x := y; y := t"
	if !compare(t, a, b, equiv.Options{}).Differ() || compare(t, a, b, equiv.Options{Only: []string{"x", "y"}}).Differ() {
		t.Error("two ways to swap must differ in t alone")
	}
	if compare(t, "x * y", "x + x", equiv.Options{Fixed: map[string]num.Int{"y": num.Of(2)}}).Differ() {
		t.Error("a fixed variable was varied")
	}
}

func between(low, high int64) *equiv.Range { return &equiv.Range{Low: num.Of(low), High: num.Of(high)} }

func TestRangesAssumptionsAndInputs(t *testing.T) {
	const factorial = "f := 1; i := 1; while i <= n do (f := f * i; i := i + 1)"
	n := func(low, high int64, only ...string) equiv.Options {
		return equiv.Options{Ranges: map[string]*equiv.Range{"n": between(low, high)}, Only: only, OutputOnly: len(only) == 0}
	}
	files := equiv.Options{OutputOnly: true, Inputs: []equiv.Input{{Name: "one", Text: []byte("2 2")}, {Name: "two", Text: []byte("3 3")}}}
	for _, c := range []struct {
		a, b    string
		options equiv.Options
		verdict equiv.Verdict
		want    string
	}{
		{factorial, "f := 1; while n != 0 do (f := f * n; n := n - 1)", n(0, 10, "f"), equiv.Same, "in 11 memories; 0 runs did not end within the limits (2000 steps).\nEvery start"},
		{factorial, "f := 1; while n != 0 do (f := f * n; n := n - 1)", n(-1, 10, "f"), equiv.Undecided, "--set n=-1\n"},
		{factorial, "f := 1; for i := 1 to n do f := f * i", n(1000, 1001, "f"), equiv.Same, "Every start"},
		{factorial, "if n = 0 then skip else (" + factorial + ")", n(0, 10, "f"), equiv.Differs, "--set n=0\n"},
		{"print(n)", "print(n % 1000)", n(990, 1e9), equiv.Differs, "--set n=1000\n"},
		{"print(n)", "print(n % 1000000)", n(7, 999_999), equiv.Same, "not a proof"},
		{"print(n + z)", "print(z + n)", n(0, 3), equiv.Same, "z had none"},
		{"print(n)", "print(n + z / 1000)", n(0, 3), equiv.Differs, "--set z=1000\n"},
		{"read(n); print(n)", "read(m); print(m % 11)", n(0, 10), equiv.Same, "Every start"},
		{"read(n); print(n)", "read(m); print(m % 11)", n(5, 12), equiv.Differs, "input\n  11\n"},
		{"read(k, n); print(k + n)", "read(k, n); print(k + n % 4)", n(1, 3), equiv.Same, "the input had none"},
		{"read(a, b); print(a * b)", "read(x, y); print(x + y)", files, equiv.Differs, "input in two\n"},
		{"read(a, b); print(a * b)", "read(x, y); print(x * x)", files, equiv.Same, "in 2 memories"},
		{"assume x >= 0; y := x % 2", "y := (x % 2 + 2) % 2", equiv.Options{}, equiv.Same, "An assumption ruled out"},
		{"y := x % 2", "assume x > 5; y := 0", equiv.Options{}, equiv.Differs, "--set x=7 "},
		{"assume x != x; y := 1", "y := 2", equiv.Options{}, equiv.Undecided, "meets the assumptions"},
		{"assert x != 9", "skip", equiv.Options{}, equiv.Differs, "--set x=9\n"},
		{"x := 1", "while true do skip", equiv.Options{}, equiv.Undecided, "nothing was compared"},
		{"x := 1 / 0", "x := 2 / 0", equiv.Options{}, equiv.Same, "No run ended normally"},
	} {
		report := compare(t, c.a, c.b, c.options)
		text := report.String()
		if report.Verdict() != c.verdict || !strings.Contains(text, c.want) || strings.HasPrefix(text, "Undecided") != (c.verdict == equiv.Undecided) {
			t.Errorf("%s  and  %s\ngave %s: %swant %s", c.a, c.b, report.Verdict(), text, c.want)
		}
	}
}

// In each program x can be read as it started, so a search that holds it at 0 or 1 would wrongly be exhaustive.
func TestEveryWayToReadAStartingValue(t *testing.T) {
	for _, text := range []string{
		"x := x + 0", "int x", "if n = 1 then x := 0", "if n = 0 then x := 0 else if n = 1 then skip else x := 0",
		"while n = 0 do (x := 0; n := 1)", "for i := 1 to n do x := 0", "do { if n = 1 then break; x := 0 } while false",
		"y := 0; for (i := 0; i < 1; y := x) { i := 1; if n = 1 then continue; x := 0 }; x := y",
		"x := 0 + x; proc f() { x := 0 }", "proc f() { return g() } proc g() { return x } x := f()",
	} {
		options := equiv.Options{OutputOnly: true, Ranges: map[string]*equiv.Range{"n": between(0, 1)}}
		if report := compare(t, text+"; print(x = 77)", "print(n = 2)", options); !report.Differ() {
			t.Errorf("%s gave %s", text, report)
		}
	}
}

func TestASubmissionCannotChooseItsStarts(t *testing.T) {
	for text, want := range map[string]equiv.Verdict{
		"f := n * n": equiv.Same, "bool n; f := 0; if n then f := 1": equiv.Differs, "int n[1]; f := 0": equiv.Differs,
		"assume n = 0; f := 0": equiv.Undecided, "while n = 3 do skip; f := n * n": equiv.DoesNotEnd,
		"f := 0; for i := 1 to n do f := f + n; while n = -5 do skip; if n < 0 then f := n * n": equiv.DoesNotEnd,
	} {
		if report := compare(t, "f := n * n", text, equiv.Options{Grading: true, Only: []string{"f"}}); report.Verdict() != want {
			t.Errorf("%s: %s, %s", text, report.Verdict(), report.Reason())
		}
	}
}

func TestSenselessQuestionsAreRefused(t *testing.T) {
	command := program(t, "A", "x := 1")
	if _, err := equiv.Compare(t.Context(), command, program(t, "B", "1"), equiv.Options{Tries: 1}); err == nil {
		t.Error("a command was compared with an expression")
	}
	if _, err := equiv.Compare(t.Context(), command, command, equiv.Options{Tries: 1, Only: []string{"X"}}); err == nil {
		t.Error("a variable that neither program has was compared")
	}
}

func TestAStoppedSearchFindsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	report, _ := equiv.Compare(ctx, program(t, "A", "x := 1"), program(t, "B", "x := 2"), equiv.Options{Tries: 10})
	if report.Stopped == nil || report.Differ() {
		t.Errorf("got %v and %s", report.Stopped, report)
	}
}
