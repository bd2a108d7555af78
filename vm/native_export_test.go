package vm

import (
	"impvm/internal/diag"
	"impvm/internal/runenv"
)

// A NativeTally says what the native tier did in one run.
type NativeTally = runenv.Native

// RunNativeTallied is RunNative with regions of the given size, or the usual one for 0.
func (p *Program) RunNativeTallied(env *runenv.Env, policy Policy, words int) (NativeTally, *diag.Error) {
	t := newTier(p.start(env), policy)
	defer t.close()
	if words != 0 {
		t.native.SetRegionWords(words)
	}
	err := t.run()
	return t.native.Tally, err
}
