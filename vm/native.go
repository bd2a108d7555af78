package vm

import (
	"bufio"
	"fmt"
	"io"
	"sync"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// A Policy says when the native tier compiles. All but WhenHot are for tests.
type Policy uint8

const (
	WhenHot Policy = iota // once the VM has spent long enough in some code
	AtOnce                // all code as soon as it is reached, for the values found there
	Warily                // as AtOnce, but assuming nothing of those values
)

// CheckNative says why this process cannot run native code, or returns nil.
func CheckNative() error {
	nativeCheck.Do(func() {
		var runner *amd64.Runner
		if runner, nativeCheck.err = amd64.NewRunner(0); nativeCheck.err == nil {
			runner.Close()
		}
	})
	return nativeCheck.err
}

var nativeCheck struct {
	sync.Once
	err error
}

// RunNative is Run with hot code compiled to machine code, if CheckNative allows. The code is made for this
// run's values, so it belongs to the run and is freed when that ends.
func (p *Program) RunNative(env *runenv.Env, policy Policy) *diag.Error {
	m := newMachine(p.code, env)
	defer m.saveMemory()
	t := newTier(m, policy)
	defer t.close()
	return t.run()
}

// SampleNative is RunNative, and also tells recorder where the time goes.
func (p *Program) SampleNative(env *runenv.Env, recorder *sample.Recorder) *diag.Error {
	m := newMachine(p.code, env)
	defer m.saveMemory()
	t := newTier(m, WhenHot)
	defer t.close()
	s := &sampler{machine: m, recorder: recorder, tier: t}
	t.sampleDue = &s.due
	return s.run()
}

// DisassembleNative writes the x86-64 code of the whole program. It runs nothing, so it shows each region as
// it is first compiled, but without what a run would know of its variables and of the lengths of its arrays.
func (p *Program) DisassembleNative(w io.Writer) error {
	out := bufio.NewWriter(w)
	world := lir.World{Shared: lir.SharedGlobals(p.code)}
	for i := range p.code.Procs {
		cuts := lir.Divide(p.code, &p.code.Procs[i], regionWords)
		for j, start := range cuts[:len(cuts)-1] {
			fmt.Fprintf(out, "%s: bytecode %d to %d\n", p.code.Heading(p.code.Procs[i]), start, cuts[j+1])
			region := lir.NewRegion(p.code, start, cuts[j+1])
			region.ExpectAnything()
			amd64.List(out, p.code, region.Compile(world))
		}
	}
	return out.Flush()
}
