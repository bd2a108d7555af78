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

	slots     []int    // by variable, from firstSlot on
	firstTwin variable // those from here on are wide; see findTwins
	lasting   set      // what the VM may need at any exit, though the region never reads it again
	blocks    []*block
	loops     []*loop  // inner ones first
	doors     []*block // by address, from start on

	lost         map[Speculation]bool
	losses       [betKinds]int
	compilations int
	wary         bool
	// Learned says that compiling again would give other code.
	Learned bool
}

// A variable is a temporary, a slot, or after those the address of an array.
type variable int32

// The variables whose homes are spares.
const (
	temporaryT variable = iota
	temporaryU
	wideT // T as the result of arithmetic, which may use all 64 bits
	wideU
	firstFree          // for the compiler's own values
	firstSlot variable = Spares
)

func (v variable) operand() Operand { return Operand{unplaced, int64(v)} }

func (o Operand) variable() (v variable, ok bool) { return variable(o.N), o.Kind == unplaced }

func (r *Region) variables() int { return int(firstSlot) + len(r.slots) }

// isWide reports whether every word in x stands for itself, even one that is not short.
func (r *Region) isWide(x Operand) bool {
	v, ok := x.variable()
	return ok && (v == wideT || v == wideU || v >= r.firstTwin)
}

// A point is the moment before a step of the bytecode.
type point struct {
	pc, step int
	live     set // what the region may read from here on
}

// A step is a code.Step with its operands resolved.
type step struct {
	point
	op     ssa.Op
	rel    num.Op
	hints  ssa.Hints
	site   ssa.Site
	slow   bool // its instruction is left to the VM
	result Operand
	args   []Operand
	call   *CallSite
	after  set // what is live once it is done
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
	isDoor       bool    // the VM may come in here
	seed         []Range // by variable: what it has come in with
}

// A Speculation is a guess about the values at one step that makes its code faster. The zero Speculation is none.
type Speculation struct {
	at   *point
	kind betKind
}

type betKind uint8

const (
	betNatural betKind = iota // the operands of a division are not negative
	betNarrow                 // nor above 32 bits
	betFits                   // a product that is about to be reduced fits a word
	betSet                    // a variable is not unset
	betFlat                   // the arm of a branch that is not taken can be computed all the same
	betKinds
)

// A wary region makes few bets and keeps no ranges around loops. Its code is a little slower, but it compiles
// quickly and seldom twice. A region is wary if it is large, or once it has been compiled too often.
const (
	boldCompilations = 5
	boldWords        = 3000
	boldFacts        = 20_000 // blocks times variables
	// boldLosses is the number of lost bets after which no more of their kind are made.
	boldLosses = 3
)

// BeConservative makes the region's code assume as little as it can.
func (r *Region) BeConservative() { r.wary = true }

// Refute records that a bet of this region's code went wrong.
func (r *Region) Refute(bet Speculation) {
	if bet.at != nil && !r.lost[bet] {
		r.lost[bet], r.Learned = true, true
		r.losses[bet.kind]++
	}
}

// IsOSREntry reports whether code can be entered at pc: the start of the region or of a loop, or the return from
// a call or from an instruction that is left to the VM.
func (r *Region) IsOSREntry(pc int) bool { return r.doors[pc-r.start] != nil }

// Observe makes the next compilation admit frame at a door. The first values seen there count as constants.
func (r *Region) Observe(pc int, frame []int64) {
	b := r.doors[pc-r.start]
	first := b.seed == nil
	if first {
		b.seed, r.Learned = slices.Repeat([]Range{Anything}, r.variables()), true
	}
	for v := range b.live.all {
		if word := frame[r.slots[v-firstSlot]]; first && num.IsShort(word) {
			b.seed[v] = exactly(word)
		} else if !b.seed[v].Has(word) {
			b.seed[v], r.Learned = classOf(b.seed[v].join(exactly(word))), true
		}
	}
}

// classOf returns a roomy range for a value that has been seen to vary within r.
func classOf(r Range) Range {
	for _, class := range [...]Range{{0, math.MaxInt32}, Natural.meet(Short)} {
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
// doors that no other leads to. It stands in for Observe where nothing is run.
func (r *Region) ExpectAnything() {
	for _, b := range r.blocks {
		if b.isDoor && !slices.ContainsFunc(b.preds, func(pred *block) bool { return pred.index < b.index }) {
			b.seed = slices.Repeat([]Range{Short}, r.variables())
		}
	}
	if r.start == 0 {
		r.doors[0].seed = slices.Repeat([]Range{Anything}, r.variables())
	}
}

// A World is what compiled code may take for granted about a run. It must be dropped if that changes.
type World struct {
	Lengths      []int64 // by handle, of the top-level arrays: UnknownLength for one that is not yet declared
	LongElements bool    // some array may hold a long integer
	Shared       []bool  // by top-level variable: some procedure assigns it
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
	c.flatten()
	c.unroll()
	c.addPolls()
	c.findDemand()
	return c.allocate()
}

func (r *Region) isCallable() bool { return r.proc.Index >= 0 && r.start == int(r.proc.Entry) }

// mayBet reports whether to make a bet.
func (r *Region) mayBet(bet Speculation) bool {
	return !r.lost[bet] && r.losses[bet.kind] < boldLosses && (bet.kind == betFlat || !r.isWary())
}

func (r *Region) isWary() bool {
	return r.wary || r.compilations > boldCompilations || r.end-r.start > boldWords || len(r.blocks)*r.variables() > boldFacts
}
