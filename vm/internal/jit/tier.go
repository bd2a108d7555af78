package jit

import (
	"slices"

	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// The tier's costs and budgets, in the time that the dispatch loop takes for an instruction.
const (
	entryCost = 24 // of going into native code and coming back
	stepCost  = 5  // of running one instruction in search of an OSR entry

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

// A Tier shares the work of one run between the dispatch loop and native code.
//
// While it rests, the dispatch loop runs undisturbed, and the rest counts as heat of the region where it began.
// Otherwise the tier looks for an OSR entry into native code, an instruction at a time. Those steps and each entry
// are debts, which native code pays off by the work it does. When they mount up the tier rests, twice as long
// each time, so code that keeps leaving runs as fast as on the VM.
type Tier struct {
	Rest        int64 // the instructions that the VM should run before it calls Seek again
	RegionWords int
	Tally       Tally

	machine           Machine
	program           *bytecode.Program
	policy            Policy
	checks            lir.Checks
	nextRest, balance int64

	procs   map[*bytecode.Proc]*procedure
	current *region
	runner  *amd64.Runner // nil until something is hot
	refused bool          // there is no executable memory
	shared  []bool
	epoch   int // the machine's, for which all code was compiled
	levels  int // the most of any compiled call
}

// A Tally says what a Tier has done.
type Tally struct{ Compilations, Entries, Steps int64 }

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

// New returns the Tier for a machine that is about to run program.
func New(machine Machine, program *bytecode.Program, policy Policy) *Tier {
	t := &Tier{machine: machine, program: program, procs: map[*bytecode.Proc]*procedure{}, RegionWords: regionWords, nextRest: shortestRest}
	t.policy, t.checks = policy.split()
	if t.policy == WhenHot {
		t.Rest = shortestRest
	}
	return t
}

// Close frees all code.
func (t *Tier) Close() {
	if t.runner != nil {
		t.runner.Close()
	}
}

// Seek enters native code if it can, and otherwise takes one step or starts a rest. It returns the fuel that is
// left, and whether the slow path must finish an instruction.
func (t *Tier) Seek(fuel int64) (left int64, slow bool) {
	if t.epoch != t.machine.Epoch() {
		t.forgetCode()
	}
	r := t.regionHere()
	switch {
	case t.refused:
		t.Rest = longestRest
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
		if t.machine.Step() {
			return fuel, true
		}
		fuel--
	}
	return fuel, false
}

func (t *Tier) startRest(r *region, length int64) {
	t.Rest = length
	if r != nil {
		r.heat += length
	}
}

func (t *Tier) spend(r *region, cost int64) {
	t.balance -= cost
	r.heat += cost
}

func (t *Tier) earn(steps int64) {
	t.Tally.Steps += steps
	t.balance += steps
	if t.balance >= mostCredit {
		t.balance, t.nextRest = mostCredit, shortestRest
	}
}

// regionHere returns the region at the machine's address, or nil if it is too early to cut its procedure up.
func (t *Tier) regionHere() *region {
	pc := t.machine.PC()
	if r := t.current; r != nil && r.start <= pc && pc < r.end {
		return r
	}
	proc := t.program.ProcAt(pc)
	p := t.procs[proc]
	if p == nil {
		p = new(procedure)
		t.procs[proc] = p
	}
	if p.regions == nil {
		p.heat += shortestRest
		if p.heat < 4*int64(proc.End-proc.Entry) && t.policy == WhenHot {
			return nil
		}
		p.cuts = lir.Divide(t.program, proc, t.RegionWords)
		t.clearRegions(p)
	}
	after, _ := slices.BinarySearch(p.cuts, pc+1)
	t.current = &p.regions[after-1]
	return t.current
}

func (t *Tier) clearRegions(p *procedure) {
	p.regions = make([]region, len(p.cuts)-1)
	for i := range p.regions {
		r := &p.regions[i]
		r.start, r.end = p.cuts[i], p.cuts[i+1]
		if t.policy == WhenHot {
			r.price, r.watch = price(int64(r.end-r.start)), watchedSteps
		}
	}
}

// forgetCode drops what was compiled for arrays as they no longer are.
func (t *Tier) forgetCode() {
	t.epoch = t.machine.Epoch()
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

// entryHere returns the way into native code at the machine's address, after compiling if that is due.
func (t *Tier) entryHere(r *region) (entry amd64.Entry, ok bool) {
	if r.Region == nil {
		r.Region = lir.NewRegion(t.program, r.start, r.end)
		if t.policy == Conservative {
			r.BeConservative()
		}
	}
	pc, frame := t.machine.PC(), t.machine.Frame()
	if r.watch > 0 && t.machine.Depth() > 0 {
		r.watch--
		if pc == r.start {
			r.Observe(pc, frame)
		}
		return entry, false
	}
	r.watch = 0
	if !r.IsOSREntry(pc) {
		return entry, false
	}
	entry, ok = r.entry(pc, frame)
	if !ok {
		r.Observe(pc, frame)
	}
	if r.Learned && r.heat >= r.price {
		t.compile(r)
		entry, ok = r.entry(pc, frame)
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
func (t *Tier) compile(r *region) {
	var err error
	t.Tally.Compilations++
	if t.runner == nil {
		t.shared = lir.SharedGlobals(t.program)
		t.runner, err = amd64.NewRunner(len(t.program.ProcNames))
	}
	if r.code != nil {
		t.runner.Unload(r.code)
		r.price *= 2
	}
	if err == nil {
		world := t.machine.World()
		world.Shared, world.Checks = t.shared, t.checks
		r.code, err = t.runner.Load(r.Compile(world))
	}
	t.refused = err != nil
	if t.refused && t.checks != lir.Unchecked {
		panic(err)
	}
	if !t.refused {
		r.heat, t.levels = 0, max(t.levels, r.code.Levels)
		t.balance, t.nextRest = 0, shortestRest
	}
}
