package smallstep_test

import (
	"slices"
	"strings"
	"testing"

	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/internal/testkit/fixture"
	"impvm/internal/testkit/randprog"
)

// expect checks the first transitions of a program, each written as "rules: phrase", and its final memory.
func expect(t *testing.T, text, memory string, transitions ...string) {
	t.Helper()
	steps := fixture.Parse(t, text).Steps(t, engine.Small)
	for i, want := range transitions {
		if got := strings.Join(append(steps[i].Within, steps[i].Rule), ", ") + ": " + steps[i].Phrase; got != want {
			t.Errorf("transition %d\n got %s\nwant %s", i+1, got, want)
		}
	}
	if last := steps[len(steps)-1]; last.Phrase != "null" || string(last.Memory) != memory {
		t.Errorf("%s ends in ⟨%s, %s⟩", text, last.Phrase, last.Memory)
	}
}

func TestTheThreeQueries(t *testing.T) {
	expect(t, "x1 := 3 + 4", `{"x1": 7}`,
		"Assignment 1, Composite 3: x1 := 7",
		"Assignment 2: null")
	expect(t, "if 2 < 3 then x1 := 1 else x1 := 0", `{"x1": 1}`,
		"Conditional 1, Composite 3: if true then x1 := 1 else x1 := 0",
		"Conditional 2: x1 := 1",
		"Assignment 2: null")
	const loop = "while x1 < 5 do (x1 := x1 + 1; x2 := x2 + 2)"
	expect(t, loop, `{"x1": 5, "x2": 10}`,
		"Iteration: if x1 < 5 then ((x1 := x1 + 1; x2 := x2 + 2); "+loop+") else null",
		"Conditional 1, Composite 1, Variable: if 0 < 5 then ((x1 := x1 + 1; x2 := x2 + 2); "+loop+") else null",
		"Conditional 1, Composite 3: if true then ((x1 := x1 + 1; x2 := x2 + 2); "+loop+") else null",
		"Conditional 2: (x1 := x1 + 1; x2 := x2 + 2); "+loop,
		"Sequence 1, Sequence 1, Assignment 1, Composite 1, Variable: (x1 := 0 + 1; x2 := x2 + 2); "+loop,
		"Sequence 1, Sequence 1, Assignment 1, Composite 3: (x1 := 1; x2 := x2 + 2); "+loop,
		"Sequence 1, Sequence 1, Assignment 2: (null; x2 := x2 + 2); "+loop,
		"Sequence 1, Sequence 2: x2 := x2 + 2; "+loop)
}

func TestTheLeftOperandGoesFirst(t *testing.T) {
	expect(t, "z := (1 + 2) * (3 - x)", `{"z": 9}`,
		"Assignment 1, Composite 1, Composite 3: z := 3 * (3 - x)",
		"Assignment 1, Composite 2, Composite 2, Variable: z := 3 * (3 - 0)")
}

func TestAddedRules(t *testing.T) {
	expect(t, "for i := 2 downto 2 do x := i", `{"x": 2}`,
		"For 3: x := i; for i := 1 downto 2 do x := i",
		"Sequence 1, Assignment 1, Variable: x := 2; for i := 1 downto 2 do x := i",
		"Sequence 1, Assignment 2: null; for i := 1 downto 2 do x := i",
		"Sequence 2: for i := 1 downto 2 do x := i",
		"For 4: null")
	expect(t, "proc f(a, b) { return b }\nx := f(1, 2 + 3)", `{"x": 5}`,
		"Assignment 1, Call 1, Composite 3: x := f(1, 5)",
		"Assignment 1, Call 3: x := f⟦return b⟧",
		"Assignment 1, Call 2, Return 1, Variable: x := f⟦return 5⟧",
		"Assignment 1, Call 2, Return 2: x := 5")
	expect(t, "b := true and 7", `{"b": true}`,
		"Assignment 1, Shortcut 3: b := 7 ≠ 0",
		"Assignment 1, Composite 3: b := true")
	expect(t, "do { continue } while false", `{}`,
		"Do: continue; while false do continue",
		"Sequence 1, Continue: null; while false do continue")
}

// A configuration is a program and a memory, so starting afresh from what a trace shows must lead to the same end.
func TestEveryConfigurationIsAProgram(t *testing.T) {
	restarts := 0
	for seed := range uint64(150) {
		p := randprog.Generate(seed, randprog.Options{Core: true})
		c := fixture.Of(t, p)
		c.Limits.Steps, c.Limits.IntegerBits = 150, 1000
		want, _ := c.Run(t, engine.Small)
		if want.Err != nil {
			continue
		}
		for _, step := range c.Steps(t, engine.Small) {
			if step.Locals != nil || slices.Contains(step.Within, "Block 1") || strings.ContainsAny(step.Phrase, "…") ||
				strings.Contains(step.Phrase, "read()") {
				continue
			}
			restarts++
			if got, _ := restart(t, c, step).Run(t, engine.SMC); numbers(got) != numbers(want) {
				t.Fatalf("⟨%s, %s⟩ ends in %s, %v; want %s\n%s", step.Phrase, step.Memory, numbers(got), got.Err, numbers(want), p)
			}
		}
	}
	if restarts < 500 {
		t.Errorf("only %d configurations were tried", restarts)
	}
}

func restart(t *testing.T, c fixture.Case, step fixture.Step) fixture.Case {
	settings := strings.FieldsFunc(strings.NewReplacer(`"`, "", ": ", "=").Replace(string(step.Memory)),
		func(r rune) bool { return strings.ContainsRune("{}, ", r) })
	declarations := ""
	for _, v := range c.Tree.Globals {
		if v.Type.String() == "bool" && !strings.Contains(step.Phrase, "bool "+v.Name) {
			declarations += "if false then " + v.Name + " := true else null; "
		}
	}
	return fixture.Parse(t, declarations+step.Phrase, settings...)
}

// numbers writes a final memory without its types, which a part of a program may infer otherwise.
func numbers(outcome runenv.Outcome) string {
	return strings.NewReplacer("true", "1", "false", "0").Replace(fixture.Memory(outcome))
}
