package jit

import (
	"impvm/internal/runenv"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/baseline"
	"impvm/vm/internal/jit/lir"
)

// The tier's costs and budgets, in the time that the dispatch loop takes for an instruction.
const (
	entryCost      = 24 // of going into native code and coming back
	delegationCost = 8  // of having the VM run one instruction for native code
	stepCost       = 5  // of running one instruction in search of an OSR entry

	mostCredit    = 2000
	mostDebt      = 500
	restDoublings = 7
)

// A Tier shares the work of one run between the dispatch loop and native code.
//
// While it rests, the dispatch loop runs undisturbed, and the rest counts as heat of the code where it began.
// Otherwise the tier looks for an OSR entry into native code, an instruction at a time. Those steps and each entry
// are debts, which native code pays off by the work it does. When they mount up the tier rests, twice as long
// each time, so code that keeps leaving runs as fast as on the VM.
type Tier struct {
	Rest  int64 // the instructions that the VM should run before it calls Advance again
	Tally runenv.Native

	machine Machine
	program *bytecode.Program
	policy  Policy
	thresholds
	sampler
	nextRest, balance int64
	owedRest          int64 // what is left of a long rest, which is taken in short ones so that each counts as heat
	hasReturned       bool  // the last thing done was a native return to a frame of the VM's

	procs   []procedure // as in the program
	chunks  []*chunk
	current *region
	counts  []baseline.Count // by address, in the bursts that were profiled

	runner   *amd64.Runner // nil until something is warm
	compiler baseline.Compiler
	refused  bool // there is no executable memory
	levels   int  // the most of any compiled call, or 0

	world       lir.World         // that all code relies on
	epoch       int               // the machine's, when that was looked at
	refuted     amd64.Speculation // in all chunks
	refutations [1 << amd64.Speculations]int
}

// New returns the Tier for a machine that is about to run program.
func New(machine Machine, program *bytecode.Program, policy Policy) *Tier {
	t := &Tier{machine: machine, program: program}
	t.policy, t.world.Checks = policy.split()
	t.thresholds = t.policy.thresholds()
	t.Rest, t.nextRest = t.shortestRest, t.shortestRest
	return t
}

// SetRegionWords changes the size of regions and chunks, before the run starts.
func (t *Tier) SetRegionWords(words int) { t.regionWords = words }

// Close frees all code.
func (t *Tier) Close() {
	if t.runner != nil {
		t.runner.Close()
	}
}

// Advance enters native code if it can, and otherwise takes one step or starts a rest. It returns the fuel that is
// left, and whether the slow path must finish an instruction.
func (t *Tier) Advance(fuel int64) (left int64, slow bool) {
	if t.refused {
		t.Rest = fuel
		return fuel, false
	}
	if t.runner != nil && t.epoch != t.machine.Epoch() {
		t.lookAtWorld()
	}
	r := t.regionHere()
	switch {
	case r != nil && t.isHot(r):
		t.promote(r)
	case bytecode.Op(t.program.Code[t.machine.PC()]) == bytecode.Enter:
		return fuel, true
	case r != nil && r.isObsolete: // the VM finds its own way from there to newer code
		t.Rest = max(t.shortestRest/8, 1)
	case r != nil && t.isCold(r) && !r.isPromoted() && 5*r.chunk.heat >= 3*t.chunkPrice(r):
		return t.profile(r, fuel)
	case r == nil || t.isCold(r):
		t.startRest(r, t.shortestRest)
	case t.owedRest > 0 && !t.isDue(r):
		t.startRest(r, t.shortestRest)
	case t.isInDebt() && r.watch == 0:
		t.balance, t.owedRest, t.nextRest = 0, t.nextRest, min(2*t.nextRest, t.shortestRest<<restDoublings)
	default:
		if entry, ok := t.entryHere(r); ok && (t.levels == 0 || t.makeRoomForCall()) {
			return t.enter(r, entry, fuel)
		}
		t.spend(r, stepCost)
		t.hasReturned = false
		if t.machine.Step() {
			return fuel, true
		}
		fuel--
	}
	return fuel, false
}

func (t *Tier) isInDebt() bool { return t.balance < -mostDebt && t.shortestRest > 0 }

// isDue reports whether the chunk of a region that is not cold is to be compiled.
func (t *Tier) isDue(r *region) bool {
	return !r.isPromoted() && (r.End > r.chunk.covered || r.chunk.isStale && r.chunk.heat >= t.chunkPrice(r))
}

// isCold reports whether a region has no code, and is not due for any.
func (t *Tier) isCold(r *region) bool {
	if r.isPromoted() {
		return r.code == nil && r.heat < r.price
	}
	return r.End > r.chunk.covered && r.chunk.heat < t.chunkPrice(r)
}

// profile takes the place of a rest when a chunk is nearly warm. It counts the instructions that run, for the layout
// of its code.
func (t *Tier) profile(r *region, fuel int64) (left int64, slow bool) {
	t.counts = append(t.counts, make([]baseline.Count, len(t.program.Code)-len(t.counts))...)
	share := min(fuel, t.shortestRest)
	unused := t.machine.Profile(share, t.counts)
	r.warm(share - unused + stepCost)
	return fuel - share + unused, unused > 0
}

func (t *Tier) startRest(r *region, length int64) {
	t.Rest, t.owedRest = length, t.owedRest-length
	if r != nil {
		r.warm(length)
	}
}

// warm counts time on the VM towards the next compilation of r.
func (r *region) warm(steps int64) {
	if r.isPromoted() {
		r.heat += steps
	} else {
		r.chunk.heat += steps
	}
}

func (t *Tier) spend(r *region, cost int64) {
	t.balance -= cost
	r.warm(cost)
}

func (t *Tier) earn(steps int64) {
	t.Tally.Steps += steps
	t.unsampled += steps
	t.balance += steps
	if t.balance >= mostCredit {
		t.balance, t.nextRest = mostCredit, t.shortestRest
	}
}

// entryHere returns the way into native code at the machine's address, after compiling if that is due.
func (t *Tier) entryHere(r *region) (amd64.Entry, bool) {
	if r.isPromoted() {
		return t.optimizedEntry(r)
	}
	if t.isDue(r) {
		t.compileChunk(r.chunk)
	}
	return entryAt(r.chunk.code, t.machine.PC(), nil)
}

func (t *Tier) optimizedEntry(r *region) (entry amd64.Entry, ok bool) {
	pc, frame := t.machine.PC(), t.machine.Frame()
	if r.watch > 0 && t.machine.Depth() > 0 {
		r.watch--
		if pc == r.Start {
			r.Observe(pc, frame)
		}
		return entry, false
	}
	r.watch = 0
	if !r.IsOSREntry(pc) {
		return entry, false
	}
	entry, ok = entryAt(r.code, pc, frame)
	if !ok {
		r.Observe(pc, frame)
	}
	if r.Learned && r.heat >= r.price {
		t.optimizeRegion(r)
		entry, ok = entryAt(r.code, pc, frame)
	}
	return entry, ok
}

func entryAt(code *amd64.Code, pc int, frame []int64) (amd64.Entry, bool) {
	if code == nil {
		return amd64.Entry{}, false
	}
	entry, ok := code.Entries[pc]
	return entry, ok && entry.Admits(frame)
}
