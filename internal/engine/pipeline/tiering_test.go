package pipeline_test

import (
	"bytes"
	"flag"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/testkit/crosscheck"
	"impvm/internal/testkit/randprog"
	"impvm/vm"
)

var tieredPrograms = flag.Uint64("tiered", 200, "the number of programs in TestTiersAgreeWithTheSMCMachine")

func TestTiersAgreeWithTheSMCMachine(t *testing.T) {
	for seed := range *tieredPrograms {
		p, contenders := crosscheck.Sample(seed), []crosscheck.Contender{crosscheck.Tiered(seed), crosscheck.BuiltInPieces(seed)}
		if seed%4 != 0 {
			p = randprog.SharedVariables(seed, randprog.Options{Strict: seed%9 == 0})
		}
		if vm.CheckNative() == nil {
			contenders = append(contenders, crosscheck.TieredNative(seed, [...]vm.Policy{vm.AtOnce, vm.Hasty, vm.BaselineOnly}[seed/7%3]|vm.Verified))
		}
		if verdict := crosscheck.Check(p, contenders); verdict.Dissenter != nil {
			t.Fatalf("seed %d: %s", seed, crosscheck.Explain(p, verdict))
		}
	}
}

// filler is 3,000 lines, which make any program large.
var filler = strings.Repeat("a := (a * 3 + b) % 1009; b := b + 1;\n", 3000)

func prepare(t *testing.T, text string, complete bool) *engine.Program {
	t.Helper()
	program, err := engine.Compile("test.imp", []byte(text), frontend.Options{}, engine.Options{Engine: engine.VM, Level: 2, Complete: complete})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func runFor(t *testing.T, program *engine.Program, n int64) runenv.Outcome {
	return program.Run(t.Context(), engine.Inputs{Set: map[string]num.Int{"n": num.Of(n)}})
}

func TestHotCodeIsOptimizedWhereverItStands(t *testing.T) {
	const loop, rounds = "for i := 1 to n do s := (s + n * n / 3) % 7;\n", 2_000_000
	for where, text := range map[string]string{
		"first":                loop + filler,
		"last":                 filler + loop,
		"within a large loop":  "for once := 1 to 1 do {" + filler + loop + filler + "}",
		"within a small loop":  filler + "for twice := 1 to 2 do for i := 1 to n / 2 do s := (s + n * n / 3) % 7",
		"in a procedure":       "proc f() {" + loop + "}" + filler + "s := 0; f()",
		"in a large procedure": "proc f() {" + filler + loop + filler + "} s := 0; f()",
	} {
		program := prepare(t, text, false)
		if extra := runFor(t, program, 2*rounds).Steps - runFor(t, program, rounds).Steps; extra > 2*rounds*11/10 || extra < rounds {
			t.Errorf("%s: %d rounds take %d instructions, want two each", where, rounds, extra)
		}
	}
}

func TestColdCodeIsNotOptimizedAndDeadCodeIsNotCompiled(t *testing.T) {
	program := prepare(t, "if n = 1 then {"+filler+filler+"}; print(a)", false)
	skipped, run := runFor(t, program, 0).Compiled, runFor(t, program, 1).Compiled
	if skipped.Plain.Weight > run.Plain.Weight/8 || run.Optimized.Pieces > 0 {
		t.Errorf("skipping the code compiled %+v, and running it once %+v", skipped, run)
	}
}

func TestRunsOfOneProgramDoNotAffectEachOther(t *testing.T) {
	text := "proc f(k) { if n % 2 = 0 then c := k; return c + k } for i := 1 to n do { s := s + f(i); if i < 3 then {" + filler + "} }"
	shared := prepare(t, text, false)
	var runs sync.WaitGroup
	for i := range int64(8) {
		n := 50_000 + i%2
		want := runFor(t, prepare(t, text, false), n)
		runs.Go(func() {
			if got := runFor(t, shared, n); got.Steps != want.Steps || fmt.Sprint(got.Memory) != fmt.Sprint(want.Memory) || got.Compiled.Optimized.Pieces == 0 {
				t.Errorf("n = %d gives %+v, but alone %+v", n, got, want)
			}
		})
	}
	runs.Wait()
}

func TestErrorsInReplacedCodeKeepTheirLinesAndCalls(t *testing.T) {
	program := prepare(t, "proc f(k) {\nreturn 7 / k }\n"+filler+"while true do {\ns := s + f(n);\nn := n - 1 }", false)
	outcome := runFor(t, program, 2_000_000)
	if outcome.Err == nil || outcome.Compiled.Replaced.Pieces == 0 {
		t.Fatalf("the run ended with %v, after compiling %+v", outcome.Err, outcome.Compiled)
	}
	if want := runFor(t, program, 0).Err; program.Source.Line(outcome.Err.Pos) != 2 || fmt.Sprint(outcome.Err.Calls) != fmt.Sprint(want.Calls) {
		t.Errorf("got %+v, want %+v", *outcome.Err, *want)
	}
}

func TestCompleteCodeIsTheSameOnAnyNumberOfCores(t *testing.T) {
	text := "proc f(k) { print(\"k is\", k + 99999999999999999999) }" +
		"proc g(k) { if k < 2 then return k; b := b + a; return g(k - 1) + g(k - 2) }" + strings.Repeat("f(g(a));"+filler[:len(filler)/10], 30)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := prepare(t, text, true).Code.Encode()
	runtime.GOMAXPROCS(4)
	program := prepare(t, text, true)
	if !bytes.Equal(program.Code.Encode(), alone) {
		t.Error("the code differs")
	}
	if stats := program.Stats(runenv.Outcome{}); !strings.Contains(stats, "100.0 % of the program") {
		t.Errorf("not all was optimized:\n%s", stats)
	}
}

// stepsARound returns what one more of n costs, both while the code is plain and once it is optimized.
func stepsARound(t *testing.T, text string) (plain, hot int64) {
	program := prepare(t, text, false)
	slope := func(n int64) int64 { return (runFor(t, program, 2*n).Steps - runFor(t, program, n).Steps + n/2) / n }
	return slope(200), slope(6_000_000)
}

func TestAChainCostsTheSameAtAnyLength(t *testing.T) {
	var costs []int64
	for _, arms := range []int{2000, 8000} {
		var text strings.Builder
		fmt.Fprintf(&text, "x := 0; s := 0; for i := 1 to n do { x := (x + 7) %% %d;\n", arms)
		for k := range arms {
			fmt.Fprintf(&text, "if x = %d then s := s + %[1]d + 1 else\n", k)
		}
		_, hot := stepsARound(t, text.String()+"skip }")
		costs = append(costs, hot)
	}
	if costs[0] != costs[1] || costs[0] > 7 {
		t.Errorf("a round takes %d instructions with 2,000 arms and %d with 8,000", costs[0], costs[1])
	}
}

func TestProceduresKeepTopLevelVariablesInSlots(t *testing.T) {
	const loop = "while g < n do { h := (h * 3 + g) % 1009; g := g + 1 };\n"
	for what, text := range map[string]string{
		"a small procedure": "proc f() {" + loop + "}" + filler + "if n > 0 then { g := 0; h := 0 }; f()",
		"a large procedure": "proc f() {" + filler + loop + filler + "} if n > 0 then { g := 0; h := 0 }; f()",
	} {
		if plain, hot := stepsARound(t, text); plain > 3 || hot > 2 {
			t.Errorf("%s: a round takes %d instructions at first and then %d, want 3 and 2", what, plain, hot)
		}
	}
}
