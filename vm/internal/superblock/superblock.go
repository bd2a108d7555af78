// Package superblock is the form in which loops on long integers run: the steps of some instructions, with their
// operands resolved to addresses. The VM decodes and interprets superblocks, and the native tier compiles them.
package superblock

import (
	"math/big"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// A Block has one entry, and an exit at each jump and at its end.
type Block struct {
	PC           int
	Frame        *int64 // that its addresses are for
	Stops        int
	Steps        []Step // nil until it is hot; the last is an exit
	First        *Step
	Instructions int64
	Words        int // of their bytecode

	Heat int64   // instructions run from here, under the native tier
	Code uintptr // where other machine code enters it, or 0
}

// LeadsTo reports whether the exit s of b finds its target decoded, for the same frame.
func (b *Block) LeadsTo(s *Step) bool {
	return s.Successor.PC == s.Target && s.Successor.Frame == b.Frame && s.Successor.First != nil
}

// A Reference is where a word lies, and the long integer that it may be the marker of.
type Reference struct {
	Word *int64
	Long **num.Long
}

var noLong *num.Long

// Constant returns a reference to a short constant.
func Constant(word int64) Reference { return Reference{&word, &noLong} }

// IsConstant reports whether r comes from Constant.
func (r Reference) IsConstant() bool { return r.Long == &noLong }

// Two operations stand for no instruction's.
const (
	Folded = ssa.Phi  // see Folding
	Native = ssa.Call // enters the machine code of the next step
)

// A Step is one operation of an instruction: Z = X op Y, with P and Q as further arguments.
type Step struct {
	Op       ssa.Op
	Operator num.Op // of arithmetic
	Orders   uint8  // a bit for each of less, equal and greater that passes a comparison
	// ClosesLoop marks a sum that is followed by a branch to the start of the block.
	ClosesLoop bool

	Next          *Step
	Successor     *Block // the entry for an exit's target
	Folding       *Folding
	Kernel        uintptr // of arithmetic, in limbs.Direct
	Z, X, Y, P, Q Reference

	PC, Index, Target int     // Index counts the steps of the instruction at PC
	Done              int64   // instructions of the block before this step's
	Code              uintptr // of a Native step
}

// State is what running blocks use besides slots and arrays.
type State struct {
	Fuel    int64
	MetLong bool // since the running block began

	Pool        num.Pool
	Singles     [2][2]num.Long // short operands of a kernel, positive and negative, whose digits are Words
	Words       [2]big.Word
	KernelWords int // two operands of fewer together go straight to a kernel
	Workspace   num.Workspace
}

// ShareDigits makes Words the digits of Singles.
func (s *State) ShareDigits() {
	for i := range s.Singles {
		s.Words[i] = 1
		positive, negative := &s.Singles[i][0], &s.Singles[i][1]
		positive.SetBits(s.Words[i : i+1])
		negative.Neg(negative.SetBits(s.Words[i : i+1]))
	}
}
