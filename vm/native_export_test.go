package vm

import (
	"impvm/internal/diag"
	"impvm/internal/runenv"
)

// A NativeTally says what the native tier did in one run.
type NativeTally struct{ Compilations, Entries, Steps int64 }

// RunNativeTallied is RunNative with regions of the given size, or the usual one for 0.
func (p *Program) RunNativeTallied(env *runenv.Env, policy Policy, words int) (NativeTally, *diag.Error) {
	m := newMachine(p.code, env)
	defer m.saveMemory()
	t := newTier(m, policy)
	defer t.close()
	if words != 0 {
		t.regionWords = words
	}
	err := t.run()
	return NativeTally{t.tally.compilations, t.tally.entries, t.tally.steps}, err
}
