package bench_test

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"impvm/bench"
	"impvm/bench/internal/stress"
	"impvm/bench/internal/workload"
	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/measure/benchmark"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

func parse(t testing.TB, name string, text []byte) *tree.Program {
	parsed := frontend.Parse(name, text, frontend.Options{})
	if len(parsed.Diagnostics) > 0 {
		t.Fatalf("%s: %v", name, parsed.Diagnostics[0])
	}
	return parsed.Program
}

// load takes a path from the root of the repository.
func load(t testing.TB, path string) *tree.Program {
	text, err := os.ReadFile(filepath.Join("..", path))
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, path, text)
}

func generate(t testing.TB, shape stress.Shape, size int) []byte {
	var text bytes.Buffer
	if err := shape.Write(&text, size); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func optimized(p *tree.Program) *engine.Program {
	return engine.Prepare(p, engine.Options{Engine: engine.VM, Level: engine.MaxLevel})
}

// execute returns a run's output and its steps.
func execute(t testing.TB, program *engine.Program, input string) (string, int64) {
	var output strings.Builder
	outcome := program.Run(t.Context(), engine.Inputs{Input: runenv.NewInput(strings.NewReader(input)), Output: &output})
	if outcome.Err != nil {
		t.Fatalf("%s: %v", program.Source.Name, outcome.Err)
	}
	return output.String(), outcome.Steps
}

func checkAnswer(t testing.TB, b benchmark.Benchmark, options engine.Options, output string) {
	if !strings.HasSuffix("\n"+output, "\n"+b.Answer+"\n") {
		t.Errorf("%s on %s with n = %s prints %q, want %s", b.Name, benchmark.Label(options), b.Input, output, b.Answer)
	}
}

func TestProgramsPrintTheirAnswers(t *testing.T) {
	for size, names := range map[benchmark.Size][]string{benchmark.Small: {"vm-O0", "vm-O1", "smc"}, benchmark.Medium: {"vm"}} {
		engines, err := benchmark.Engines(names, []string{"2"}, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, b := range benchmark.Catalog(size) {
			for _, options := range engines {
				output, _ := execute(t, engine.Prepare(load(t, b.Path()), options), b.Input)
				checkAnswer(t, b, options, output)
			}
		}
	}
}

func TestEveryProgramIsListedAndHasATwin(t *testing.T) {
	files, _ := fs.Glob(bench.Files, "programs/*.imp")
	if listed := benchmark.BuiltIn(benchmark.Full); len(listed) != len(files) {
		t.Errorf("programs.txt lists %d of %d programs", len(listed), len(files))
	}
	for _, b := range benchmark.Catalog(benchmark.Full) {
		if twins, _ := filepath.Glob("twins/*/" + b.Name + ".*"); len(twins) < 2 {
			t.Errorf("%s has the twins %v", b.Name, twins)
		}
	}
}

func TestLargeShapesRunAsOnTheSMCMachine(t *testing.T) {
	for _, shape := range stress.Shapes() {
		p := parse(t, shape.Name, generate(t, shape, min(shape.Size, 400)))
		want, _ := execute(t, engine.Prepare(p, engine.Options{Engine: engine.SMC}), stress.Input)
		if got, _ := execute(t, optimized(p), stress.Input); got != want || got == "" {
			t.Errorf("%s prints %q, want %q", shape.Name, got, want)
		}
	}
}

func TestWorkloadsAgreeWithTheirTwins(t *testing.T) {
	if _, err := exec.LookPath("lua5.4"); err != nil {
		t.Skip(err)
	}
	for seed, w := range workload.Catalog() {
		text := func(language string) string {
			text, err := workload.Generate(w.Shape, 500, language, uint32(seed))
			if err != nil {
				t.Fatal(err)
			}
			return text
		}
		twin := exec.Command("lua5.4", "-e", text("lua"))
		twin.Stdin = strings.NewReader("20\n")
		want, err := twin.Output()
		if got, _ := execute(t, optimized(parse(t, w.Shape, []byte(text("imp")))), "20"); err != nil || got != string(want) {
			t.Errorf("%s prints %q, but its twin %q, %v", w.Shape, got, want, err)
		}
	}
}

func TestExamples(t *testing.T) {
	for name, want := range map[string]string{
		"factorial":     "25! = 15511210043330985984000000\n",
		"primes":        "1754 primes below 15000\n",
		"pi":            "4564856692 3460348610 4543266482 1339360726 0249141273\n",
		"sudoku":        "7 9 6   3 1 8   4 5 2\n",
		"mandelbrot":    "\n" + strings.Repeat("#", 59) + "+",
		"stack-machine": "primes: 1754\nlongest chain: 262\nsum of common divisors: 3902\n",
	} {
		if got, _ := execute(t, optimized(load(t, "examples/"+name+".imp")), "15000"); !strings.Contains(got, want) {
			t.Errorf("%s prints\n%swhich lacks\n%s", name, got, want)
		}
	}
}

// A loop in closed form takes no time, and would make any mean meaningless.
func TestNoProgramHasAClosedForm(t *testing.T) {
	for _, b := range benchmark.Catalog(benchmark.Small) {
		p := load(t, b.Path())
		_, steps := execute(t, optimized(p), b.Input)
		_, all := execute(t, engine.Prepare(p, engine.Options{Engine: engine.VM, Level: engine.MaxLevel, Disable: []string{"closed"}}), b.Input)
		if steps != all {
			t.Errorf("%s takes %d steps with closed forms, and %d without", b.Name, steps, all)
		}
	}
}
