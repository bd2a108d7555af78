package smc_test

import (
	"strings"
	"testing"

	"impvm/internal/engine"
	"impvm/internal/testkit/fixture"
)

func TestFactorialOfFour(t *testing.T) {
	steps := fixture.Parse(t, "while !l > 0 do (factorial := !factorial * !l; l := !l - 1)", "l=4", "factorial=1").Steps(t, engine.SMC)
	body := "(factorial := !factorial * !l; l := !l - 1)"
	abbreviate := strings.NewReplacer("(while !l > 0 do "+body+")", "C", body, "C′", "(!l > 0)", "B")
	for i, want := range []string{
		"while-split: B · while · nil, B · C′ · nil",
		"bop-split: !l · 0 · > · while · nil, B · C′ · nil",
		"var: 0 · > · while · nil, 4 · B · C′ · nil",
		"const: > · while · nil, 0 · 4 · B · C′ · nil",
		"bop: while · nil, True · B · C′ · nil",
		"while-true: C′ · C · nil, nil",
	} {
		step := steps[i]
		if got := abbreviate.Replace(step.Rule + ": " + step.Control + ", " + step.Results); got != want {
			t.Errorf("transition %d is %s, want %s", i+1, got, want)
		}
	}
	last := steps[len(steps)-1]
	if len(steps) != 82 || last.Control != "nil" || last.Results != "nil" || string(last.Memory) != `{"factorial": 24, "l": 0}` {
		t.Errorf("after %d transitions: ⟨%s, %s, %s⟩", len(steps), last.Control, last.Results, last.Memory)
	}
}

func TestRules(t *testing.T) {
	for text, want := range map[string]string{
		"if ¬true ∧ false then skip":                   "if-split and-split not-split const not const and if-false skip",
		"x := 0 or -x":                                 "assign-split short-split const short-on neg-split var neg short assign",
		"for i := 1 to 2 do continue":                  "for-split const const for-true continue for-next continue for-end",
		"do { int t; break } while true":               "do block seq declare break",
		`print("a", 1)`:                                "print print-split const print",
		"int a[1]; a[0] := a[0]":                       "seq new-split const new store-split const element-split const element store",
		"proc f(n) { return n }\nproc g() { }\nf(g())": "invoke-split call-split call-split call skip call-end call return-split var return invoke",
		"begin b : bool in b := false and b end; halt": "seq block seq declare assign-split short-split const short-cut assign block-end halt",
	} {
		var rules []string
		for _, step := range fixture.Parse(t, text).Steps(t, engine.SMC) {
			rules = append(rules, step.Rule)
		}
		if got := strings.Join(rules, " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}
