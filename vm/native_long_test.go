package vm_test

import (
	"runtime"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/internal/testkit/nativetest"
	"impvm/internal/testkit/randprog"
	"impvm/vm"
)

// This loop shares, trades and drops Longs, in slots and in elements.
const churningLongs = `int a[64]; m := 100000000000000000000000000000000000000000000000151; x := m - 2; y := m / 3;
	for k := 1 to 60000 do {
		t := (x * y + a[k % 64]) % m; x := y; y := t; a[k * 7 % 64] := x;
		if a[k % 61] > y then a[k % 61] := a[k % 61] - y else a[k % 59] := a[k % 59] + t;
		if k % 5000 = 0 then { int b[50000]; b[1] := t; y := b[1] + 1 }
	};
	print(x, y, a[5])`

func TestLongLoopsRunNatively(t *testing.T) {
	nativetest.RequireKernels(t)
	r := newTrial(t, 2, churningLongs)
	got, tally := r.native(vm.WhenHot, 0)
	if want := r.observe(r.Code.Run); got != want || tally.Superblocks.Compilations == 0 || tally.Superblocks.Compilations > 200 {
		t.Errorf("got %q with %+v, want %q", got, tally, want)
	}
}

// Package crosscheck compares what these programs do.
func TestRandomLongLoopsAreCompiled(t *testing.T) {
	nativetest.RequireKernels(t)
	compiled := 0
	for seed := range uint64(100) {
		_, tally := newTrial(t, 2, randprog.LongLoops(seed, randprog.Options{}).Text).native(vm.Hasty, 0)
		compiled += min(tally.Superblocks.Compilations, 1)
	}
	if compiled < 70 {
		t.Errorf("only %d of 100 were", compiled)
	}
}

// While the collector marks, the VM does the work of compiled superblocks.
func TestTheCollectorChangesNeitherResultsNorSteps(t *testing.T) {
	nativetest.RequireKernels(t)
	r := newTrial(t, 2, churningLongs)
	run := func() (string, int64) {
		var out strings.Builder
		outcome := r.RunOn(r.ctx, engine.Inputs{Output: &out}, func(env *runenv.Env) *diag.Error { return r.Code.RunNative(env, vm.WhenHot) })
		return out.String(), outcome.Steps
	}
	want, steps := run()
	go func() {
		for t.Context().Err() == nil {
			runtime.GC()
		}
	}()
	for range 5 {
		if got, taken := run(); got != want || taken != steps {
			t.Fatalf("got %q in %d steps, want %q in %d", got, taken, want, steps)
		}
	}
}
