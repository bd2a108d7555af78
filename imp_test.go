package imp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	imp "impvm"
)

var engines = []imp.Engine{imp.VM, imp.SMC, imp.SmallStep, imp.BigStep, imp.JIT}

func compile(t *testing.T, text string, options imp.Options) *imp.Program {
	t.Helper()
	program, err := imp.Compile(t.Context(), "test.imp", []byte(text), options)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func expectKind(t *testing.T, err error, want imp.Kind) {
	t.Helper()
	if failure, ok := errors.AsType[*imp.Error](err); !ok || failure.Kind != want {
		t.Errorf("got %v, want a %s error", err, want)
	}
}

// The runs share the program's long constant, a long initial value, and the table of lines.
func TestOneProgramOnManyGoroutines(t *testing.T) {
	const text = `proc twice(x) { return x + x }
		int a[2]; read(n); a[0] := 100000000000000000000;
		for i := 1 to n do (a[0] := a[0] + twice(i); seed := seed + 1);
		print(a[0] - seed); x := 1 / (n % 2)`
	seed := imp.BigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(20), nil))
	for _, engine := range engines {
		program := compile(t, text, imp.Options{Engine: engine})
		var runs sync.WaitGroup
		for n := 2000; n < 2016; n++ {
			runs.Go(func() {
				var output strings.Builder
				_, err := program.Run(t.Context(), imp.Config{Memory: map[string]imp.Value{"seed": seed}, Input: strings.NewReader(fmt.Sprint(n)), Output: &output})
				if output.String() != fmt.Sprintln(n*n) || (err != nil) != (n%2 == 0) {
					t.Errorf("%s with %d printed %q, with the error %v", engine, n, output.String(), err)
				}
			})
		}
		runs.Wait()
	}
}

type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func TestCancellation(t *testing.T) {
	for _, engine := range engines {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := compile(t, "print(1); while true do skip", imp.Options{Engine: engine}).Run(ctx, imp.Config{Output: cancelOnWrite(cancel)})
		expectKind(t, err, imp.Interrupted)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v does not wrap the context's error", engine, err)
		}
	}
}

// Under WebAssembly, nothing else runs unless the engine gives way.
func TestDeadlineStopsABusyRun(t *testing.T) {
	for _, engine := range engines {
		for _, text := range []string{
			"while true do skip",
			"x := 3; for i := 1 to 14 do x := x * x; while true do x := (x * x + 1) / x",
			"while true do { int a[1000000]; a[x] := 1 }",
		} {
			program := compile(t, text, imp.Options{Engine: engine})
			ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
			_, err := program.Run(ctx, imp.Config{})
			cancel()
			if !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("%s on %s gave %v", text, engine, err)
			}
		}
	}
}

func TestErrorsNameFieldsAndNotFlags(t *testing.T) {
	for want, c := range map[string]struct {
		text    string
		options imp.Options
		limits  imp.Limits
	}{
		"with Limits.Steps\n":       {text: "while true do skip", limits: imp.Limits{Steps: 9}},
		"with Limits.Memory\n":      {text: "int a[999]", limits: imp.Limits{Memory: 9}},
		"with Limits.CallDepth\n":   {text: "proc f() { f() } f()", limits: imp.Limits{CallDepth: 9}},
		"with Limits.IntegerBits\n": {text: "x := 2; while true do x := x * x", limits: imp.Limits{IntegerBits: 99}},
		"with Limits.InputDigits\n": {text: "read(x)", limits: imp.Limits{InputDigits: 2}},
		"with Options.MaxSource\n":  {text: "skip", options: imp.Options{MaxSource: 2}},
		"with Options.MaxNesting\n": {text: "((((1))))", options: imp.Options{MaxNesting: 2}},
		"with Options.Strict, an":   {text: "if 1 then skip", options: imp.Options{Strict: true}},
		"with Config.Memory\n":      {text: "x := y", options: imp.Options{Strict: true}},
	} {
		program, err := imp.Compile(t.Context(), "test.imp", []byte(c.text), c.options)
		detail := ""
		if err == nil {
			_, err = program.Run(t.Context(), imp.Config{Limits: c.limits, Input: strings.NewReader("1234")})
			for _, warning := range program.Warnings() {
				detail += warning.Detail()
			}
		}
		if failure, ok := errors.AsType[*imp.Error](err); ok {
			detail += failure.Detail() + failure.Error() + failure.Hint
		}
		if !strings.Contains(detail, want) || strings.Contains(detail, "--") {
			t.Errorf("%s gave\n%s", c.text, detail)
		}
	}
}

func TestDeadlineWhileCompiling(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	_, err := imp.Compile(ctx, "late.imp", []byte("skip"), imp.Options{})
	expectKind(t, err, imp.Limit)
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("%v does not wrap the context's error", err)
	}
}

func TestFailedWrite(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	_, err := compile(t, "print(1)", imp.Options{}).Run(t.Context(), imp.Config{Output: closed})
	expectKind(t, err, imp.Output)
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("%v does not wrap the writer's error", err)
	}
}

func TestCompileErrorsAndWarnings(t *testing.T) {
	_, err := imp.Compile(t.Context(), "bad.imp", []byte("x := ;\ny := ;"), imp.Options{})
	expectKind(t, err, imp.Syntax)
	if list, _ := errors.AsType[imp.ErrorList](err); len(list) != 2 || list[1].Line != 2 || !strings.HasPrefix(err.Error(), "bad.imp:1:") {
		t.Errorf("got %v", err)
	}
	if warnings := compile(t, "x := n + m", imp.Options{Inputs: []string{"n"}}).Warnings(); len(warnings) != 1 || warnings[0].Column != 10 {
		t.Errorf("got the warnings %v", warnings)
	}
}

func TestLevels(t *testing.T) {
	steps := map[imp.Level]int64{}
	for _, level := range []imp.Level{0, imp.O0, imp.O2} {
		result, err := compile(t, "for i := 1 to 100 do x := x + 2 * 3", imp.Options{Level: level}).Run(t.Context(), imp.Config{})
		if err != nil {
			t.Fatal(err)
		}
		steps[level] = result.Steps
	}
	if steps[0] != steps[imp.O2] || steps[imp.O2] >= steps[imp.O0] {
		t.Errorf("the steps by level are %v", steps)
	}
}

func TestValues(t *testing.T) {
	program := compile(t, "int a[2]; a[1] := n * n; b := n < 0", imp.Options{})
	result, err := program.Run(t.Context(), imp.Config{Memory: map[string]imp.Value{"n": imp.Int(-1 << 32), "b": imp.Bool(false)}})
	if err != nil {
		t.Fatal(err)
	}
	a, b := result.Memory["a"], result.Memory["b"]
	a.Index(1).BigInt().SetInt64(0)
	if text, _ := json.Marshal(result.Memory); string(text) != `{"a":[0,18446744073709551616],"b":true,"n":-4294967296}` {
		t.Errorf("the memory is %s", text)
	}
	if _, fits := a.Index(1).Int64(); fits || !a.IsArray() || a.Len() != 2 || !b.IsBool() || !b.Bool() || b.Len() != 0 || result.Value != nil {
		t.Errorf("a value misdescribes itself: %v", result)
	}
	for _, config := range []imp.Config{{Memory: map[string]imp.Value{"n": a}}, {Memory: map[string]imp.Value{"a": b}}, {Limits: imp.Limits{Steps: -1}}} {
		if _, err := program.Run(t.Context(), config); err == nil {
			t.Errorf("%v is accepted", config)
		}
	}
}

func unmarshal(t *testing.T, text string) (memory map[string]imp.Value) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &memory); err != nil {
		t.Fatal(err)
	}
	return memory
}

func TestAFinalMemoryCanStartTheNextRun(t *testing.T) {
	const text = `proc local() { int a[1]; return a[0] }
		int a[n]; n := n + 1; odd := not odd;
		for i := 0 to len(a) - 1 do for k := 1 to 3000 do a[i] := a[i] + 1 + local()`
	const start = `{"a":[100000000000000000000,-1,7],"kept":[],"n":2,"odd":false}`
	for _, engine := range engines {
		for _, level := range []imp.Level{imp.O0, imp.O2} {
			program, first := compile(t, text, imp.Options{Engine: engine, Level: level}), unmarshal(t, start)
			memory := first
			for range 2 {
				result, err := program.Run(t.Context(), imp.Config{Memory: memory})
				if err != nil {
					t.Fatal(err)
				}
				memory = result.Memory
			}
			if got, _ := json.Marshal(memory); string(got) != `{"a":[100000000000000006000,5999,3000],"kept":[],"n":4,"odd":false}` {
				t.Errorf("%s ended with %s", engine, got)
			}
			if got, _ := json.Marshal(first); string(got) != start {
				t.Errorf("%s changed the given memory to %s", engine, got)
			}
		}
	}
}

func TestJSONThatIsNoValue(t *testing.T) {
	for _, text := range []string{`1.5`, `1e3`, `"1"`, `{}`, `[true]`, `[[1]]`, `[1, null]`} {
		v := imp.Array(1 << 62)
		if err := json.Unmarshal([]byte(text), &v); err == nil || v.String() != "[4611686018427387904]" {
			t.Errorf("%s gave %v and the error %v", text, v, err)
		}
	}
}

func TestLargeArraysLeaveTheHostsPagesAlone(t *testing.T) {
	advised := func() int {
		mappings, _ := os.ReadFile("/proc/self/smaps")
		return strings.Count(string(mappings), " hg")
	}
	if _, err := compile(t, "int a[2000000]", imp.Options{}).Run(t.Context(), imp.Config{}); err != nil || advised() > 0 {
		t.Errorf("got %v, and advice on %d mappings", err, advised())
	}
}

// On 32 bits these sizes pass the range of an int, or of the bytes that it counts.
func TestHugeArraysAreALimit(t *testing.T) {
	for _, size := range []string{"268435457", "2147483648", "4294967297"} {
		_, err := compile(t, "int a["+size+"]", imp.Options{}).Run(t.Context(), imp.Config{})
		expectKind(t, err, imp.Limit)
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []imp.Options{{Engine: "lua"}, {Level: imp.O2 + 1}, {MaxSource: -1}} {
		if _, err := imp.Compile(t.Context(), "", nil, options); err == nil {
			t.Errorf("%+v is accepted", options)
		}
	}
}
