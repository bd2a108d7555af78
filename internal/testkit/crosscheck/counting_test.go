package crosscheck

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/testkit/randprog"
)

func TestClosedFormsAgreeOnRandomCountingLoops(t *testing.T) {
	agreeOn(t, 600, randprog.CountingLoops, func(seed uint64) []Contender { return Contenders(seed)[:1] })
}

func withN(text string, n num.Int) randprog.Program {
	return randprog.Program{Text: text, Memory: []randprog.Setting{{Name: "n", Value: n}}}
}

var astronomical = num.OfBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil))

// runBriefly gives the optimized program too few steps for any long loop.
func runBriefly(t *testing.T, on engine.Kind, p randprog.Program, integerBits int) (string, runenv.Outcome) {
	program, err := engine.Compile("loop.imp", []byte(p.Text), frontend.Options{Strict: p.Strict}, engine.Options{Engine: on, Level: engine.MaxLevel})
	if err != nil {
		t.Fatal(err)
	}
	return observe(p, program, runenv.Limits{Steps: 1000, IntegerBits: integerBits})
}

func TestLongCountsTakeFewSteps(t *testing.T) {
	for _, c := range []struct{ loop, s string }{
		{"while n > 0 do { s := s + 7; n := n - 1 }", "7 * n"},
		{"y := n; while y != 0 do { s := s + n; y := y - 1 }", "n * n"},
		{"y := 0; while not y = n do { s := s - n; y := y + 2 }", "-n * n / 2"},
		{"d := n / 1000000000000 + 7; while n >= d do { n := n - d; s := s + 1 }", "n / (n / 1000000000000 + 7)"},
		{"for i := 1 to n do s := s + i", "n * (n + 1) / 2"},
		{"for i := n downto 1 do s := s + i * i", "n * (n + 1) * (2 * n + 1) / 6"},
		{"for i := 1 to n do s := s + i * i * i", "n * n * (n + 1) * (n + 1) / 4"},
		{"for i := 1 to n do s := s + i * (i + 1) / 2", "n * (n + 1) * (n + 2) / 6"},
		{"for i := 1 to n do { s := s + b; b := b + a; a := a + 1 }", "n * (n - 1) * (n - 2) / 6"},
		{"for i := 1 to n do { s := s + before; before := i }", "n * (n - 1) / 2"},
		{"for i := 1 to n do s := i % 7", "n % 7"},
		{"if n > 99 then for i := 1 to 1000000000000000000000 do s := s + 1", "1000000000000000000000"},
		{"for i := 1 to n do if i <= 10 then s := s + 1 else s := s + 2", "2 * n - 10"},
		{"for (i := n; i > -n; i := i - 3) s := s + 1", "(2 * n + 2) / 3"},
		{"repeat s := s + 2; n := n - 1 until n <= 0", "2 * n"},
		{"while true do { if s >= n then break; s := s + 3 }", "(n + 2) / 3 * 3"},
		{"j := 2 * n; while s < n and s < j do { s := s + 1; j := j - 3 }", "n / 2"},
		{"s := n + 5; while n != 0 do { s := s ∸ 1; n := n ∸ 1 }", "5"},
		{"i := n; while i > 0 do { j := n; while j > 0 do { k := n; while k > 0 do { s := s + 1; k := k - 1 }; j := j - 1 }; i := i - 1 }", "n * n * n"},
		{"i := n; while i != 0 do { j := n; while j != 0 do { k := n; while k != 0 do { s := s + 1; k := k - 1 }; j := j - 1 }; i := i - 1 }", "n * n * n"},
		{"while n > 0 do { j := n; while j > 0 do { s := s + 1; j := j - 1 }; n := n - 1 }", "n * (n + 1) / 2"},
		{"for i := 1 to n do for j := 1 to i do for k := 1 to j do s := s + 1", "n * (n + 1) * (n + 2) / 6"},
		{"for i := 1 to n do for j := i + 1 to n do for k := j + 1 to n do s := s + 1", "n * (n - 1) * (n - 2) / 6"},
		{"for i := 1 to n do for j := 1 to n do s := s + i * j", "n * n * (n + 1) * (n + 1) / 4"},
		{"for i := 1 to n do { r := n; d := n / 8 + 1; while r >= d do { r := r - d; s := s + 1 } }", "7 * n"},
		{"m := n / 2 + 1; for i := 1 to n do { j := m; while j > 0 do j := j - 2; if j = 0 then s := s + 1 else s := s + 2 }", "2 * n"},
		{"y := n; t := 0; while n > 0 do { while y > 0 do { y := y - 1; t := t + 1; s := s + 1 }; while t > 0 do { t := t - 1; y := y + 1 }; n := n - 1 }", "n * n"},
		{"proc times(x, y) { int p; for i := 1 to x do p := p + y; return p }\nfor i := 1 to n do s := s + times(i, 2)", "n * (n + 1)"},
	} {
		text := "int s;\n" + c.loop + "; print(s)"
		for n := range int64(8) {
			if v := Check(withN(text, num.Of(2*n)), Contenders(0)[:1]); v.Dissenter != nil || v.Ending != Finished {
				t.Errorf("%s, with n = %d, gives\n%swant\n%s", c.loop, 2*n, v.Got, v.Want)
			}
		}
		want, _ := runBriefly(t, engine.SMC, withN("print("+c.s+")", astronomical), 0)
		got, _ := runBriefly(t, engine.VM, withN(text, astronomical), 0)
		if firstLine(got) != firstLine(want) {
			t.Errorf("%s gives\n%swant %s", c.loop, got, firstLine(want))
		}
	}
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func TestEndlessCountingLoopsStayEndless(t *testing.T) {
	for _, text := range []string{
		"while n != 0 do n := n - 2",
		"while n != 0 do n := n + 1",
		"while n > 0 do s := s + 1",
		"while n >= d do { n := n - d; q := q + 1 }",
		"d := 0 - n; while n >= d do { n := n - d; q := q + 1 }",
		"for i := 1 to n do { j := 3 - i; while j != 0 do j := j - 1 }",
	} {
		for _, n := range []num.Int{num.Of(5), num.Add.Apply(astronomical, num.Of(1))} {
			if got, _ := runBriefly(t, engine.VM, withN(text, n), 0); !strings.Contains(got, "the step limit") {
				t.Errorf("%s, with n = %s, gives\n%s", text, n, got)
			}
		}
	}
}

func TestClosedFormsKeepLimitsAndUnsetVariables(t *testing.T) {
	const squares = "for i := 1 to n do\n  s := s + i * i"
	for _, text := range []string{squares, "s := 0; n := " + astronomical.String() + "; " + squares} {
		if got, _ := runBriefly(t, engine.VM, withN(text, astronomical), 256); !strings.Contains(got, "--max-int-bits") || !strings.Contains(got, "loop.imp:1:") {
			t.Errorf("a sum of 298 bits gives\n%s", got)
		}
	}
	strict := withN(squares, astronomical)
	strict.Strict = true
	if got, outcome := runBriefly(t, engine.VM, strict, 0); outcome.Err == nil || outcome.Err.Kind != diag.Unset {
		t.Errorf("an unset sum under --strict gives\n%s", got)
	}
	_, outcome := runBriefly(t, engine.VM, withN("for i := 1 to n do { for j := n to 5 do never := j; if i < 4 then early := i }", astronomical), 0)
	var set []string
	for _, v := range outcome.Memory {
		set = append(set, v.Name)
	}
	if !slices.Equal(set, []string{"early", "n"}) {
		t.Errorf("%v are set", set)
	}
}
