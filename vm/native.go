package vm

import (
	"io"
	"sync/atomic"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/internal/source"
	"impvm/vm/internal/jit"
	"impvm/vm/internal/jit/amd64/longs"
)

// A Policy says when the native tier compiles. All but WhenHot are for tests.
type Policy = jit.Policy

const (
	WhenHot = jit.WhenHot      // once the VM has spent long enough in some code
	AtOnce  = jit.AtOnce       // all code as soon as it is reached, for the values found there
	Warily  = jit.Conservative // as AtOnce, but assuming nothing of those values

	BaselineOnly = jit.BaselineOnly // all code as soon as it is reached, by the one-pass compiler alone
	Hasty        = jit.Hasty        // as WhenHot with tiny regions and thresholds, so that a short run mixes all tiers

	// One of these may be added to a policy. A check that fails panics, and so does a refusal to run native code.

	Verified = jit.Verified // each compilation is checked symbolically
	Asserted = jit.Asserted // and its code tests all that the compiler believes of values
)

// CheckNative says why this process cannot run native code, or returns nil.
func CheckNative() error { return jit.Check() }

// RunNative is Run with hot code compiled to machine code, if CheckNative allows. The code is made for this
// run's values, so it belongs to the run and is freed when that ends.
func (p *Program) RunNative(env *runenv.Env, policy Policy) *diag.Error {
	t := newTier(p.start(env), policy)
	defer t.close()
	return t.run()
}

// SampleNative is RunNative, and also tells recorder where the time goes.
func (p *Program) SampleNative(env *runenv.Env, recorder *sample.Recorder) *diag.Error {
	t := newTier(p.start(env), WhenHot)
	defer t.close()
	s := &sampler{machine: t.machine, recorder: recorder, tier: t}
	t.sampleDue = &s.sampleDue
	return s.run()
}

// DisassembleNative writes the x86-64 code of the whole program, without running it.
func (p *Program) DisassembleNative(w io.Writer) error { return p.ListNative(w, source.Excerpt{}) }

// ListNative is DisassembleNative for a part of the program.
func (p *Program) ListNative(w io.Writer, e source.Excerpt) error {
	return jit.Disassemble(w, p.code, true, e)
}

// ListBaseline is ListNative for the code of the baseline compiler.
func (p *Program) ListBaseline(w io.Writer, e source.Excerpt) error {
	return jit.Disassemble(w, p.code, false, e)
}

// A tier is a machine with the native tier in place of its dispatch loop.
type tier struct {
	*machine
	native    *jit.Tier
	sampleDue *atomic.Bool // if a sampler is watching
	failure   *diag.Error  // of an instruction that the native tier had the slow path run
}

func newTier(m *machine, policy Policy) *tier {
	t := &tier{machine: m}
	t.native = jit.New(t, m.program, policy)
	if m.tiering != nil {
		m.tiering.onReplace = t.native.Replace
	}
	return t
}

func (t *tier) close() {
	if t.compiled != nil {
		t.compiled.Close()
	}
	t.native.Close()
	t.env.Compiled.Native = new(t.native.Tally)
	t.saveMemory()
}

// run is the machine's. A rest goes through the machine's own advance, so that it costs nothing.
func (t *tier) run() (err *diag.Error) {
	t.compiled = t.native.Superblocks(longs.Machine{State: &t.State, Arrays: &t.arrayTable, HandleMask: &t.handleMask}, t.forgetSuperblocks)
	for fuel := int64(0); err == nil && !t.halted; {
		switch share := min(t.native.Rest, fuel); {
		case fuel == 0:
			fuel, err = t.poll()
		case share > 0:
			t.native.Rest, fuel = t.native.Rest-share, fuel-share
			err = t.advance(share)
		default:
			left, slow := t.advanceNatively(fuel)
			t.steps += fuel - left
			fuel = left
			if t.failure != nil {
				return t.locate(t.failure)
			}
			if slow {
				fuel, err = t.resume(fuel)
			}
		}
	}
	return err
}

// advanceNatively keeps native steps from the optimizer, which only finds hot what the VM itself has to run.
func (t *tier) advanceNatively(fuel int64) (left int64, slow bool) {
	before := t.native.Tally.Steps
	left, slow = t.native.Advance(fuel)
	if t.step > 0 && !slow && t.failure == nil {
		panic("vm: native code has left an instruction half done")
	}
	if t.tiering != nil {
		t.tiering.nextSample += t.native.Tally.Steps - before
	}
	return left, slow
}

// dispatch keeps the contract of the machine's, for a sampler.
func (t *tier) dispatch(fuel int64) int64 {
	for slow := false; fuel > 0 && !slow; {
		if share := min(t.native.Rest, fuel); share > 0 {
			left := t.machine.dispatch(share)
			fuel, slow = fuel-share+left, left > 0
			t.native.Rest -= share - left + 1
		} else {
			fuel, slow = t.advanceNatively(fuel)
		}
	}
	return fuel
}
