// Package lir compiles a region of bytecode to a low-level IR with registers assigned, which a back end then
// spells for its processor.
//
// Its variables are the VM's slots. Each has its slot as a home and may for a while live in a register, so the
// VM's state can be rebuilt anywhere by writing a few registers back. Compiled code therefore handles only the
// common case of each step, and leaves the rest through an Exit.
//
// A Region is lifted once, from the steps in the opcode table. It then gathers a profile: the values with which
// the VM came to its on-stack replacement (OSR) entries, and the speculation guards that failed. Each compilation
// starts from that profile; Region.Compile lists its passes. What it assumed at an entry is tested on the way in,
// so a stale profile costs only time.
package lir

import (
	"impvm/internal/num"
	"impvm/vm/internal/bytecode"
)

// What a back end must provide.
const (
	Registers         = 10 // for variables, beside any that it needs within one instruction
	ArgumentRegisters = 8  // the first of those carry a call's arguments; the rest go in the callee's slots
	Spares            = 16 // words of memory for variables that have no slot
)

// A Kind says where an Operand is.
type Kind uint8

const (
	None Kind = iota
	Constant
	Register
	Slot // of the running frame
	Spare

	unplaced // a variable, until registers are assigned
)

// An Operand is a constant, or a place and its number.
type Operand struct {
	Kind Kind
	N    int64
}

func constant(n int64) Operand { return Operand{Constant, n} }

func register(r int) Operand { return Operand{Register, int64(r)} }

// An Op is what an Instr does. In the comments z is its result and x, y, p and q are its arguments.
type Op uint8

const (
	Move Op = iota // z = x
	Swap           // exchanges the registers z and x

	// These exit, with z unchanged, if they have an Exit and their result fails the Check.

	Add
	Sub
	Mul
	Div // y is not 0, and the quotient fits a word
	Rem

	And
	Or
	Shift       // z = x >> y, for a constant y
	WideRem     // z = (x × y + p) % q in 128 bits, for natural arguments
	FractionRem // z = the high word of (x × y + p mod 2^64) × q, without signs; see fraction

	// Only Move, Flag and Choose keep the condition that Compare or Test has set.

	Compare // x with y
	Test    // x & y with 0
	Flag    // z = 1 if Rel holds, otherwise 0
	Choose  // z = x if Rel holds, otherwise y

	Guard      // exits if x fails the Check
	GuardEqual // exits if x = y

	// An array is the address of its elements if its Length is known, and otherwise that of its num.Array.

	Locate     // z = the array with the handle x, from the element y on if there is a y
	GetGlobal  // z = x[y], for the Globals and a constant y; exits like Add
	SetGlobal  // x[y] = p, likewise
	Length     // z = len(x)
	Element    // z = x[y]; exits if Bounded and y is no index, or if z fails the Check
	SetElement // x[y] = p; exits if Bounded and y is no index
	NewArray   // z = the handle of a new local array of size x; exits unless the VM has kept storage for it
	Release    // frees the local arrays from handle x on; exits if the VM would not keep their storage

	Switch // ends a block, and goes where the Table sends x

	Poll       // burns x fuel, and exits if there was less
	CheckFrame // exits unless there is room for a callee's frame
	Call       // z, if there is one, = the result of the Site, whose arguments are in place; no register survives
	Return     // x
	Leave      // exits at a step that it cannot do
	Depart     // goes on to another region, with the frame whole
)

// The Lengths that are no numbers.
const (
	UnknownLength = -1 // the array has to be measured at run time
	Globals       = -2 // it is the top-level variables
)

// An Instr is one operation. Only a Move and a Call may have their results in memory, and only an array must be in a
// register. The result may be in the register of any argument.
type Instr struct {
	Op       Op
	Rel      num.Op
	Bounded  bool
	ReadOnce bool // nothing but one argument of the next instruction needs the result, so it need not be loaded
	Result   Operand
	Args     [4]Operand
	Check    Check
	Inputs   Range // of Div, Rem and Compare: it holds x, and y too unless that is a constant
	Offset   int32 // added to an index that is not Bounded
	Length   int64 // of the array
	Exit     *Exit
	Site     *CallSite
	Table    *JumpTable
	PC       int // of the bytecode that it comes from

	arguments   []Operand // of a Call
	at          *point    // whose state it needs: where it exits, or where a Call goes on
	before      *point    // of a Call
	wide        set       // the variables that may be wide before it
	speculation Speculation
	assertion   *Assertion
	origin      int // counting from 1 in its block before allocation; 0 if the allocator added it
}

// A Check tests a word that is known to be in Have, but for wrapping around, for being in Want.
type Check struct {
	Have, Want Range
	Wraps      bool // the operation may overflow 64 bits
}

// CanFail reports whether there is anything to test.
func (c Check) CanFail() bool { return c.Wraps || !c.Have.Within(c.Want) }

// An Exit is a deoptimization: it hands control to the VM, before a step of the instruction at PC.
type Exit struct {
	PC, Step    int
	Cause       Op
	Speculation Speculation // that taking it refutes
	Assertion   *Assertion  // that taking it proves false
	Saves       []Save
}

// A Save is a value that the VM needs and does not have.
type Save struct {
	From      Operand
	To        int  // a slot of the frame, or 0 for the temporary T and 1 for U
	Temporary bool // To is one of those two
	Wide      bool // every word is a number, even one that is not short
}

// Reads reports whether the exit needs what is in a place.
func (e *Exit) Reads(place Operand) bool {
	for _, save := range e.Saves {
		if save.From == place {
			return true
		}
	}
	return false
}

// A CallSite describes a call instruction.
type CallSite struct {
	PC, Resume    int // its address, and the next
	Entry         int // the callee's address
	Proc          int // the callee's index in the source
	Frame, Levels int // as in the bytecode
	Arity         int
}

// NewCallSite describes in, which is at pc.
func NewCallSite(program *bytecode.Program, in *bytecode.Instruction, pc int) *CallSite {
	entry := int(in.Operands[bytecode.CallEntry])
	return &CallSite{
		PC: pc, Resume: pc + in.Size, Entry: entry, Proc: int(program.ProcAt(entry).Index),
		Frame: int(in.Operands[bytecode.CallFrame]), Levels: int(in.Operands[bytecode.CallLevels]), Arity: len(in.Args),
	}
}

// A Unit is a compiled region.
type Unit struct {
	Start   int // the region's first address
	Proc    int // the procedure's index in the source, or -1
	Blocks  []*Block
	Entries []*Entry

	// If the region starts a procedure, a call comes in by these. One from the unit itself skips the guards.
	Guards     []Instr
	CallChecks []Instr // unless they stand before the calls
	Prologue   *Edge
}

// A Block is straight code. Unless a Switch ends it, it has up to two successors, and goes to the first if Rel holds.
type Block struct {
	Index  int // in Unit.Blocks
	Instrs []Instr
	Succs  []*Edge
	Rel    num.Op

	HeadsCycle bool // it starts with a Poll that only the edges back to it need
	LoopSize   int  // of that cycle in instructions, if it holds no other
	Seldom     bool // it is guessed to run seldom

	source *block
	isCopy bool     // of an earlier block, which alone has the OSR entry and heads the loop
	branch *point   // of the step that chooses a successor
	facts  []Range  // by variable, at the start
	wide   set      // at the start
	preds  []*Block // one for each edge
	in     nextUses
	start  registerState
	end    registerState
}

// PC returns the address of the bytecode that b starts with.
func (b *Block) PC() int { return b.source.pc }

func (b *Block) testsCondition() bool { return len(b.Succs) == 2 && b.Table() == nil }

// An Edge leads to a block, and first moves variables to where that expects them.
type Edge struct {
	Moves []Instr
	To    *Block
}

// An Entry is an on-stack replacement (OSR) entry: a way in from the VM, which stands at the instruction at PC.
type Entry struct {
	PC        int
	IsInbound bool // other regions jump here
	Edge
	assumptions []assumption
}

type assumption struct {
	slot int
	Range
}

// Admits reports whether the code was compiled for the values in frame.
func (e *Entry) Admits(frame []int64) bool {
	for _, a := range e.assumptions {
		if !a.Has(frame[a.slot]) {
			return false
		}
	}
	return true
}

// Assumed yields each slot that Admits tests, and its range.
func (e *Entry) Assumed(yield func(int, Range) bool) {
	for _, a := range e.assumptions {
		if !yield(a.slot, a.Range) {
			return
		}
	}
}

// Assumptions returns the number of slots that Admits tests.
func (e *Entry) Assumptions() int { return len(e.assumptions) }
