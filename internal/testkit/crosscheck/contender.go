package crosscheck

import (
	"fmt"

	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/ir"
	"impvm/vm"
)

// A Contender is one way to run a program.
type Contender struct {
	Name    string
	Prepare func(*tree.Program) *engine.Program
}

// Contenders lists the engines to hold to the SMC machine. The seed picks among the variants that are too many
// to try on every program.
func Contenders(seed uint64) []Contender {
	all := []Contender{
		contender("small", engine.Options{Engine: engine.Small}),
		contender("big", engine.Options{Engine: engine.Big}),
	}
	for level := range engine.MaxLevel + 1 {
		all = append(all, contender(fmt.Sprint("vm-O", level), engine.Options{Engine: engine.VM, Level: level}))
	}
	return append(all, Contender{"vm-built", throughBuiltFile}, withOnePassOff(seed),
		native("jit", vm.WhenHot, engine.MaxLevel),
		native("jit-at-once", vm.AtOnce, engine.MaxLevel),
		native("jit-at-once", vm.AtOnce, int(seed%engine.MaxLevel)),
		native("jit-conservative", vm.Warily, int(seed%(engine.MaxLevel+1))))
}

func native(name string, policy vm.Policy, level int) Contender {
	return contender(fmt.Sprint(name, "-O", level), engine.Options{Engine: engine.JIT, Level: level, Policy: policy})
}

func contender(name string, options engine.Options) Contender {
	return Contender{name, func(p *tree.Program) *engine.Program { return engine.Prepare(p, options) }}
}

// withOnePassOff shows the other passes code that they seldom meet, and verifies the IR after each.
func withOnePassOff(seed uint64) Contender {
	switches := pipeline.Switches()
	off := switches[seed%uint64(len(switches))]
	options := pipeline.Options{Level: engine.MaxLevel, Disable: []string{off}, Observe: verify}
	return Contender{"vm-without-" + off, func(p *tree.Program) *engine.Program {
		code, _, err := pipeline.Compile(p, options)
		if err != nil {
			panic(err)
		}
		return &engine.Program{Outline: engine.OutlineOf(p), Machine: code.Run}
	}}
}

func verify(stage string, f *ssa.Func) {
	if err := ir.Verify(f); err != nil {
		panic(fmt.Sprintf("after %s: %v", stage, err))
	}
}

// throughBuiltFile holds the loader's verifier to accepting all that the assembler writes.
func throughBuiltFile(p *tree.Program) *engine.Program {
	program := engine.Prepare(p, engine.Options{Engine: engine.VM, Level: engine.MaxLevel})
	code, err := vm.Decode(program.Code.Encode(), p.Source, p.Globals)
	if err != nil {
		panic(err)
	}
	return &engine.Program{Outline: program.Outline, Machine: code.Run}
}
