package crosscheck

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/measure/benchmark"
	"impvm/internal/num"
	"impvm/internal/testkit/randprog"
	"impvm/internal/tree"
)

func TestEnginesAgreeOnRandomPrograms(t *testing.T) {
	const programs = 800
	endings := map[diag.Kind]int{}
	for seed := range uint64(programs) {
		p := Sample(seed)
		verdict := Check(p, ContendersInTurn(seed))
		endings[verdict.Ending]++
		if verdict.Dissenter != nil {
			t.Fatalf("seed %d: %s", seed, Explain(p, verdict))
		}
	}
	if endings[Finished] < programs*2/3 || endings[diag.Limit] > programs/50 || endings[Rejected] > 0 {
		t.Errorf("too few programs run to their end: %v", endings)
	}
	for _, kind := range []diag.Kind{diag.DivisionByZero, diag.Unset, diag.Index, diag.Input, diag.Output} {
		if endings[kind] == 0 {
			t.Errorf("no program ended with an error of the kind %s", kind)
		}
	}
}

// Each file in testdata/findings once made an engine dissent, and is as Explain printed it.
func TestFindingsStayMended(t *testing.T) {
	paths, _ := filepath.Glob("testdata/findings/*.imp")
	if len(paths) == 0 {
		t.Fatal("there are no findings")
	}
	for _, path := range paths {
		p := readFinding(t, path)
		for seed := range uint64(len(pipeline.Switches())) {
			if v := Check(p, Contenders(seed)); v.Dissenter != nil {
				t.Fatalf("%s: %s gives\n%swant\n%s", path, v.Dissenter.Name, v.Got, v.Want)
			} else if v.Ending == Rejected || v.Ending == diag.Limit {
				t.Fatalf("%s was not compared: %s", path, v.Want)
			}
		}
	}
}

// readFinding takes the input and the flags from the command in the file's first line.
func readFinding(t *testing.T, path string) randprog.Program {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	command, _, _ := strings.Cut(string(text), "\n")
	input, flags, _ := strings.Cut(strings.TrimPrefix(command, "# echo '"), "' | imp run")
	p := randprog.Program{Text: string(text), Input: input, Strict: strings.Contains(flags, "--strict")}
	for _, word := range strings.Fields(flags) {
		if name, value, err := engine.ParseSetting(word); err == nil {
			p.Memory = append(p.Memory, randprog.Setting{Name: name, Value: value})
		}
	}
	return p
}

// faulty is the SMC machine on a text with one piece replaced, which stands in for a compiler's mistake.
func faulty(old, new string) []Contender {
	return []Contender{{"faulty", func(p *tree.Program) *engine.Program {
		text := strings.ReplaceAll(p.Source.Text, old, new)
		program, err := engine.Compile(p.Source.Name, []byte(text), frontend.Options{Strict: p.Strict}, engine.Options{Engine: engine.SMC})
		if err != nil {
			panic(err)
		}
		return program
	}}}
}

func TestEveryKindOfDifferenceIsSeen(t *testing.T) {
	for _, c := range []struct{ what, text, old, new string }{
		{"output", "print(1)", "1", "2"},
		{"memory", "print(0); x := 1", "1", "2"},
		{"an unset variable", "x := 1; skip", "skip", "y := 0"},
		{"an element", "int a[2]; a[1] := 7", "7", "8"},
		{"the result", "6 * 7", "7", "8"},
		{"the initial memory", "y := x", "x", "0"},
		{"an error's position", "y := 1 / 0", "1 /", "1  /"},
		{"the chain of calls", "proc f() { y := 1 / 0 }\nf()", "\nf", "\n f"},
		{"an endless loop", "while false do skip", "false", "true"},
		{"a panic", "skip", "skip", ":="},
	} {
		p := randprog.Program{Text: c.text, Memory: []randprog.Setting{{Name: "x", Value: num.Of(5)}}}
		if Check(p, faulty(c.old, c.old)).Dissenter != nil || Check(p, faulty(c.old, c.new)).Dissenter == nil {
			t.Errorf("a difference in %s is not told from none", c.what)
		}
	}
}

func TestAFaultIsFoundAndShrunk(t *testing.T) {
	for seed := range uint64(50) {
		p := Sample(seed)
		if verdict := Check(p, faulty(" / ", " % ")); verdict.Dissenter != nil && verdict.Ending == Finished && len(p.Text) > 1000 {
			if explanation := Explain(p, verdict); len(explanation) > 500 || !strings.Contains(explanation, " / ") {
				t.Errorf("%d bytes were only shrunk to\n%s", len(p.Text), explanation)
			}
			return
		}
	}
	t.Error("no program tells a quotient from a remainder")
}

// FuzzEngines compiles any text, and runs it under a step limit on the SMC machine and on the optimized VM.
func FuzzEngines(f *testing.F) {
	for seed := range uint64(60) {
		if p := Sample(seed); len(p.Text) < 1200 {
			f.Add(p.Text, p.Input, p.Strict)
		}
	}
	for _, b := range benchmark.BuiltIn(benchmark.Small) {
		text, _ := b.Text()
		f.Add(string(text), "5", false)
	}
	fastest := slices.DeleteFunc(Contenders(0), func(c Contender) bool { return !strings.HasSuffix(c.Name, "-O2") })
	f.Fuzz(func(t *testing.T, text, input string, strict bool) {
		p := randprog.Program{Text: text, Input: input, Strict: strict}
		if v := checkWithin(20_000, p, fastest); v.Dissenter != nil {
			t.Fatalf("%s gives\n%swant\n%s", v.Dissenter.Name, v.Got, v.Want)
		}
	})
}
