// Package pipeline takes a checked tree through ir, opt and vm, one piece at a time: all at once, or as a run asks.
package pipeline

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/ir"
	"impvm/opt"
	"impvm/vm"
)

// Options chooses how to compile.
type Options struct {
	Level   int
	Disable []string // some of Switches
	Lazy    bool     // leave a large program for its runs to compile, unless the level is 0
	Sizes   Sizes

	// Observe, if set, sees each function after Lowered, after each pass that runs on it, and as Optimized.
	Observe func(stage string, f *ssa.Func)
}

// The stages that Observe sees for every function.
const (
	Lowered   = "ir"
	Optimized = "opt"
)

// fuse is the switch for superinstructions.
const fuse = "fuse"

// Switches lists what Options.Disable can turn off: the optimizer's passes, and superinstructions.
func Switches() []string { return append(opt.Passes(), fuse) }

// Stats says what Compile did. Where cores shared the work, each stage has its share of the time that passed.
type Stats struct {
	Lower, Optimize, Assemble time.Duration

	Pieces, Weight int  // of the program
	Lazy           bool // nothing but planning was done
	Optimized      runenv.Effort
}

// Compile returns the bytecode of p.
func Compile(p *tree.Program, options Options) (*vm.Program, Stats, *diag.Error) {
	watch, sizes := stopwatch{time.Now()}, options.Sizes.withDefaults()
	plan := ir.NewPlan(p, sizes.Piece, options.Level > 0 && !slices.Contains(options.Disable, "promote"))
	stats := Stats{Lower: watch.lap(), Pieces: len(plan.Program.Pieces), Weight: plan.Program.Weight()}
	isLarge := stats.Weight > sizes.Small
	if isLarge && options.Lazy && options.Level > 0 {
		stats.Lazy = true
		return vm.Lazy(p, plan.Program, newTiering(plan, options, sizes)), stats, nil
	}
	cores := 1
	if isLarge && options.Observe == nil {
		cores = runtime.GOMAXPROCS(0)
	}
	units := compileAll(plan, options, cores, &stats)
	watch.lap()
	program, err := vm.Link(p, plan.Program, units)
	stats.Assemble += watch.lap()
	return program, stats, err
}

// compileAll returns a unit for each piece, and adds to stats. The units do not depend on the number of cores.
func compileAll(plan *ir.Plan, options Options, cores int, stats *Stats) []*vm.Unit {
	units, compilers := make([]*vm.Unit, len(plan.Program.Pieces)), make([]*compiler, cores)
	var taken atomic.Int32
	work := func(core int) {
		compilers[core] = newCompiler(plan, options)
		for piece := taken.Add(1) - 1; int(piece) < len(units); piece = taken.Add(1) - 1 {
			units[piece] = compilers[core].compile(ssa.Request{Entry: ssa.Entry{Piece: piece}, Optimize: true}).Clone()
		}
	}
	var others sync.WaitGroup
	for core := 1; core < cores; core++ {
		others.Go(func() { work(core) })
	}
	work(0)
	others.Wait()
	for _, c := range compilers {
		stats.Lower += c.spent.Lower / time.Duration(cores)
		stats.Optimize += c.spent.Optimize / time.Duration(cores)
		stats.Assemble += c.spent.Assemble / time.Duration(cores)
		stats.Optimized.Pieces += c.spent.Optimized.Pieces
		stats.Optimized.Weight += c.spent.Optimized.Weight
	}
	stats.Optimized.Time = stats.Optimize
	return units
}

// A compiler takes one piece after another through the stages, in the same storage.
type compiler struct {
	lower     func(ssa.Request) *ssa.Func
	optimizer *opt.Optimizer
	assembler *vm.Assembler
	observe   func(stage string, f *ssa.Func)
	spent     Stats
}

func newCompiler(plan *ir.Plan, options Options) *compiler {
	c := &compiler{
		lower:     plan.Lowerer(),
		optimizer: opt.New(opt.Options{Level: options.Level, Disable: options.Disable, After: options.Observe}),
		assembler: vm.NewAssembler(options.Level > 0 && !slices.Contains(options.Disable, fuse)),
		observe:   options.Observe,
	}
	if c.observe == nil {
		c.observe = func(string, *ssa.Func) {}
	}
	return c
}

// compile returns a unit that is valid until the next call.
func (c *compiler) compile(request ssa.Request) *vm.Unit {
	watch := stopwatch{time.Now()}
	f := c.lower(request)
	c.observe(Lowered, f)
	c.spent.Lower += watch.lap()
	if request.Optimize {
		c.optimizer.Optimize(f)
		c.observe(Optimized, f)
		c.spent.Optimize += watch.lap()
	}
	if f.Optimized {
		c.spent.Optimized.Add(f.Program.Pieces[request.Piece].Weight, 0)
	}
	unit := c.assembler.Assemble(f)
	c.spent.Assemble += watch.lap()
	return unit
}

type stopwatch struct{ start time.Time }

func (s *stopwatch) lap() time.Duration {
	previous := s.start
	s.start = time.Now()
	return s.start.Sub(previous)
}
