package crosscheck

import (
	"fmt"
	"math/rand/v2"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/vm"
)

// shrunken returns sizes at which a small program is cut up, and compiled and replaced as it runs.
func shrunken(variant uint64) pipeline.Sizes {
	random := rand.New(rand.NewPCG(variant, 1))
	return pipeline.Sizes{Piece: 2 << random.IntN(9), Small: 1, Price: 1 << random.IntN(3), Interval: 1 << random.IntN(8)}
}

// Tiered is the VM as it runs a large program, checking hints.
func Tiered(variant uint64) Contender {
	return inPieces("vm-tiered", variant, true, (*vm.Program).RunCheckingHints)
}

// TieredNative is the same under the native tier.
func TieredNative(variant uint64, policy vm.Policy) Contender {
	return inPieces("jit-tiered", variant, true, func(code *vm.Program, env *runenv.Env) *diag.Error { return code.RunNative(env, policy) })
}

// BuiltInPieces is the VM as it runs the built file of a large program.
func BuiltInPieces(variant uint64) Contender {
	return inPieces("vm-built-in-pieces", variant, false, (*vm.Program).Run)
}

func inPieces(name string, variant uint64, lazy bool, run func(*vm.Program, *runenv.Env) *diag.Error) Contender {
	options := pipeline.Options{Level: engine.MaxLevel, Lazy: lazy, Sizes: shrunken(variant), Observe: verify}
	return Contender{fmt.Sprintf("%s%+v", name, options.Sizes), func(p *tree.Program) *engine.Program {
		code, _, err := pipeline.Compile(p, options)
		if err != nil {
			panic(err)
		}
		if !lazy {
			code = reloaded(code, p)
		}
		return &engine.Program{Outline: engine.OutlineOf(p), Machine: func(env *runenv.Env) *diag.Error { return run(code, env) }}
	}}
}

func reloaded(code *vm.Program, p *tree.Program) *vm.Program {
	code, err := vm.Decode(code.Encode(), p.Source, p.Globals)
	if err != nil {
		panic(err)
	}
	return code
}
