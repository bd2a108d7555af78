package vm_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/render/jsonout"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/testkit/randprog"
	"impvm/internal/tree"
	"impvm/semantics/smc"
)

// A configuration is one line of a JSON trace.
type configuration struct {
	Control, Results, Source string
	Memory, Locals           json.RawMessage
}

func tracedTree(t *testing.T, p randprog.Program) *tree.Program {
	t.Helper()
	parsed := frontend.Parse("test.imp", []byte(p.Text), frontend.Options{Strict: p.Strict})
	if parsed.Program == nil {
		t.Fatalf("%v in\n%s", parsed.Diagnostics[0], p)
	}
	return parsed.Program
}

func tracedInputs(p randprog.Program, steps int64) engine.Inputs {
	in := engine.Inputs{Set: map[string]num.Int{}, Input: runenv.NewInput(strings.NewReader(p.Input))}
	in.Limits = runenv.Limits{Steps: steps, IntegerBits: 1000}
	for _, setting := range p.Memory {
		in.Set[setting.Name] = setting.Value
	}
	return in
}

func traceOf(t *testing.T, p randprog.Program, options engine.Options, steps int64) (all []configuration) {
	t.Helper()
	var text strings.Builder
	program, in := tracedTree(t, p), tracedInputs(p, steps)
	machine, output := engine.Tracer(program, options, trace.Options{Format: typeset.FormatJSON, Width: 100}, &text)
	in.Output = output
	outline := engine.OutlineOf(program)
	outline.RunOn(t.Context(), in, machine)
	for line := range strings.Lines(text.String()) {
		var c configuration
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatalf("%v in %s", err, line)
		}
		all = append(all, c)
	}
	return all
}

// memoriesOnSMC returns the memory at the start, and then as each declaration and each assignment leaves it.
func memoriesOnSMC(t *testing.T, p randprog.Program, steps int64) (memories []string, err *diag.Error) {
	program := tracedTree(t, p)
	outline := engine.OutlineOf(program)
	err = outline.RunOn(t.Context(), tracedInputs(p, steps), func(env *runenv.Env) *diag.Error {
		view := typeset.NewView(program.Globals, env.Memory)
		note := func() {
			var memory jsonout.Writer
			view.WriteJSON(&memory, func(v *tree.Var) runenv.Cell { return env.Memory[v.Index] })
			memories = append(memories, string(memory.Text))
		}
		note()
		return smc.Observe(program, env, note)
	}).Err
	return memories, err
}

// mostResults returns the most result parameters of any procedure. They are copied out in the middle of an
// expression, while the call's value waits, and on the VM one at a time.
func mostResults(program *tree.Program) (most int) {
	for _, proc := range program.Procs {
		most = max(most, len(slices.DeleteFunc(slices.Clone(proc.Params), func(v *tree.Var) bool { return !v.Result })))
	}
	return most
}

// At -O0 the VM passes through exactly the SMC machine's memories, and reaches each with no results left over.
func TestUnoptimizedCodeMirrorsTheSMCMachine(t *testing.T) {
	const steps = 3000
	changes := 0
	for seed := range uint64(150) {
		p := randprog.Generate(seed, randprog.Options{Core: seed%3 == 0, Strict: seed%5 == 0})
		want, err := memoriesOnSMC(t, p, steps)
		if err != nil && err.Kind == diag.Limit {
			continue
		}
		want = slices.Compact(want)
		got, results := want[:1:1], mostResults(tracedTree(t, p))
		for _, c := range traceOf(t, p, engine.Options{Engine: engine.VM}, 10*steps) {
			isPartCopied := results > 1 && len(got) < len(want) && string(c.Memory) != want[len(got)]
			if string(c.Memory) == got[len(got)-1] || isPartCopied {
				continue
			}
			got = append(got, string(c.Memory))
			if inCall := strings.Contains(c.Control, "return to"); !inCall && results == 0 && c.Results != "nil" {
				t.Fatalf("the results are %s before %s\n%s", c.Results, c.Control, p)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("the VM's memories are\n%s\nand the SMC machine's\n%s\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"), p)
		}
		changes += len(got) - 1
	}
	if changes < 1000 {
		t.Errorf("only %d assignments were compared", changes)
	}
}

func TestTheTraceShowsResultsLocalsAndSource(t *testing.T) {
	p := randprog.Program{Text: "proc f(n) { return n * n }\nx := 2;\n{ int t; t := (x + 1) * f(x + 2) };\ny := x"}
	var results, locals []string
	all := traceOf(t, p, engine.Options{Engine: engine.VM}, 0)
	for _, c := range all {
		var values []string
		for item := range strings.SplitSeq(c.Results, " · ") {
			values = append(values, item[strings.Index(item, "=")+1:])
		}
		results, locals = append(results, strings.Join(values, " ")), append(locals, string(c.Locals))
	}
	if got, want := slices.Compact(results), []string{"nil", "3 nil", "4 3 nil", "3 nil", "16 3 nil", "nil"}; !slices.Equal(got, want) {
		t.Errorf("the results are %q, want %q", got, want)
	}
	if got, want := slices.Compact(locals), []string{"", `{"t": 0}`, `{"n": 4}`, `{"t": 0}`, ""}; !slices.Equal(got, want) {
		t.Errorf("the locals are %q, want %q", got, want)
	}
	if all[0].Source != "x := 2;" {
		t.Errorf("the first source line is %q", all[0].Source)
	}
}

func TestOptimizedCodeCanBeTraced(t *testing.T) {
	for seed := range uint64(60) {
		p := randprog.Generate(seed, randprog.Options{})
		want, err := memoriesOnSMC(t, p, 3000)
		all := traceOf(t, p, engine.Options{Engine: engine.VM, Level: engine.MaxLevel}, 3000)
		if got := string(all[len(all)-1].Memory); err == nil && got != want[len(want)-1] {
			t.Fatalf("the trace ends with %s, want %s\n%s", got, want[len(want)-1], p)
		}
	}
}
