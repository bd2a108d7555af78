package vm

import (
	"slices"
	"sync/atomic"

	"impvm/internal/diag"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// The tier's costs and budgets, in the time that the dispatch loop takes for an instruction.
const (
	entryCost = 24 // of going into native code and coming back
	stepCost  = 5  // of running one instruction in search of a door

	watchedSteps = 400

	mostCredit   = 2000
	mostDebt     = 500
	shortestRest = 2039 // a prime, so that rests do not keep ending at the same place in a loop
	longestRest  = shortestRest << 7
)

// price returns the heat at which a region is compiled. For a small one that is less than compiling takes, as
// little is at stake. For a large one it is several times as much, so that little is lost if the run then ends.
func price(words int64) int64 { return 30_000 + 150*words + min(words, 3000)*words }

// regionWords is about the size of the regions into which a very large procedure is cut.
const regionWords = 1 << 12

// A tier stands in for the dispatch loop, and shares the work between that and native code.
//
// While it rests, the dispatch loop runs undisturbed, and the rest counts as heat of the region where it began.
// Otherwise the tier looks for a door into native code, an instruction at a time. Those steps and each entry
// are debts, which native code pays off by the work it does. When they mount up the tier rests, twice as long
// each time, so code that keeps leaving runs as fast as on the VM.
type tier struct {
	*machine
	policy      Policy
	regionWords int
	tally       struct{ compilations, entries, steps int64 }
	sampleDue   *atomic.Bool // if a sampler is watching

	rest, nextRest int64
	balance        int64

	procs   map[*bytecode.Proc]*procedure
	current *region
	runner  *amd64.Runner // nil until something is hot
	refused bool          // there is no executable memory
	shared  []bool
	epoch   int // the machine's arrayEpoch, for which all code was compiled
	levels  int // the most of any compiled call
}

type procedure struct {
	heat    int64 // until it is cut into regions
	cuts    []int
	regions []region
}

type region struct {
	start, end  int
	heat, price int64
	watch       int // steps for which it is still only watched, to tell constant parameters from others
	*lir.Region     // nil until it is hot
	code        *amd64.Code
}

func newTier(m *machine, policy Policy) *tier {
	t := &tier{machine: m, policy: policy, regionWords: regionWords, nextRest: shortestRest}
	if policy == WhenHot {
		t.rest = shortestRest
	}
	return t
}

func (t *tier) close() {
	if t.runner != nil {
		t.runner.Close()
	}
}

// run is the machine's. A rest goes through the machine's own advance, so that it costs nothing.
func (t *tier) run() (err *diag.Error) {
	for fuel := int64(0); err == nil && !t.halted; {
		switch share := min(t.rest, fuel); {
		case fuel == 0:
			fuel, err = t.poll()
		case share > 0:
			t.rest, fuel, err = t.rest-share, fuel-share, t.advance(share)
		default:
			left, slow := t.seek(fuel)
			t.steps += fuel - left
			if fuel = left; slow {
				t.steps, fuel = t.steps+1, fuel-1
				err = t.finishInstruction()
			}
		}
	}
	return err
}

// dispatch keeps the contract of the machine's, for a sampler.
func (t *tier) dispatch(fuel int64) int64 {
	for slow := false; fuel > 0 && !slow; {
		if t.rest > 0 {
			share := min(t.rest, fuel)
			left := t.machine.dispatch(share)
			fuel, slow = fuel-share+left, left > 0
			t.rest -= share - left + 1
		} else {
			fuel, slow = t.seek(fuel)
		}
	}
	return fuel
}

// seek enters native code if it can, and otherwise takes one step or starts a rest.
func (t *tier) seek(fuel int64) (left int64, slow bool) {
	if t.epoch != t.arrayEpoch {
		t.forgetCode()
	}
	r := t.regionHere()
	switch {
	case t.refused:
		t.rest = longestRest
	case r == nil || r.code == nil && r.heat < r.price:
		t.startRest(r, shortestRest)
	case t.balance < -mostDebt && r.watch == 0 && t.policy == WhenHot:
		t.startRest(r, t.nextRest)
		t.balance, t.nextRest = 0, min(2*t.nextRest, longestRest)
	default:
		if entry, ok := t.entryHere(r); ok {
			return t.enter(r, entry, fuel)
		}
		t.spend(r, stepCost)
		left := t.machine.dispatch(1)
		return fuel - 1 + left, left > 0
	}
	return fuel, false
}

func (t *tier) startRest(r *region, length int64) {
	if t.rest = length; r != nil {
		r.heat += length
	}
}

func (t *tier) spend(r *region, cost int64) {
	t.balance -= cost
	r.heat += cost
}

func (t *tier) earn(steps int64) {
	t.tally.steps += steps
	if t.balance += steps; t.balance >= mostCredit {
		t.balance, t.nextRest = mostCredit, shortestRest
	}
}

// regionHere returns the region at m.pc, or nil if it is too early to cut its procedure up.
func (t *tier) regionHere() *region {
	if r := t.current; r != nil && r.start <= t.pc && t.pc < r.end {
		return r
	}
	proc := t.program.ProcAt(t.pc)
	p := t.procs[proc]
	if p == nil {
		if p = new(procedure); t.procs == nil {
			t.procs = map[*bytecode.Proc]*procedure{}
		}
		t.procs[proc] = p
	}
	if p.regions == nil {
		if p.heat += shortestRest; p.heat < 4*int64(proc.End-proc.Entry) && t.policy == WhenHot {
			return nil
		}
		p.cuts = lir.Divide(t.program, proc, t.regionWords)
		t.clearRegions(p)
	}
	after, _ := slices.BinarySearch(p.cuts, t.pc+1)
	t.current = &p.regions[after-1]
	return t.current
}

func (t *tier) clearRegions(p *procedure) {
	p.regions = make([]region, len(p.cuts)-1)
	for i := range p.regions {
		r := &p.regions[i]
		if r.start, r.end = p.cuts[i], p.cuts[i+1]; t.policy == WhenHot {
			r.price, r.watch = price(int64(r.end-r.start)), watchedSteps
		}
	}
}

// forgetCode drops what was compiled for arrays as they no longer are.
func (t *tier) forgetCode() {
	t.epoch = t.arrayEpoch
	for _, p := range t.procs {
		for i := range p.regions {
			if r := &p.regions[i]; r.code != nil {
				t.runner.Unload(r.code)
				r.code, r.heat = nil, 0
				r.Forget()
			}
		}
	}
}

// entryHere returns the way into native code at m.pc, after compiling if that is due.
func (t *tier) entryHere(r *region) (entry amd64.Entry, ok bool) {
	if r.Region == nil {
		if r.Region = lir.NewRegion(t.program, r.start, r.end); t.policy == Warily {
			r.BeConservative()
		}
	}
	frame := t.slots[t.base:]
	if r.watch > 0 && t.depth > 0 {
		if r.watch--; t.pc == r.start {
			r.Observe(t.pc, frame)
		}
		return entry, false
	}
	if r.watch = 0; !r.IsOSREntry(t.pc) {
		return entry, false
	}
	if entry, ok = r.entry(t.pc, frame); !ok {
		r.Observe(t.pc, frame)
	}
	if r.Learned && r.heat >= r.price {
		t.compile(r)
		entry, ok = r.entry(t.pc, frame)
	}
	return entry, ok && (!r.code.Calls || t.makeRoomForCall())
}

func (r *region) entry(pc int, frame []int64) (amd64.Entry, bool) {
	if r.code == nil {
		return amd64.Entry{}, false
	}
	entry, ok := r.code.Entries[pc]
	return entry, ok && entry.Admits(frame)
}

// compile replaces the code of r. Doing it again costs twice as much heat, so the total stays in proportion.
func (t *tier) compile(r *region) {
	var err error
	t.tally.compilations++
	if t.runner == nil {
		t.shared = lir.SharedGlobals(t.program)
		t.runner, err = amd64.NewRunner(len(t.program.ProcNames))
	}
	if r.code != nil {
		t.runner.Unload(r.code)
		r.price *= 2
	}
	if err == nil {
		r.code, err = t.runner.Load(r.Compile(t.world()))
	}
	if t.refused = err != nil; !t.refused {
		r.heat, t.levels = 0, max(t.levels, r.code.Levels)
		t.balance, t.nextRest = 0, shortestRest
	}
}

func (t *tier) world() lir.World {
	world := lir.World{LongElements: t.longElements, Shared: t.shared, Lengths: make([]int64, t.globalArrays)}
	for handle, array := range t.arrays[:t.globalArrays] {
		if world.Lengths[handle] = int64(array.Len()); array.Words == nil {
			world.Lengths[handle] = lir.UnknownLength
		}
	}
	return world
}
