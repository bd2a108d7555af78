package pipeline

import (
	"cmp"
	"sync/atomic"

	"impvm/internal/ssa"
	"impvm/ir"
	"impvm/vm"
)

// Sizes are the thresholds of compiling, which tests shrink. A zero field means its default.
// Weights are in nodes of the syntax tree, of which a line has five to ten.
type Sizes struct {
	Piece    int   // the weight from which a procedure is cut up
	Small    int   // the weight up to which a program is optimized before it runs
	Price    int64 // the steps, for each node of a piece, after which the first ones are optimized
	Interval int64 // the steps between samples
}

func (s Sizes) withDefaults() Sizes {
	return Sizes{cmp.Or(s.Piece, 6000), cmp.Or(s.Small, 12_000), cmp.Or(s.Price, 300), cmp.Or(s.Interval, 8192)}
}

const (
	overhead     = 30  // the cost of optimizing an empty piece, as a weight
	priceStep    = 500 // the optimized weight that adds the first price once more
	highestPrice = 33  // times the first
)

// price returns the steps after which a piece is optimized, given the weight of what has been.
//
// Optimizing a node costs about 400 steps, and mostly saves under a third of the node's own. So it pays only from
// some 1,500 steps on. Little is at stake at first, and the price starts lower. It rises as more turns out to be
// hot, so that a program whose time is spread evenly has to show that it runs for long.
func (s Sizes) price(weight, optimized int) int64 {
	return s.Price * int64(weight+min(overhead, s.Piece)) * int64(min(priceStep+optimized, highestPrice*priceStep)) / priceStep
}

func newTiering(plan *ir.Plan, options Options, sizes Sizes) vm.Tiering {
	cache := &unitCache{units: make([][2]atomic.Pointer[cachedUnit], len(plan.Program.Pieces))}
	return vm.Tiering{
		NewCompiler: func() func(ssa.Request) *vm.Unit { return cache.around(newCompiler(plan, options).compile) },
		Interval:    sizes.Interval,
		Price:       sizes.price,
	}
}

// A unitCache lets the runs of a program share what they compile. A run gets from it only what it would have made
// itself, so its steps do not depend on other runs.
type unitCache struct {
	used  atomic.Bool
	units [][2]atomic.Pointer[cachedUnit] // by piece: plain, then optimized
}

// A cachedUnit notes what the compiler asked of the run.
type cachedUnit struct {
	ssa.Run
	unit    *vm.Unit
	answers map[int32]bool
}

func (c *cachedUnit) IsSet(global int32) bool {
	c.answers[global] = c.Run.IsSet(global)
	return c.answers[global]
}

func (c *cachedUnit) suits(run ssa.Run) bool {
	for global, isSet := range c.answers {
		if run.IsSet(global) != isSet {
			return false
		}
	}
	return true
}

// around returns compile with the cache before it. Most programs run once, so the first run is spared the copying.
func (cache *unitCache) around(compile func(ssa.Request) *vm.Unit) func(ssa.Request) *vm.Unit {
	if isFirst := cache.used.CompareAndSwap(false, true); isFirst {
		return compile
	}
	return func(request ssa.Request) *vm.Unit {
		if request.Loop != 0 {
			return compile(request)
		}
		place := &cache.units[request.Piece][0]
		if request.Optimize {
			place = &cache.units[request.Piece][1]
		}
		cached := place.Load()
		if cached == nil || !cached.suits(request.Run) {
			cached = &cachedUnit{Run: request.Run, answers: map[int32]bool{}}
			request.Run = cached
			cached.unit = compile(request).Clone()
			cached.Run = nil // or it would keep the run's memory alive
			place.Store(cached)
		}
		return cached.unit
	}
}
