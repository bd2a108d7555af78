package engine_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/engine/built"
	"impvm/internal/num"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
	"impvm/internal/testkit/randprog"
	"impvm/vm"
)

var keepSample = flag.Bool("keep-sample", false, "add a built file of this instruction set to testdata")

func load(t testing.TB, data []byte, request engine.Request) *engine.Program {
	t.Helper()
	request.Engine, request.Complete = engine.VM, true
	loaded := engine.Load(t.Context(), "sample.imp", data, request)
	if loaded.Program == nil {
		t.Fatalf("%v in\n%.2000q", loaded.Diagnostics[0], data)
	}
	return loaded.Program
}

func atLevel(level int) engine.Request { return engine.Request{Options: engine.Options{Level: level}} }

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// behaviour returns all that a user would see of a run.
func behaviour(t testing.TB, program *engine.Program, n int64, input string) string {
	var text strings.Builder
	outcome := program.Run(t.Context(), engine.Inputs{
		Set: map[string]num.Int{"n": num.Of(n)}, Input: runenv.NewInput(strings.NewReader(input)), Output: &text,
		Limits: runenv.Limits{Steps: 5000, Memory: 1 << 20, IntegerBits: 1 << 12},
	})
	if outcome.Err != nil {
		return text.String() + report.Style{}.Diagnostic(program.Source, outcome.Err)
	}
	report.State(t.Context(), &text, outcome)
	return text.String()
}

// Every sample stays for good: it is a file that some user may hold. If one of this instruction set fails,
// the encoding has changed without vm's revision.
func TestSamplesStillRun(t *testing.T) {
	if *keepSample {
		data := load(t, readFile(t, "testdata/sample.imp"), atLevel(2)).Build()
		if err := os.WriteFile(fmt.Sprintf("testdata/%016x.impc", uint64(vm.InstructionSet())), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	samples, _ := filepath.Glob("testdata/*.impc")
	if len(samples) == 0 {
		t.Fatal("there are no samples")
	}
	for _, sample := range samples {
		program := load(t, readFile(t, sample), engine.Request{AnyLevel: true})
		if got := behaviour(t, program, 3, ""); got != "sum: 100000000000000000005\nn = 3\nodd = true\nshare = 20\nsquares = [0, 1, 4]\n" {
			t.Errorf("%s gave\n%s", sample, got)
		}
		if got := behaviour(t, program, 0, ""); !strings.Contains(got, "sample.imp:2:29: division by zero") || !strings.Contains(got, "called at sample.imp:9:10") {
			t.Errorf("%s gave\n%s", sample, got)
		}
	}
}

func TestOtherBytecodeIsRecompiled(t *testing.T) {
	file := built.File{Name: "old.imp", Text: "n + 1", InstructionSet: vm.InstructionSet() + 1, Code: []byte("unknown")}
	if got := behaviour(t, load(t, file.Encode(), engine.Request{AnyLevel: true}), 1, ""); got != "2\n" {
		t.Errorf("got %q", got)
	}
}

// This also holds the assembler to the verifier.
func TestBuiltProgramsBehaveAsTheirSources(t *testing.T) {
	for seed := range uint64(300) {
		random, request := randprog.Generate(seed, randprog.Options{}), atLevel(int(seed%3))
		request.Reading = frontend.Options{Strict: random.Strict}
		compiled := load(t, []byte(random.Text), request)
		data := compiled.Build()
		if !bytes.Equal(data, load(t, []byte(random.Text), request).Build()) {
			t.Fatalf("seed %d builds differently each time", seed)
		}
		loaded := load(t, data, engine.Request{AnyLevel: true})
		if loaded.Stages[0].Name != "load" || !bytes.Equal(loaded.Build(), data) {
			t.Fatalf("seed %d does not load as it was built", seed)
		}
		if got, want := behaviour(t, loaded, 1, random.Input), behaviour(t, compiled, 1, random.Input); got != want {
			t.Fatalf("seed %d gave\n%s\nbut its source gives\n%s", seed, got, want)
		}
	}
}

// FuzzBuiltCode crafts the code of a file whose checksum is right. What loads must be safe to run and to list.
func FuzzBuiltCode(f *testing.F) {
	for level := range engine.MaxLevel + 1 {
		texts := []string{string(readFile(f, "testdata/sample.imp")), "n * 3 < 7"}
		for seed := range uint64(10) {
			texts = append(texts, randprog.Generate(seed, randprog.Options{}).Text)
		}
		for _, text := range texts {
			file, _ := built.Decode(load(f, []byte(text), atLevel(level)).Build())
			f.Add(file.Code)
		}
	}
	text := strings.Repeat("some source text\n", 2000)
	f.Fuzz(func(t *testing.T, code []byte) {
		file := built.File{Name: "crafted", Text: text, InstructionSet: vm.InstructionSet(), Code: code}
		loaded := engine.Load(t.Context(), "crafted", file.Encode(), engine.Request{Options: engine.Options{Engine: engine.VM}})
		if loaded.Program != nil {
			behaviour(t, loaded.Program, 5, "1 -2 99999999999999999999")
			loaded.Program.Code.Disassemble(new(strings.Builder))
		} else if loaded.Diagnostics[0].Kind != diag.Syntax {
			t.Errorf("refused with %#v", loaded.Diagnostics[0])
		}
	})
}
