package debugger

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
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

func timelineOf(t testing.TB, p randprog.Program, semantics engine.Kind) *Timeline {
	t.Helper()
	parsed := frontend.Parse("test.imp", []byte(p.Text), frontend.Options{Strict: p.Strict})
	if parsed.Program == nil {
		t.Fatalf("%v in\n%s", parsed.Diagnostics[0], p)
	}
	set := map[string]num.Int{}
	for _, setting := range p.Memory {
		set[setting.Name] = setting.Value
	}
	timeline, err := New(parsed.Program, semantics, func() engine.Inputs {
		return engine.Inputs{Set: set, Input: runenv.NewInput(strings.NewReader(p.Input)), Limits: runenv.Limits{IntegerBits: 1000}}
	})
	if err != nil {
		t.Fatal(err)
	}
	return timeline
}

func anyLine(int) bool { return true }

func TestTheMachinesAgreeBetweenCommands(t *testing.T) {
	programs := []randprog.Program{
		{Text: "x := 1; x := x; x := 1; x := 2; while x < 4 do { x := x; x := x + 1 }"},
		{Text: "proc g() { y := y + 1; return 3 }\nfor k := 1 to 2 do { for i := 1 to g() do skip; for j := 4 to g() do skip }"},
		{Text: "proc f(n) { if n = 0 then halt; int a[n]; a[0] := n; return f(n - 1) }\nx := f(3)"},
		{Text: "proc p(n; a) { a := n }\nproc q(n; a, b) { a := n; b := 2; return n < 3 }\n{ int t[1], u; p(1; u); q(0; u, x); p(4; y) }; while q(x; y, z) do x := x + 1"},
		{Text: "proc f(n) { int t; while t < 2 do { t := t + 1; if n = 0 then {" + strings.Repeat("x := x * t + n;", 2000) + "}; y := y + t } }\nf(1); f(0)"},
		{Text: `while x < 2 do { print(""); int a[2]; a[x] := 0; x := x + 1; if x = 2 then break }; print("\n")`},
	}
	for seed := range uint64(200) {
		programs = append(programs, randprog.Generate(seed, randprog.Options{Core: seed%3 == 0, Strict: seed%5 == 0}))
	}
	compared := 0
	for _, p := range programs {
		r := timelineOf(t, p, engine.SMC).start()
		for r.at < 5000 && !r.machine.Ended() && r.advance() == nil {
			if !r.isBetweenCommands() {
				continue
			}
			if !r.mirror.agrees() || r.mirror.Halted() != r.machine.Ended() {
				t.Fatalf("the machines differ after transition %d, on line %d of\n%s", r.at, r.program.Source.Line(r.last.Pos), p)
			}
			compared++
		}
	}
	if compared < 10_000 {
		t.Errorf("only %d commands were compared", compared)
	}
}

func TestADifferenceIsNoticed(t *testing.T) {
	for _, other := range []string{"x := 2; print(0)", "x := 1; print(1)"} {
		timeline := timelineOf(t, randprog.Program{Text: "x := 1; print(0)"}, engine.SMC)
		timeline.code = timelineOf(t, randprog.Program{Text: other}, engine.SMC).code
		if *timeline.Frame(math.MaxInt).Agree {
			t.Errorf("a VM that runs %q agrees", other)
		}
	}
}

func TestEachInstructionStandsBesideItsTransition(t *testing.T) {
	timeline := timelineOf(t, randprog.Program{Text: "n := 1;\nwhile n < 2 do\n  n := n * 2 + 1;\nfor i := 1 to 1 do print(i)"}, engine.SMC)
	var got []string
	for at := 1; !timeline.Frame(at - 1).Ended; at++ {
		frame := timeline.Frame(at)
		for _, in := range frame.VM.Ran {
			meaning, _, _ := strings.Cut(in.Meaning, "goto")
			got = append(got, frame.Rule+": "+strings.TrimSpace(meaning))
		}
	}
	want := []string{
		"assign: n = 1", "seq: ", "bop: if n < 2", "op: $1 = n * 2", "assign: n = $1 + 1", "bop: if n < 2",
		"for-true: i = 1", "for-true: ", "for-true: if i <= 1", "print: print(i)", `print: printtext("\n")`,
		"for-end: i = i + 1", "for-end: if i <= 1", "for-end: halt()",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the instructions are %q, want %q", got, want)
	}
}

// What a transition is said to have popped and pushed must turn the stack before it into the stack after it.
func TestStacksChangeAsTheFramesSay(t *testing.T) {
	for seed := range uint64(20) {
		p := randprog.Generate(seed, randprog.Options{})
		timeline := timelineOf(t, p, engine.SMC)
		for at := 1; at < 400 && !timeline.Frame(at-1).Ended; at++ {
			before, after := timeline.Frame(at-1).SMC, timeline.Frame(at).SMC
			for _, pair := range [][2]Stack{{before.Control, after.Control}, {before.Results, after.Results}} {
				old, now := pair[0], pair[1]
				if !old.Deeper && !now.Deeper && !slices.Equal(old.Items[len(now.Popped):], now.Items[now.Pushed:]) {
					t.Fatalf("%s turns %+v into %+v\n%s", timeline.Frame(at).Rule, old, now, p)
				}
			}
		}
	}
}

func TestAFrameIsTheSameHoweverItIsReached(t *testing.T) {
	p := randprog.Program{Text: "proc f(n) { print(n); return n + read() }\nfor i := 1 to 40 do s := s + f(i) * 1", Input: strings.Repeat("2 3 ", 20)}
	for _, semantics := range []engine.Kind{engine.SMC, engine.Small} {
		text := func(f Frame) string {
			encoded, _ := json.Marshal(f)
			return string(encoded)
		}
		var want []string
		forward, jumping := timelineOf(t, p, semantics), timelineOf(t, p, semantics)
		for at := 0; at == 0 || !forward.Frame(at-1).Ended; at++ {
			want = append(want, text(forward.Frame(at)))
		}
		if len(want) < 3*keptFrames {
			t.Fatalf("%d frames are too few to need a replay", len(want))
		}
		for _, at := range rand.New(rand.NewPCG(1, 1)).Perm(len(want))[:12] {
			if got := text(jumping.Frame(at)); got != want[at] {
				t.Fatalf("frame %d is\n%s\nwant\n%s", at, got, want[at])
			}
		}
	}
}

func TestStopsComeBeforeEachCommand(t *testing.T) {
	p := randprog.Program{Text: "proc f(n) {\n  return n\n}\nx := 2;\nwhile x > 1 do {\n  int t;\n  x := f(1)\n};\nprint(x, x)"}
	for _, semantics := range []engine.Kind{engine.SMC, engine.Small} {
		timeline := timelineOf(t, p, semantics)
		var lines []int
		for at := 0; !timeline.Frame(at).Ended; at = timeline.After(at, anyLine) {
			lines = append(lines, timeline.Frame(at).NextLine)
			if back := timeline.Before(timeline.After(at, anyLine), anyLine); back != at {
				t.Errorf("%s: forward and back from %d leads to %d", semantics, at, back)
			}
		}
		if got, want := fmt.Sprint(lines), "[4 5 6 7 2 5 9]"; got != want {
			t.Errorf("%s stops before the lines %s, want %s", semantics, got, want)
		}
	}
}

func TestAFailureEndsTheTimeline(t *testing.T) {
	for _, semantics := range []engine.Kind{engine.SMC, engine.Small} {
		timeline := timelineOf(t, randprog.Program{Text: "x := 1;\ny := x / 0"}, semantics)
		last := timeline.Frame(math.MaxInt)
		if !last.Ended || last.Failure == nil || last.Failure.Kind != diag.DivisionByZero || timeline.program.Source.Line(last.Failure.Pos) != 2 {
			t.Errorf("%s ends with %+v", semantics, last)
		}
		if earlier := timeline.Frame(last.At - 1); earlier.Ended || earlier.Failure != nil {
			t.Errorf("%s fails early: %+v", semantics, earlier)
		}
	}
}

func TestAnEndlessRunIsCut(t *testing.T) {
	timeline := timelineOf(t, randprog.Program{Text: "while true do skip"}, engine.SMC)
	end := timeline.After(0, func(int) bool { return false })
	if extent := timeline.Survey(); extent.State != Cut || extent.Length != end {
		t.Errorf("the extent is %+v, and the end %d", extent, end)
	}
}

func BenchmarkReplay(b *testing.B) {
	timeline := timelineOf(b, randprog.Program{Text: "i := 0; while true do i := i + 1"}, engine.SMC)
	for r := timeline.start(); b.Loop(); {
		r.advance()
	}
}
