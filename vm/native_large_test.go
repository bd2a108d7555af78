package vm_test

import (
	"fmt"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/vm"
)

// repeated returns n copies of text, with each # replaced by the copy's number.
func repeated(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
	}
	return all.String()
}

// outcome runs without the checkers, which take long on this much code.
func (r trial) outcome(t *testing.T) (runenv.Outcome, runenv.Native) {
	t.Helper()
	var out strings.Builder
	outcome := r.RunOn(r.ctx, engine.Inputs{Output: &out}, func(env *runenv.Env) *diag.Error { return r.Code.RunNative(env, vm.WhenHot) })
	if want := r.observe(r.Code.Run); outcome.Err != nil || out.String() != want {
		t.Errorf("got %q and %v, want %q", &out, outcome.Err, want)
	}
	return outcome, *outcome.Compiled.Native
}

const (
	statement = "if t % 5 = # % 5 then a[# % 64] := t % 1000 else t := (t * 3 + a[t % 64] + #) % 100003;\n"
	shortLoop = "for j := 1 to 4 do t := (t * 3 + a[j] + #) % 100003;\n"
	longLoop  = "for j := 1 to 2000 do t := (t * 3 + a[j % 64]) % 100003;\n"
)

func TestLukewarmProgramsStayInBaselineCode(t *testing.T) {
	for name, text := range map[string]string{
		"pieces":        "for k := 1 to 400 do {" + repeated(700, statement) + "}",
		"short loops":   "for k := 1 to 400 do {" + repeated(700, shortLoop) + "}",
		"output":        "for k := 1 to 400 do {" + repeated(70, strings.Repeat(statement, 10)+"putc(65 + t % 26);") + "}",
		"long integers": "b := 1; for k := 1 to 400 do {" + repeated(14, strings.Repeat(statement, 50)+"b := b * b % 99999999999999999999989 + t;") + "}; print(b)",
		"local arrays": repeated(300, "proc f#(d, t) { int b[4]; if d = 0 then return t; b[d % 4] := g(d - 1, t + #); return (b[d % 4] + g(d - 1, t * 3)) % 1009 }\n") +
			"proc g(d, t) { k := t % 300;" + repeated(300, "if k = # then return f#(d, t) else ") + "skip }\nfor j := 1 to 100 do t := g(12, t + j)",
		"procedures": repeated(600, "proc f#(t) { int j;"+shortLoop+"return t }\n") +
			"for k := 1 to 1000 do {" + repeated(600, "t := f#(t);") + "}",
		"arms": "for k := 1 to 700000 do { op := t % 900;" + repeated(900, "if op = # then t := (t * 3 + k + #) % 100003 else ") + "skip }",
	} {
		r := newTrial(t, 2, "int a[64]; t := 1;\n"+text+"; print(t)")
		outcome, native := r.outcome(t)
		if native.Steps < outcome.Steps*6/10 || native.Entries > outcome.Steps/1000 || native.Optimizing.Bytecode > native.Baseline.Bytecode/20 {
			t.Errorf("%s: %+v in %d steps", name, native, outcome.Steps)
		}
		if again, _ := r.outcome(t); again.Steps != outcome.Steps {
			t.Errorf("%s: %d steps, and then %d", name, outcome.Steps, again.Steps)
		}
	}
}

func TestOnlyTheHotLoopOfALargeProgramIsOptimized(t *testing.T) {
	cold := repeated(700, statement)
	_, native := newTrial(t, 2, "int a[64]; t := 1; for k := 1 to 3000 do {"+cold+longLoop+cold+"}; print(t)").outcome(t)
	if hottest := native.Optimizing; hottest.Compilations == 0 || hottest.Bytecode > 1000 || native.Entries > 1000 {
		t.Errorf("%+v", native)
	}
}
