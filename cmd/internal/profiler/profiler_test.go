package profiler

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/vm"
)

func parse(t *testing.T, text string) *tree.Program {
	parsed := frontend.Parse("test.imp", []byte(text), frontend.Options{})
	if parsed.Program == nil {
		t.Fatal(parsed.Diagnostics[0])
	}
	return parsed.Program
}

// sampleOf samples an endless program until there are enough samples to judge by.
func sampleOf(t *testing.T, text string, options engine.Options, input io.Reader) *Source {
	p := parse(t, text)
	for limit := 100 * time.Millisecond; limit < time.Minute; limit *= 3 {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		s, _ := ProfileSource(ctx, p, engine.Prepare(p, options), Plan{Engine: options.Engine}, engine.Inputs{}, input)
		cancel()
		if samples, _ := s.total(); samples >= 40 {
			return s
		}
	}
	t.Fatal("there are no samples")
	return nil
}

func decode(t *testing.T, file []byte) *profile.Profile {
	p, err := profile.ParseData(file)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// stacks returns the number of samples by stack, as pprof reads them.
func stacks(t *testing.T, s *Source) map[string]int64 {
	counts := map[string]int64{}
	for _, sample := range decode(t, s.Encode("test.imp")).Sample {
		var frames []string
		for _, location := range sample.Location {
			frames = append(frames, fmt.Sprintf("%s:%d", location.Line[0].Function.Name, location.Line[0].Line))
		}
		counts[strings.Join(frames, " ")] += sample.Value[0]
	}
	return counts
}

const inlinedHotLine = `proc mix(x, m) {
  x := x + 1;
  x := (x * x % m * 7 + x) % (m + 2) * x % (m + 4) * x % (m + 6);
  return x + 3
}
seed := 1; m := 1000;
while true do {
  m := m + 1;
  for i := 1 to 1000 do {
    seed := mix(seed, m);
    total := total + seed
  }
}`

const longHotLine = `x := 3; for i := 1 to 14 do x := x * x;
while true do {
  for i := 1 to 50 do k := (k * 3 + i) % 1000;
  k := x * (x + k) % 1000
}`

func TestTheHotLineGetsItsSamples(t *testing.T) {
	for _, kind := range Engines() {
		for _, level := range []int{0, engine.MaxLevel} {
			for text, want := range map[string]string{
				inlinedHotLine: "mix:3 main/for@9:10 main/while@7:9 main:7",
				longHotLine:    "main/while@2:4 main:2",
			} {
				counts := stacks(t, sampleOf(t, text, engine.Options{Engine: kind, Level: level}, strings.NewReader("")))
				if hottest := largest(counts, 1)[0]; hottest != want {
					t.Errorf("%s at -O%d: the hottest stack is not %q: %v", kind, level, want, counts)
				}
			}
		}
	}
}

func TestGoToolPprofPutsTheHotLineFirst(t *testing.T) {
	folder := t.TempDir()
	program, file := filepath.Join(folder, "hot.imp"), filepath.Join(folder, "hot.pprof")
	s := sampleOf(t, inlinedHotLine, engine.Options{Engine: engine.VM, Level: engine.MaxLevel}, strings.NewReader(""))
	if err := errors.Join(os.WriteFile(program, []byte(inlinedHotLine), 0o666), os.WriteFile(file, s.Encode(program), 0o666)); err != nil {
		t.Fatal(err)
	}
	for flags, want := range map[string]string{
		"-top -lines": `cum%\n[^\n]* mix \S*hot\.imp:3\n`,
		"-list mix":   `ms +3: +x := \(x \* x % m`,
	} {
		output, err := exec.Command("go", slices.Concat([]string{"tool", "pprof"}, strings.Fields(flags), []string{file})...).CombinedOutput()
		if err != nil || !regexp.MustCompile(want).Match(output) {
			t.Errorf("go tool pprof %s: %v\n%s", flags, err, output)
		}
	}
}

func TestLoopsAndDeepCallsBecomeFrames(t *testing.T) {
	const text = `proc main(k) {
  repeat
    if k = 1 then k := 2 elif k = 2 then
      for (j := 0; j < 3; j := j + 1)
        k := k +
          7 * k
  until k >
    8 * k;
  return 9 * k
}
main(1)`
	at := func(piece string) source.Pos { return source.At(strings.Index(text, piece) + 2) }
	s := newSource(parse(t, text), []sample.Stack{
		{Samples: 1, Frames: []sample.Frame{{Proc: 0, Pos: at("7 *")}, {Proc: sample.Main, Pos: at("main(1")}}},
		{Samples: 2, Frames: []sample.Frame{{Proc: 0, Pos: at("8 *")}}},
		{Samples: 3, Frames: []sample.Frame{{Proc: 0, Pos: at("9 *")}}},
	})
	want := map[string]int64{
		"main/for@4:6 main/repeat@2:4 main:2 top level:11": 1,
		"main/repeat@2:8 main:2 outer calls:0":             2,
		"main:9 outer calls:0":                             3,
	}
	if got := stacks(t, s); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// madeUp returns the profile of a program with a procedure on each line, which has the given number of samples.
func madeUp(t *testing.T, samples ...int64) *Source {
	var text string
	var stacks []sample.Stack
	for i, n := range samples {
		frames := []sample.Frame{{Proc: int32(i), Pos: source.At(len(text))}, {Proc: sample.Main}}
		stacks = append(stacks, sample.Stack{Frames: frames, Samples: n, Time: time.Duration(n) * sample.Period})
		text += fmt.Sprintf("proc f%d() { return 1 }\n", i)
	}
	s := newSource(parse(t, text+"skip"), stacks)
	all, _ := s.total()
	s.effective = float64(all)
	return s
}

func TestAFlatProfileSaysSoAndLeadsWithProcedures(t *testing.T) {
	flat, peaked := madeUp(t, slices.Repeat([]int64{2}, 500)...), madeUp(t, 50, 50)
	for s, want := range map[*Source]string{
		flat:   `(?s)is flat: .* 0\.2% .* over 250 lines.*procedure or loop.*source`,
		peaked: `(?s)samples\n\n +time.* 50\.0%  ±9\.6% .*procedure or loop`,
	} {
		if text := s.Text(3); !regexp.MustCompile(want).MatchString(text) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
	callees, all := map[string]map[string]bool{}, int64(0)
	for stack, samples := range stacks(t, flat) {
		frames := strings.Fields(stack)
		for i, caller := range frames[1:] {
			if callees[caller] == nil {
				callees[caller] = map[string]bool{}
			}
			callees[caller][frames[i]] = true
		}
		all += samples
	}
	for caller, boxes := range callees {
		if len(boxes) > 2*fanOut || all != 1000 {
			t.Errorf("the flame graph has %d boxes under %s, and %d samples", len(boxes), caller, all)
		}
	}
}

func TestAShortRunIsRepeatedOnTheSameInput(t *testing.T) {
	p := parse(t, "read(n);\nfor i := 1 to n do\n  s := (s * 3 + i) % 1000;\nprint(n)")
	var output strings.Builder
	plan := Plan{Engine: engine.VM, AtLeast: 300 * time.Millisecond, Count: true}
	s, outcome := ProfileSource(t.Context(), p, engine.Prepare(p, engine.Options{Engine: engine.VM}), plan, engine.Inputs{Output: &output}, strings.NewReader("20000"))
	self, _ := s.timeByLine()
	if outcome.Err != nil || output.String() != "20000\n" || s.runs < 2 || self[3] == 0 || s.counts[3] != 20000 {
		t.Errorf("got %v, the output %q and\n%s", outcome.Err, &output, s.Text(5))
	}
}

func TestMachineProfileCountsExactlyAndLabelsSamples(t *testing.T) {
	program := engine.Prepare(parse(t, "read(n); for i := 1 to n do s := (s * 3 + i) % 1000; print(s)"), engine.Options{Engine: engine.VM})
	var output strings.Builder
	m, err := ProfileMachine(t.Context(), program, engine.Inputs{Output: &output}, strings.NewReader("100000"), 500*time.Millisecond)
	if err != nil || m.Outcome.Err != nil || strings.Count(output.String(), "\n") != 1 {
		t.Fatalf("got %v, %v and the output %q", err, m.Outcome.Err, &output)
	}
	var instructions, pairs int64
	for op, n := range m.counts.Opcodes {
		instructions += n
		for _, n := range m.counts.Pairs[op] {
			pairs += n
		}
	}
	if instructions != m.Outcome.Steps || pairs != instructions-1 {
		t.Errorf("counted %d instructions and %d pairs in a run of %d", instructions, pairs, m.Outcome.Steps)
	}
	labelled := map[string]int64{}
	for _, sample := range decode(t, m.File).Sample {
		labelled[sample.Label[OpcodeLabel][0]] += sample.Value[1]
	}
	if !maps.Equal(labelled, m.times) || 2*m.times[elsewhere] >= sum(m.times) {
		t.Errorf("the file has the times %v, and the report %v", labelled, m.times)
	}
}

func TestEveryCaseOfTheDispatchLoopNamesOpcodes(t *testing.T) {
	counts := new(sample.Counts)
	program := engine.Prepare(parse(t, "skip"), engine.Options{Engine: engine.VM})
	program.RunOn(t.Context(), engine.Inputs{}, func(env *runenv.Env) *diag.Error { return program.Code.Count(env, counts) })
	text, err := os.ReadFile("../../../vm/dispatch.go")
	if err != nil {
		t.Fatal(err)
	}
	parts := vm.DispatchLines()
	for i, line := range strings.Split(string(text), "\n") {
		if strings.Contains(line, "switch w") && parts[i+1] != "" {
			t.Errorf("fetching is taken for %q", parts[i+1])
		}
		for name := range strings.SplitSeq(parts[min(i+2, len(parts)-1)], ", ") {
			if strings.Contains(line, "case bytecode.") && (name == "" || !slices.Contains(counts.Names[:], name)) {
				t.Errorf("the line after %q is taken for %q", line, name)
			}
		}
	}
}
