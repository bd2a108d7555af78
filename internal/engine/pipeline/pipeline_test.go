package pipeline

import (
	"context"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/vm"
)

func compile(t *testing.T, text string, level int) (*tree.Program, *vm.Program) {
	t.Helper()
	parsed := frontend.Parse("test.imp", []byte(text), frontend.Options{})
	if parsed.Program == nil {
		t.Fatal(parsed.Diagnostics[0])
	}
	program, _, err := Compile(parsed.Program, Options{Level: level, Disable: []string{"closed"}}) // so that every round runs
	if err != nil {
		t.Fatal(err)
	}
	return parsed.Program, program
}

func indexOfN(source *tree.Program) int {
	return slices.IndexFunc(source.Globals, func(v *tree.Var) bool { return v.Name == "n" })
}

// runWith runs a program for a value of n, in so little memory that the census comes round often.
func runWith(t *testing.T, source *tree.Program, program *vm.Program, n int64) *runenv.Env {
	env := runenv.NewEnv(context.Background(), len(source.Globals), runenv.NewInput(nil), io.Discard, runenv.Limits{Memory: 200 << 10})
	env.Memory[indexOfN(source)] = runenv.Cell{Set: true, Value: num.Of(n)}
	if err := program.Run(env); err != nil {
		t.Fatal(err)
	}
	return env
}

func TestLoopsCostFewInstructionsARound(t *testing.T) {
	for _, c := range []struct {
		what, text string
		most       int64
	}{
		{"an empty loop", "for i := 1 to n do skip", 1},
		{"a sum", "s := 0; i := 0; while i < n do { s := s + i; i := i + 1 }", 1},
		{"a flag", "go := 1; i := 0; while go = 1 do { if i >= n then go := 0; i := i + 1 }", 2},
		{"the remainder idiom", "s := 1; for i := 1 to n do s := s * 7 - s * 7 / 11 * 11", 2},
		{"an invariant", "s := 0; for i := 1 to n do s := (s + n * n / 3) % 7", 2},
		{"a small procedure", "proc max(a, b) { if a > b then return a; return b } m := 0; for i := 1 to n do m := max(m, i)", 2},
		{"a swap", "a := 1; b := 2; for i := 1 to n do { t := a; a := b; b := t }", 3},
	} {
		source, program := compile(t, c.text, 2)
		if extra := runWith(t, source, program, 2000).Steps - runWith(t, source, program, 1000).Steps; extra > 1000*c.most || extra < 1000 {
			t.Errorf("%s: 1000 rounds take %d instructions, want at most %d a round", c.what, extra, c.most)
		}
	}
}

func TestLoopsAllocateNothing(t *testing.T) {
	const long = "340282366920938463463374607431768211507"
	for what, text := range map[string]string{
		"short":  "int a[9]; proc f(k) { int b[3]; if k < 2 then return k; return f(k - 1) + a[k] } for i := 1 to n do { a[i % 9] := f(i % 5) % 99; print(i) }",
		"long":   "a := " + long + "; b := a; for i := 1 to n do { t := (a * b + i) % " + long + "; a := b; b := t - a / 7 }",
		"shared": "int a[9]; proc f(x) { return x } b := " + long + "; for i := 1 to n do { a[i % 9] := (f(a[i % 7]) * b + b - i) % " + long + "; c := a[i % 5] }",
		"border": "x := 1; for i := 1 to n do x := (x * 6364136223846793005 + 1) % 18446744073709551616",
	} {
		for level := range 3 {
			source, program := compile(t, text, level)
			allocations := func(n int64) float64 { return testing.AllocsPerRun(2, func() { runWith(t, source, program, n) }) }
			if few, many := allocations(20_000), allocations(30_000); many > few+100 { // a superblock may come late
				t.Errorf("%s integers at -O%d: %v allocations in 20,000 rounds and %v in 30,000", what, level, few, many)
			}
		}
	}
}

func TestCopiesOfALongIntegerShareItUntilOneChanges(t *testing.T) {
	const text = `int a[2000]; big := 3;
		for i := 1 to 14 do big := big * big;
		for i := 0 to 1999 do a[i] := big;
		proc bump(x) { int b[2]; b[0] := x; x := x + 1; b[1] := x * 2; return b[1] - b[0] }
		for i := 1 to n do { kept := a[i]; a[i] := bump(a[i]); same := same + (a[i] = kept + 2); a[i] := kept; kept := kept + 1 };
		for i := 0 to 1999 do same := same + (a[i] = big);
		n := same`
	for level := range 3 {
		source, program := compile(t, text, level)
		if same := runWith(t, source, program, 1000).Memory[indexOfN(source)].Value; same != num.Of(3000) {
			t.Errorf("-O%d: %v comparisons held, want 3000", level, same)
		}
	}
}

func TestUnoptimizedCodeAddressesVariablesDirectly(t *testing.T) {
	_, program := compile(t, "x := 1; y := 2; while x < 100 do x := (x + y) * x", 0)
	var listing strings.Builder
	if err := program.Disassemble(&listing); err != nil {
		t.Fatal(err)
	}
	got := regexp.MustCompile(`(?m)^.*line \d+ +\w+ +`).ReplaceAllString(listing.String(), "")
	want := "main: 4 slots\nx = 1\ny = 2\ngoto 12\n$0 = x + y\nx = $0 * x\nif x < 100 goto 6\nhalt()\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
