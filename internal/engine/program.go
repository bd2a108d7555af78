package engine

import (
	"time"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/engine/pipeline"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/semantics/bigstep"
	"impvm/semantics/smallstep"
	"impvm/semantics/smc"
	"impvm/vm"
)

// MaxLevel is the highest optimization level, and the usual one.
const MaxLevel = 2

// Options say how a program is to run.
type Options struct {
	Engine  Kind
	Level   int       // for engines that compile
	Disable []string  // passes to leave out
	Policy  vm.Policy // for JIT

	// Complete compiles all of a large program at once, as listing or storing its code needs.
	Complete bool
}

// A Program is ready to run on one engine.
type Program struct {
	Outline
	Machine Machine
	Code    *vm.Program // nil unless the engine compiles
	Stages  []Stage     // that made it
	Err     *diag.Error // set if the program is too large for bytecode; every run then ends with it

	request   Request // if Load made it
	compiling pipeline.Stats
}

// A Stage is a part of compiling, and the time it took.
type Stage struct {
	Name string
	Time time.Duration
}

// Compile is frontend.Parse and then Prepare. It returns the first error, and drops warnings.
func Compile(name string, text []byte, reading frontend.Options, options Options) (*Program, *diag.Error) {
	parsed := frontend.Parse(name, text, reading)
	if parsed.Program == nil {
		return nil, parsed.Diagnostics[0]
	}
	program := Prepare(parsed.Program, options)
	return program, program.Err
}

// Prepare makes p ready for an engine, compiling it if the engine needs that.
func Prepare(p *tree.Program, options Options) *Program {
	program := &Program{Outline: OutlineOf(p)}
	if interpret := options.Engine.interpreter(); interpret != nil {
		program.Machine = func(env *runenv.Env) *diag.Error { return interpret(p, env) }
		return program
	}
	code, stats, err := pipeline.Compile(p, pipeline.Options{Level: options.Level, Disable: options.Disable, Lazy: !options.Complete})
	if err != nil {
		program.Err, program.Machine = err, func(*runenv.Env) *diag.Error { return err }
		return program
	}
	program.Code, program.Machine = code, code.Run
	if options.Engine == JIT {
		program.Machine = func(env *runenv.Env) *diag.Error { return code.RunNative(env, options.Policy) }
	}
	program.compiling = stats
	program.Stages = []Stage{{"lower", stats.Lower}, {"optimize", stats.Optimize}, {"assemble", stats.Assemble}}
	return program
}

// interpreter returns nil for the engines that run bytecode.
func (k Kind) interpreter() func(*tree.Program, *runenv.Env) *diag.Error {
	switch k {
	case SMC:
		return smc.Run
	case Small:
		return smallstep.Run
	case Big:
		return bigstep.Run
	}
	return nil
}

// An Outline is what starting a run and reporting its end need to know of a program.
type Outline struct {
	Source     *source.File
	Globals    []Global // in the order of runenv.Env.Memory
	HasOutput  bool
	HasResult  bool // the program is an expression
	ResultType tree.Type

	endless func() []source.Span // tree.Program.Endless, which is seldom needed
}

// A Global is a top-level variable.
type Global struct {
	Name string
	Type tree.Type
}

// OutlineOf returns the outline of p.
func OutlineOf(p *tree.Program) Outline {
	outline := Outline{Source: p.Source, Globals: make([]Global, len(p.Globals)), HasOutput: p.HasOutput}
	for i, v := range p.Globals {
		outline.Globals[i] = Global{v.Name, v.Type}
	}
	if loops := p.Endless; loops != nil {
		outline.endless = func() []source.Span { return loops }
	}
	if p.Result != nil {
		outline.HasResult, outline.ResultType = true, p.Result.Type()
	}
	return outline
}
