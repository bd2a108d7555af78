package crosscheck

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
	"impvm/internal/testkit/nativetest"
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
	regulars, eager, others := lineUp(seed)
	return slices.Concat(regulars, eager, others)
}

// ContendersInTurn is Contenders at a third of the cost: those at the highest level, and one of the others.
func ContendersInTurn(seed uint64) []Contender {
	// Hashed, since the seed's remainders choose the kind of program.
	random := rand.New(rand.NewPCG(seed, 0))
	regulars, eager, others := lineUp(random.Uint64())
	return append(slices.Concat(regulars, eager), others[random.IntN(len(others))])
}

// FewContenders is Contenders at a tenth of the cost, for very many programs: those that compile little, and for one
// program in four another.
func FewContenders(seed uint64) []Contender {
	random := rand.New(rand.NewPCG(seed, 0))
	regulars, eager, others := lineUp(random.Uint64())
	if random.IntN(4) > 0 {
		return regulars
	}
	turns := append(eager, others[random.IntN(len(others))])
	return append(regulars, turns[random.IntN(len(turns))])
}

// lineUp groups the contenders. The regular and the eager ones are at the highest level, and the eager ones compile
// much as they run.
func lineUp(variant uint64) (regulars, eager, others []Contender) {
	var c compilations
	const top = engine.MaxLevel
	regulars = []Contender{
		c.bytecode("vm-checking-hints", top, (*vm.Program).RunCheckingHints),
		c.bytecode("vm", top, (*vm.Program).Run),
	}
	eager = []Contender{Tiered(variant)}
	others = []Contender{
		contender("small", engine.Options{Engine: engine.Small}),
		contender("big", engine.Options{Engine: engine.Big}),
		c.bytecode("vm", 0, (*vm.Program).Run),
		c.bytecode("vm", 1, (*vm.Program).Run),
		{"vm-built", c.throughBuiltFile},
		BuiltInPieces(variant),
		withOnePassOff(variant),
	}
	if vm.CheckNative() == nil || nativetest.Expected() {
		// Assertions change the code, so they take turns with the symbolic checks alone, which leave it as users get it.
		checks := [...]vm.Policy{vm.Verified, vm.Asserted}[variant/6%2]
		regulars = append(regulars, c.native("jit", top, vm.WhenHot|checks), c.native("jit-hasty", top, vm.Hasty|checks))
		eager = append(eager, c.native("jit-baseline", top, vm.BaselineOnly|checks), c.native("jit-at-once", top, vm.AtOnce|checks))
		checks ^= vm.Verified | vm.Asserted
		others = append(others, c.native("jit-at-once", int(variant%top), vm.AtOnce|checks),
			c.native("jit-conservative", int(variant%(top+1)), vm.Warily|checks),
			c.native("jit-baseline", int(variant%top), vm.BaselineOnly|checks), c.native("jit-hasty", int(variant%top), vm.Hasty|checks),
			TieredNative(variant, vm.Hasty|checks), TieredNative(variant, vm.AtOnce|checks))
	}
	return regulars, eager, others
}

func contender(name string, options engine.Options) Contender {
	return Contender{name, func(p *tree.Program) *engine.Program { return engine.Prepare(p, options) }}
}

// compilations lets the contenders share the bytecode of the latest program, which costs more to make than to run.
type compilations struct {
	source  *tree.Program
	byLevel [engine.MaxLevel + 1]*engine.Program
}

func (c *compilations) get(p *tree.Program, level int) *engine.Program {
	if c.source != p {
		*c = compilations{source: p}
	}
	if c.byLevel[level] == nil {
		c.byLevel[level] = engine.Prepare(p, engine.Options{Engine: engine.VM, Level: level, Complete: true})
	}
	return c.byLevel[level]
}

func (c *compilations) bytecode(name string, level int, run func(*vm.Program, *runenv.Env) *diag.Error) Contender {
	return Contender{fmt.Sprint(name, "-O", level), func(p *tree.Program) *engine.Program {
		program := c.get(p, level)
		return &engine.Program{Outline: program.Outline, Machine: func(env *runenv.Env) *diag.Error { return run(program.Code, env) }}
	}}
}

func (c *compilations) native(name string, level int, policy vm.Policy) Contender {
	if policy&vm.Asserted != 0 {
		name += "-asserted"
	}
	return c.bytecode(name, level, func(code *vm.Program, env *runenv.Env) *diag.Error { return code.RunNative(env, policy) })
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
		return &engine.Program{Outline: engine.OutlineOf(p), Machine: code.RunCheckingHints}
	}}
}

func verify(stage string, f *ssa.Func) {
	if err := ir.Verify(f); err != nil {
		panic(fmt.Sprintf("after %s: %v", stage, err))
	}
}

// throughBuiltFile holds the loader's verifier to accepting all that the assembler writes.
func (c *compilations) throughBuiltFile(p *tree.Program) *engine.Program {
	program := c.get(p, engine.MaxLevel)
	code := reloaded(program.Code, p)
	return &engine.Program{Outline: program.Outline, Machine: code.Run}
}
