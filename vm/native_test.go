package vm_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"strings"
	"sync"
	"testing"
	"time"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/internal/testkit/nativetest"
	"impvm/vm"
)

// A trial is one program, to be run on the VM and natively.
type trial struct {
	*engine.Program
	ctx    context.Context
	limits runenv.Limits
}

func newTrial(t *testing.T, level int, text string) trial {
	t.Helper()
	nativetest.Require(t, vm.CheckNative())
	program, err := engine.Compile("test.imp", []byte(text), frontend.Options{}, engine.Options{Engine: engine.VM, Level: level})
	if err != nil {
		t.Fatal(err)
	}
	return trial{Program: program, ctx: t.Context()}
}

// observe returns the output, and the error with its position and its calls.
func (r trial) observe(machine engine.Machine) string {
	var out strings.Builder
	if err := r.RunOn(r.ctx, engine.Inputs{Output: &out, Limits: r.limits}, machine).Err; err != nil {
		fmt.Fprintf(&out, "%v at line %d, %v", err, r.Source.Line(err.Pos), err.Calls)
	}
	return out.String()
}

func (r trial) native(policy vm.Policy, regionWords int) (seen string, tally vm.NativeTally) {
	seen = r.observe(func(env *runenv.Env) (err *diag.Error) {
		tally, err = r.Code.RunNativeTallied(env, policy|vm.Verified, regionWords)
		return err
	})
	return seen, tally
}

// Each of these stays in native code once that has learnt its ways.
var steadyPrograms = map[string]string{
	"signs turn up late": `t := 0;
		for k := 1 to 300000 do { y := 150000 - k; t := t + y / 4 + y % 8 + y / 10 + y % 7 + 1000 / (k % 5 * 2 - 5) }; print(t)`,
	"operands outgrow 32 bits": `t := 0; for k := 1 to 300000 do t := t + k * k % (k + 7); print(t)`,
	"products outgrow 64 bits": `x := 1; m := 2305843009213693951;
		for k := 1 to 300000 do x := (x * (k / 100000 * 99999999999 + 1) + k) % m; print(x)`,
	"a long integer passes by": `big := 99999999999999999999999; t := 0;
		for k := 1 to 300000 do t := t + k % 3; print(t, big % 1000)`,
	"an array holds a long integer": `int a[100]; a[99] := 99999999999999999999999;
		for k := 1 to 300000 do a[k % 50] := a[k % 49] % 1000 + k; print(a[7], a[99])`,
	"an arm that is not taken would overflow": `x := 2305843009213693951; t := 0;
		for k := 1 to 300000 do { if k % 2 = 2 - k / 400000 then y := x * x else y := k; t := t + y }; print(t)`,
	"a constant argument changes": `proc f(n, step) { if n <= 0 then return 0; return f(n - step, step) + f(n - 2 * step, step) + 1 }
		t := 0; for k := 1 to 60 do t := t + f(20 * (k / 20 + 1), k / 20 + 1); print(t)`,
	"more arguments than registers": `proc f(n, a, b, c, d, e, g, h, i, j, k) {
			if n = 0 then return a + 2*b + 3*c + 4*d + 5*e + 6*g + 7*h + 8*i + 9*j + 10*k;
			return f(n - 1, b, c, d, e, g, h, i, j, k, a) + f(n - 1, k, j, i, h, g, e, d, c, b, a) }
		print(f(17, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10))`,
	"procedures call each other and share a variable": `proc even(n) { calls := calls + 1; if n = 0 then return 1; return odd(n - 1) }
		proc odd(n) { if n = 0 then return 0; return even(n - 1) }
		t := 0; for k := 1 to 20000 do t := t + even(k % 50) + calls % 2; print(t, calls)`,
	"deep recursion": `proc sum(n) { if n = 0 then return 0; return n + sum(n - 1) }
		t := 0; for k := 1 to 90 do t := t + sum(60000); print(t)`,
	"local arrays": `proc f(n) { int a[n % 5 + 1], b[3]; if n = 0 then return 1;
			a[n % 5] := a[0] + n; b[1] := b[1] + f(n - 1); return a[n % 5] + b[1] + len(a) }
		t := 0; for k := 1 to 20000 do t := t + f(k % 20); print(t)`,
}

func TestSteadyProgramsSettleInNativeCode(t *testing.T) {
	for name, text := range steadyPrograms {
		for _, level := range []int{0, 2} {
			r := newTrial(t, level, text)
			want := r.observe(r.Code.Run)
			got, tally := r.native(vm.WhenHot, 0)
			if got != want || level == 2 && (tally.Steps < 100*tally.Entries || tally.Steps < 200_000) {
				t.Errorf("%s at -O%d: got %q with %+v, want %q", name, level, got, tally, want)
			}
		}
	}
}

func TestShortAndColdProgramsAreNotCompiled(t *testing.T) {
	for _, text := range []string{
		"t := 0; for k := 1 to 1000 do t := t + k; print(t)",
		"for k := 1 to 20 do {\n" + strings.Repeat("x := x + y % 7; if x > k then y := y + x % 3;\n", 5000) + "}; print(x)",
	} {
		if _, tally := newTrial(t, 2, text).native(vm.WhenHot, 0); tally.Baseline.Compilations != 0 {
			t.Errorf("%.50s: %+v", text, tally)
		}
	}
}

func TestCodeThatKeepsLeavingIsSeldomEntered(t *testing.T) {
	const rounds = 400_000
	for _, body := range []string{"putc(65)", "x := x + k"} {
		r := newTrial(t, 2, fmt.Sprintf("x := 99999999999999999999999; for k := 1 to %d do %s; print(x)", rounds, body))
		got, tally := r.native(vm.WhenHot, 0)
		if got != r.observe(r.Code.Run) || tally.Entries > rounds/200 || tally.Baseline.Compilations+tally.Optimizing.Compilations > 5 {
			t.Errorf("%s: %+v", body, tally)
		}
	}
}

// The VM's frames return through Go one by one. If that counted against native code, the VM would push more of them.
func TestDeepRecursionGetsOffTheVM(t *testing.T) {
	r := newTrial(t, 2, `proc ack(m, k) { if m = 0 then return k + 1; if k = 0 then return ack(m - 1, 1); return ack(m - 1, ack(m, k - 1)) }
		print(ack(3, 9))`)
	_, all := r.native(vm.AtOnce, 0)
	if got, tally := r.native(vm.WhenHot, 0); got != "4093\n" || tally.Steps < all.Steps*9/10 {
		t.Errorf("got %q with %d of %d steps in native code", got, tally.Steps, all.Steps)
	}
}

func TestRegionsOfAnySizeAgree(t *testing.T) {
	for name, text := range steadyPrograms {
		r := newTrial(t, 2, strings.NewReplacer("00000", "00", "0000", "0", "f(17", "f(7", "to 60", "to 3").Replace(text))
		want := r.observe(r.Code.Run)
		for _, words := range []int{4, 11, 30} {
			for _, policy := range []vm.Policy{vm.AtOnce, vm.BaselineOnly, vm.Hasty} {
				if got, _ := r.native(policy, words); got != want {
					t.Errorf("%s in regions of %d words, policy %d: got %q, want %q", name, words, policy, got, want)
				}
			}
		}
	}
}

func TestErrorsInNativeCallsKeepTheirChain(t *testing.T) {
	for _, text := range []string{
		"proc f(n) { if n = 0 then return 1 / n; return g(n - 1) + 1 }\nproc g(n) { return f(n) + f(n) }\nprint(f(5000))",
		"int a[10];\nproc f(n, b[]) { if n > 70000 then return b[n]; return f(n + 1, b) + 1 }\nprint(f(0, a))",
		"proc f(n) { return f(n + 1) + 1 }\nprint(f(0))",
		"proc f(n) { putc(n); return f(n - 1) + f(n) }\nprint(f(120))",
	} {
		for _, depth := range []int{1, 2, 3, 100, 1001, 100_000} {
			r := newTrial(t, 2, text)
			r.limits.CallDepth = depth
			want := r.observe(r.Code.Run)
			for _, policy := range []vm.Policy{vm.WhenHot, vm.AtOnce, vm.BaselineOnly, vm.Hasty} {
				if got, _ := r.native(policy, 0); got != want {
					t.Errorf("%s\nto a depth of %d gives %q, want %q", text, depth, got, want)
				}
			}
		}
	}
}

var endlessPrograms = []string{
	"while true do skip",
	"x := 0; while x >= 0 do x := (x + 1) % 1000",
	"proc f(n) { if n = 0 then return 1; return f(n - 1) + f(n - 1) - 1 }\nprint(f(100))",
}

func TestNativeCodeStopsAtTheStepLimit(t *testing.T) {
	for _, text := range endlessPrograms {
		r := newTrial(t, 2, text)
		for _, limit := range []int64{1, 7, 1_000_003} {
			for _, policy := range []vm.Policy{vm.AtOnce, vm.BaselineOnly, vm.Hasty} {
				for _, words := range []int{0, 2} { // in which every cycle passes through links
					outcome := r.RunOn(r.ctx, engine.Inputs{Limits: runenv.Limits{Steps: limit}}, func(env *runenv.Env) *diag.Error {
						_, err := r.Code.RunNativeTallied(env, policy|vm.Verified, words)
						return err
					})
					if outcome.Err == nil || !strings.Contains(outcome.Err.Error(), "step limit") || outcome.Steps < limit || outcome.Steps > limit+1 {
						t.Errorf("%s, policy %d: %v after %d steps of %d", text, policy, outcome.Err, outcome.Steps, limit)
					}
				}
			}
		}
	}
}

// With one processor the timer's goroutine runs only if native code gives way. Otherwise this never ends.
func TestCancellationNeedsNoSecondProcessor(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, text := range endlessPrograms {
		r := newTrial(t, 2, text)
		ctx, cancel := context.WithCancel(r.ctx)
		r.ctx = ctx
		seen := r.observe(func(env *runenv.Env) *diag.Error {
			time.AfterFunc(20*time.Millisecond, cancel)
			return r.Code.RunNative(env, vm.AtOnce|vm.Verified)
		})
		if !strings.Contains(seen, "interrupted") {
			t.Errorf("%s: %s", text, seen)
		}
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestAFailedWriteStopsNativeCode(t *testing.T) {
	r := newTrial(t, 2, "print(1); while true do skip")
	outcome := r.RunOn(r.ctx, engine.Inputs{Output: failingWriter{}}, func(env *runenv.Env) *diag.Error {
		return r.Code.RunNative(env, vm.AtOnce|vm.Verified)
	})
	if outcome.Err == nil || outcome.Err.Kind != diag.Output {
		t.Errorf("got %v", outcome.Err)
	}
}

// executableBytes returns the size of the executable mappings that belong to no file.
func executableBytes(t *testing.T) (total uint64) {
	maps, err := os.ReadFile("/proc/self/maps")
	nativetest.Require(t, err)
	for line := range strings.Lines(string(maps)) {
		var start, end uint64
		if fields := strings.Fields(line); len(fields) == 5 && strings.Contains(fields[1], "x") {
			fmt.Sscanf(line, "%x-%x", &start, &end)
		}
		total += end - start
	}
	return total
}

func TestGoroutinesShareAProgramUnderTheCollectorAndTheProfiler(t *testing.T) {
	r := newTrial(t, 2, `proc f(n, a[]) { int b[4]; if n < 2 then return a[n]; b[n % 4] := f(n - 1, a); return b[n % 4] + f(n - 2, a) }
		int a[2]; a[1] := 1; t := 0;
		for k := 1 to 12 do { int garbage[70000 + k]; t := t + f(22, a) + len(garbage) }; print(t)`)
	want, before := r.observe(r.Code.Run), executableBytes(t)
	if pprof.StartCPUProfile(io.Discard) == nil {
		defer pprof.StopCPUProfile()
	}
	ctx, stop := context.WithCancel(t.Context())
	var runs, collector sync.WaitGroup
	collector.Go(func() {
		for ctx.Err() == nil {
			runtime.GC()
		}
	})
	for range 16 {
		runs.Go(func() {
			for range 4 {
				if got, tally := r.native(vm.WhenHot, 0); got != want || tally.Steps == 0 {
					t.Errorf("got %q with %+v, want %q", got, tally, want)
				}
			}
		})
	}
	runs.Wait()
	stop()
	collector.Wait()
	if after := executableBytes(t); after != before {
		t.Errorf("executable memory went from %d to %d bytes", before, after)
	}
}
