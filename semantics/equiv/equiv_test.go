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
