package crosscheck

import (
	"fmt"

	"impvm/internal/engine"
	"impvm/internal/pipeline"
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

// Contenders lists every engine but the SMC machine at every level, the native tier compiling all that it meets,
// the VM on a built file, and the VM without the pass that seed picks.
func Contenders(seed uint64) []Contender {
	var all []Contender
	for _, kind := range engine.Kinds() {
		switch {
		case kind.Compiles():
			for level := range engine.MaxLevel + 1 {
				all = append(all, contender(fmt.Sprintf("%s-O%d", kind, level), engine.Options{Engine: kind, Level: level}))
			}
		case kind != engine.SMC:
			all = append(all, contender(string(kind), engine.Options{Engine: kind}))
		}
	}
	for level := range engine.MaxLevel + 1 {
		all = append(all,
			contender(fmt.Sprint("jit-at-once-O", level), engine.Options{Engine: engine.JIT, Level: level, Policy: vm.AtOnce}),
			contender(fmt.Sprint("jit-warily-O", level), engine.Options{Engine: engine.JIT, Level: level, Policy: vm.Warily}))
	}
	return append(all, Contender{"vm-built", throughBuiltFile}, withOnePassOff(seed))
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
