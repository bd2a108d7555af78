package semantics_test

import (
	"context"
	"fmt"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/internal/testkit/fixture"
)

var machines = []engine.Kind{engine.SMC, engine.Small, engine.Big}

func onEachMachine(t *testing.T, test func(*testing.T, engine.Kind)) {
	for _, kind := range machines {
		t.Run(string(kind), func(t *testing.T) { test(t, kind) })
	}
}

func TestMeanings(t *testing.T) {
	cases := []struct{ text, memory, output string }{
		{"x := 5 and 7; y := 0 or 0; z := 1 or 1 / 0", `{"x": true, "y": false, "z": true}`, ""},
		{"for i := 3 downto 1 do print(i, i > 1)", `{}`, "3 true\n2 true\n1 false\n"},
		{"n := 2; for i := 1 to n do n := n + 1", `{"n": 4}`, ""},
		{"for i := 1 to 3 do { int t; t := t + i; s := s + t }", `{"s": 6}`, ""},
		{"for (i := 0; i < 5; i := i + 1) { int t; if i = 1 then continue; if i = 3 then break; s := s + i }", `{"i": 3, "s": 2}`, ""},
		{"do { n := n + 1; if n < 3 then continue; break } while true", `{"n": 3}`, ""},
		{"repeat n := n + 1; continue until true; do { break } while 1 / 0", `{"n": 1}`, ""},
		{"proc f(n) { for i := 1 to 9 do { int a[2]; while true do if i = n then return i else break } }\nx := 10 * f(4) + f(0)", `{"x": 40}`, ""},
		{"proc f() { for i := 1 to 2 do halt }\nx := 1; y := 2 + f(); z := 3", `{"x": 1}`, ""},
		{"proc f(a[], b[]) { a[0] := 7; return b[0] + len(b) }\n{ int c[2]; x := f(c, c) }", `{"x": 9}`, ""},
		{"def f(n):\n  if n > 0:\n    t = 5\n    f(0)\n  return t\nx = f(1); y = f(0)", `{"x": 5, "y": 0}`, ""},
	}
	onEachMachine(t, func(t *testing.T, kind engine.Kind) {
		for _, c := range cases {
			outcome, output := fixture.Parse(t, c.text).Run(t, kind)
			if memory := fixture.Memory(outcome); outcome.Err != nil || memory != c.memory || output != c.output {
				t.Errorf("%s\ngave %s %q %v, want %s %q", c.text, memory, output, outcome.Err, c.memory, c.output)
			}
		}
	})
}

func TestErrorsAreTheSameOnEveryEngine(t *testing.T) {
	cases := []struct {
		text  string // with @ before the position of the error
		kind  diag.Kind
		calls int
	}{
		{"x := 1 @/ 0", diag.DivisionByZero, 0},
		{"x := 1 + @read()", diag.Input, 0},
		{"@putc(-1)", diag.Output, 0},
		{"int a@[0 - 1]", diag.Index, 0},
		{"proc f() { a[0] := 1 @/ 0 }\nf(); int a[1]", diag.DivisionByZero, 1},
		{"proc f() { a@[0] := 1 }\nf(); int a[1]", diag.Index, 1},
		{"proc f() { return len(@a) }\nf(); int a[1]", diag.Index, 1},
		{"proc g(b[], n) { skip }\nproc f() { g(@a, 1 / 0) }\nf(); int a[1]", diag.Index, 1},
		{"proc f(n) { if n = 0 then return 1 @% n; return f(n - 1) }\nx := f(20)", diag.DivisionByZero, 21},
		{"proc f() { @f() }\nf()", diag.Limit, 1000},
		{"x := 3; while true do x := x @* x", diag.Limit, 0},
	}
	for _, c := range cases {
		program := fixture.Parse(t, strings.Replace(c.text, "@", "", 1))
		program.Limits = runenv.Limits{CallDepth: 1000, IntegerBits: 1000}
		want, _ := program.Run(t, engine.VM)
		for _, kind := range machines {
			got, _ := program.Run(t, kind)
			if got.Err == nil || !reflect.DeepEqual(got.Err, want.Err) {
				t.Fatalf("%s\n%s gave %+v, but the VM %+v", c.text, kind, got.Err, want.Err)
			}
			calls := len(got.Err.Calls.Inner) + got.Err.Calls.Omitted + len(got.Err.Calls.Outer)
			if got.Err.Kind != c.kind || got.Err.Pos.Offset() != strings.Index(c.text, "@") || calls != c.calls {
				t.Errorf("%s\n%s gave %+v", c.text, kind, *got.Err)
			}
		}
	}
}

func TestTheStepLimitIsExact(t *testing.T) {
	onEachMachine(t, func(t *testing.T, kind engine.Kind) {
		c := fixture.Parse(t, "while x < 20000 do x := x + 1")
		free, _ := c.Run(t, kind)
		c.Limits.Steps = free.Steps
		if enough, _ := c.Run(t, kind); enough.Err != nil {
			t.Errorf("%d steps were not enough: %v", free.Steps, enough.Err)
		}
		c.Limits.Steps--
		if short, _ := c.Run(t, kind); short.Err == nil || short.Err.Kind != diag.Limit || short.Steps != c.Limits.Steps {
			t.Errorf("one step fewer gave %v after %d", short.Err, short.Steps)
		}
	})
}

func TestTheMemoryLimitCountsWhatIsHeld(t *testing.T) {
	cases := []struct {
		text string
		fits bool
	}{
		{"for i := 1 to 100 do { int a[100000]; a[0] := i }", true},
		{"proc f(n, a[]) { if n > 0 then f(n - 1, a) }\nint a[100000]; f(100, a); for i := 1 to 9 do { int b[10000] }", true},
		{"proc f() { int a[100000]; f() }\nf()", false},
		{"proc f() { f() }\nf()", false},
		{"x := 3; while true do x := x * x", false},
	}
	onEachMachine(t, func(t *testing.T, kind engine.Kind) {
		for _, c := range cases {
			program := fixture.Parse(t, c.text)
			program.Limits.Memory = 1 << 20
			outcome, _ := program.Run(t, kind)
			if fits := outcome.Err == nil; fits != c.fits || !fits && !strings.Contains(outcome.Err.Message, "--max-memory") {
				t.Errorf("%s\ngave %v", c.text, outcome.Err)
			}
		}
	})
}

// An interrupter cancels a run when it first writes.
type interrupter context.CancelFunc

func (cancel interrupter) Write(text []byte) (int, error) {
	cancel()
	return len(text), nil
}

func TestAnInterruptHasALineAndLeavesTheMemory(t *testing.T) {
	onEachMachine(t, func(t *testing.T, kind engine.Kind) {
		c := fixture.Parse(t, "x := 7; print(x);\nwhile true do skip")
		ctx, cancel := context.WithCancel(t.Context())
		env := runenv.NewEnv(ctx, 1, runenv.NewInput(nil), interrupter(cancel), runenv.Limits{})
		err := engine.Prepare(c.Tree, engine.Options{Engine: kind}).Machine(env)
		if err.Kind != diag.Interrupted || c.Tree.Source.Line(err.Pos) != 2 || env.Memory[0].Value.String() != "7" {
			t.Errorf("got %+v with the memory %v", err, env.Memory)
		}
	})
}

func TestRunsNeedNoGoStack(t *testing.T) {
	elseIfs := "x := 4999;"
	for i := range 5000 {
		elseIfs += fmt.Sprintf("if x = %d then x := -x else ", i)
	}
	cases := []struct{ text, memory string }{
		{"proc d(n) { if n = 0 then return 0; return 1 + d(n - 1) }\nx := d(1000000)", `{"x": 1000000}`},
		{"x := 1" + strings.Repeat(" + 1", 199_999), `{"x": 200000}`},
		{"x := true" + strings.Repeat(" and true", 19_999), `{"x": true}`},
		{elseIfs + "skip", `{"x": -4999}`},
		{strings.Repeat("x := x + 1;", 20_000), `{"x": 20000}`},
	}
	for _, c := range cases {
		program := fixture.Parse(t, c.text)
		usual := debug.SetMaxStack(256 << 10)
		onEachMachine(t, func(t *testing.T, kind engine.Kind) {
			if outcome, _ := program.Run(t, kind); fixture.Memory(outcome) != c.memory {
				t.Errorf("%.60s gave %s, %v", c.text, fixture.Memory(outcome), outcome.Err)
			}
		})
		debug.SetMaxStack(usual)
	}
}

const busyLoop = `proc f(n, a[]) { a[n % 4] := n; return n + 1 }
int a[4];
while i < rounds do (for j := 1 to 2 do { int t; t := f(i, a); if t % 3 = 0 and j > 1 then s := s + t }; i := i + 1)`

func TestLoopsAllocateNothing(t *testing.T) {
	onEachMachine(t, func(t *testing.T, kind engine.Kind) {
		allocations := func(rounds string) float64 {
			c := fixture.Parse(t, busyLoop, "rounds="+rounds)
			return testing.AllocsPerRun(3, func() { c.Run(t, kind) })
		}
		if few, many := allocations("10"), allocations("10000"); many > few+2 {
			t.Errorf("10 rounds allocate %v times, and 10,000 rounds %v times", few, many)
		}
	})
}

func BenchmarkStep(b *testing.B) {
	for _, kind := range machines {
		b.Run(string(kind), func(b *testing.B) {
			c, steps := fixture.Parse(b, busyLoop, "rounds=100000"), int64(0)
			for b.Loop() {
				outcome, _ := c.Run(b, kind)
				steps += outcome.Steps
			}
			b.ReportMetric(float64(b.Elapsed())/float64(steps), "ns/step")
		})
	}
}
