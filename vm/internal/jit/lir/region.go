package lir

import (
	"math"
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A Region is a run of instructions within one procedure, with what running it has taught.
type Region struct {
	program    *bytecode.Program
	proc       *bytecode.Proc
	start, end int

	slots      []int // by variable, from firstSlot on
	alwaysLive set   // what the VM may need at any exit, though the region never reads it again
	blocks     []*block
	loops      []*loop  // inner ones first
	osrEntries []*block // by address, from start on

	refuted      map[Speculation]bool
	refutations  [speculationKinds]int
	compilations int
	conservative bool
	// Learned says that compiling again would give other code.
	Learned bool
}

// A variable is a temporary, a slot, or after those the address of an array.
type variable int32

// The variables whose homes are spares.
const (
	temporaryT variable = iota
	temporaryU
	forAssertions
	sharedQuotient
	forwarded
	firstFree          // for the compiler's own values
	firstSlot variable = Spares
)

func (v variable) operand() Operand { return Operand{unplaced, int64(v)} }

func (o Operand) variable() (v variable, ok bool) { return variable(o.N), o.Kind == unplaced }

func (r *Region) variables() int { return int(firstSlot) + len(r.slots) }

// home returns where a variable is while no register holds it.
func (r *Region) home(v variable) Operand {
	if v < firstSlot {
		return Operand{Spare, int64(v)}
	}
	return Operand{Slot, int64(r.slots[v-firstSlot])}
}

// A point is the moment before a step of the bytecode.
type point struct {
	pc, step int
	live     set // what the region may read from here on
}

// A step is a code.Step with its operands resolved.
type step struct {
	point
	op      ssa.Op
	rel     num.Op
	hints   ssa.Hints
	site    ssa.Site
	slow    bool // its instruction is left to the VM
	result  Operand
	args    []Operand
	call    *CallSite
	table   *JumpTable
	restart *point // where its exits lead
	after   set    // what is live once it is done
}

// endsUseOf reports whether the value that x has before the step is never read after it.
func (s *step) endsUseOf(x Operand) bool { return x == s.result || !s.after.has(variable(x.N)) }

// A block is straight bytecode. One that stands for an address outside the region is empty and leads nowhere.
type block struct {
	point
	index        int
	steps        []step
	succs, preds []*block
	liveAtEnd    set
	loop         *loop
	isOSREntry   bool    // the VM may come in here
	isInbound    bool    // and so may other regions
	seed         []Range // by variable: what it has come in with
}

// A Speculation is a guess about the values at one step that makes its code faster, and that a guard tests.
// The zero Speculation is none.
type Speculation struct {
	at   *point
	kind speculationKind
}

type speculationKind uint8

const (
	operandsNatural speculationKind = iota // the operands of a division are not negative
	operandsNarrow                         // nor above 32 bits
	productFits                            // a product that is about to be reduced fits a word
	sumsReduced                            // a sum is less than twice the large modulus that it is reduced by
	globalsModest                          // the top-level variables that a procedure reads are modest
	variableSet                            // a variable is not unset
	armsHarmless                           // the arm of a branch that is not taken can be computed all the same
	speculationKinds
)

// A conservative region speculates little and keeps no ranges around loops. Its code is a little slower, but it
// compiles quickly and seldom twice. A region is conservative if it is large, or has been compiled too often.
const (
	optimisticCompilations = 5
	optimisticWords        = 3000
	optimisticFacts        = 20_000 // blocks times variables
	// optimisticRefutations is the number of failed guards after which no more of their kind are made.
	optimisticRefutations = 3
)

// BeConservative makes the region's code assume as little as it can.
func (r *Region) BeConservative() { r.conservative = true }

// Refute records that a speculation guard of this region's code has failed.
func (r *Region) Refute(speculation Speculation) {
	if speculation.at != nil && !r.refuted[speculation] {
		r.refuted[speculation], r.Learned = true, true
		r.refutations[speculation.kind]++
		if speculation.kind == globalsModest || speculation.kind == sumsReduced { // too little speaks for trying again
			r.refutations[speculation.kind] = optimisticRefutations
		}
	}
}

// IsOSREntry reports whether code can be entered at pc: the start of the region or of a loop, or the return from
// a call or from an instruction that is left to the VM.
func (r *Region) IsOSREntry(pc int) bool { return r.osrEntries[pc-r.start] != nil }

// Observe makes the next compilation admit frame at an OSR entry. The first values seen there count as constants.
func (r *Region) Observe(pc int, frame []int64) {
	b := r.osrEntries[pc-r.start]
	first := b.seed == nil
	if first {
		b.seed, r.Learned = slices.Repeat([]Range{Anything}, r.variables()), true
	}
	for v := range b.live.all {
		if word := frame[r.slots[v-firstSlot]]; first && num.IsShort(word) {
			b.seed[v] = Exactly(word)
		} else if !b.seed[v].Has(word) {
			b.seed[v], r.Learned = classOf(b.seed[v].Join(Exactly(word))), true
		}
	}
}

// ExpectInbound makes the next compilation admit values like those in frame wherever other regions jump in.
// To wait until each of those entries has been observed would take a compilation for each.
func (r *Region) ExpectInbound(frame []int64) {
	for _, b := range r.blocks {
		if b.isInbound && b.seed == nil {
			b.seed = slices.Repeat([]Range{Anything}, r.variables())
			for v := range b.live.all {
				b.seed[v] = classOf(Exactly(frame[r.slots[v-firstSlot]]))
			}
		}
	}
}

// classOf returns a roomy range for a value that has been seen to vary within r.
func classOf(r Range) Range {
	for _, class := range [...]Range{{0, math.MaxInt32}, Natural.Meet(Short)} {
		if r.Within(class) {
			return class
		}
	}
	return loosened(r)
}

// Forget drops all that was observed, for a run that has moved on.
func (r *Region) Forget() {
	r.compilations = 0
	for _, b := range r.blocks {
		b.seed = nil
	}
}

// loosened forgets all of r but whether it is short.
func loosened(r Range) Range {
	if r.Within(Short) {
		return Short
	}
	return Anything
}

// ExpectAnything makes the next compilation admit any values at the region's start, and any short ones at the
// OSR entries that no other leads to. It stands in for Observe where nothing is run.
func (r *Region) ExpectAnything() {
	for _, b := range r.blocks {
		if b.isOSREntry && !slices.ContainsFunc(b.preds, func(pred *block) bool { return pred.index < b.index }) {
			b.seed = slices.Repeat([]Range{Short}, r.variables())
		}
	}
	if r.start == 0 {
		r.osrEntries[0].seed = slices.Repeat([]Range{Anything}, r.variables())
	}
}

// A World is what compiled code may take for granted about a run. It must be dropped if that changes.
type World struct {
	Lengths      []int64 // by handle, of the top-level arrays: UnknownLength for one that is not yet declared
	LongElements bool    // some array may hold a long integer
	Shared       []bool  // by top-level variable: some procedure assigns it
	Checks       Checks
}

// A compiler holds one compilation of a region.
type compiler struct {
	*Region
	world  World
	blocks []*Block
	arrays []array // by variable, after the region's
}

// Compile returns code for all that can be reached from the values observed so far, and from any call.
func (r *Region) Compile(world World) *Unit {
	r.compilations++
	r.Learned = false
	c := &compiler{Region: r, world: world}
	c.infer()
	c.ifConvert()
	c.guessBranches()
	c.unroll()
	c.addPolls()
	c.findNextUses()
	original := c.instrsByBlock()
	unit := c.allocate()
	if world.Checks != Unchecked {
		c.verifyAllocation(unit, original)
	}
	return unit
}

func (c *compiler) instrsByBlock() [][]Instr {
	all := make([][]Instr, len(c.blocks))
	for i, b := range c.blocks {
		all[i] = b.Instrs
	}
	return all
}

func (r *Region) isCallable() bool {
	return r.proc.Index >= 0 && !r.proc.Resumes && r.start == int(r.proc.Entry)
}

func (r *Region) maySpeculate(s Speculation) bool {
	return !r.refuted[s] && r.refutations[s.kind] < optimisticRefutations && (s.kind == armsHarmless || !r.isConservative())
}

func (r *Region) isConservative() bool {
	isLarge := r.end-r.start > optimisticWords || len(r.blocks)*r.variables() > optimisticFacts
	return r.conservative || isLarge || r.compilations > optimisticCompilations
}
