// Package bytecode defines the bytecode: its opcodes, what each means, and how a program is laid out.
//
// An instruction is a run of 32-bit words. The low byte of the first is the opcode. If the first operand is a
// slot it fills the rest of that word; the other operands follow in order.
//
// The file vm/opcodes.txt is the only description of the opcodes. The table generated from it gives each one's
// operands, and its meaning as a few steps of the IR. The assembler matches those steps against the IR, the
// slow path interprets them, the native tier compiles them and the disassembler prints them. The cases of the
// dispatch loop are generated too, and a test holds them to the slow path.
//
// No opcode relies on what the optimizer proved for its memory safety: handles in slots and indices are always
// tested, and any word in any slot is harmless. The dispatch loop does trust the layout: that every instruction is
// whole and valid; that slots lie within the frame of its procedure and Global, Array, Long and Text operands
// within their tables; that jumps land on instructions of the same procedure, whose last one does not fall through;
// and that a call enters a procedure with its number of parameters, has at least one level and gives the
// caller's frame size.
package bytecode

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
)

// A Kind is the type of an operand.
type Kind uint8

const (
	Slot    Kind = iota // an index in the current frame
	Global              // an index among the top-level variables
	Imm                 // a constant of 32 bits
	Array               // the handle of a top-level array, which is a constant
	Wide                // a short constant or num.Unset, in two words
	Long                // an index in Program.Longs
	Power               // a constant 2^k with k from 1 to 60, stored as 2^k - 1 and k: three words
	Divisor             // a short constant of at least 3, then its Reciprocal: five words
	Test                // a relation and a short constant, stored as the range of words that pass: four words
	Order               // a relation between two slots, stored as the range of differences that pass: four words
	Text                // an index in Program.Strings
	Target              // an instruction, stored as its distance in bytes, a multiple of 4, from this one
	Count               // a plain number
)

var kindWords = [...]int{Slot: 1, Global: 1, Imm: 1, Array: 1, Wide: 2, Long: 1, Power: 3, Divisor: 5, Test: 4, Order: 4, Text: 1, Target: 1, Count: 1}

// IsConstant reports whether an operand of this kind stands for the word that Instruction.Operands holds.
func (k Kind) IsConstant() bool {
	return k == Imm || k == Array || k == Wide || k == Power || k == Divisor || k == Test
}

// A Place is where a step finds an argument or leaves its result: an operand, or a temporary that lives only
// within the instruction.
type Place uint8

const (
	None Place = iota
	A
	B
	C
	D
	E
	F
	G
	H
	I
	J
	T
	U

	MaxOperands = int(J)
)

// Operand returns the index of the operand at p.
func (p Place) Operand() int { return int(p - A) }

// IsOperand reports whether p is one of A to J.
func (p Place) IsOperand() bool { return p != None && p < T }

// IsTemporary reports whether p is no operand but T or U.
func (p Place) IsTemporary() bool { return p >= T }

// A Step is one IR operation within an instruction. Its arguments are followed by its Global or Text
// operand, if it has one. The target and the relation are those of the instruction.
//
// An instruction may be left unfinished before any step that no temporary is live across.
type Step struct {
	Op     ssa.Op
	Result Place
	Args   [4]Place
}

// Info describes an opcode.
type Info struct {
	Name     string
	Operands []Kind
	Steps    []Step

	negated  Op
	relation num.Op
}

// Kind returns the kind of the operand at p.
func (info *Info) Kind(p Place) Kind { return info.Operands[p.Operand()] }

// Constants returns the number of operands that are constants.
func (info *Info) Constants() (count int) {
	for _, kind := range info.Operands {
		if kind.IsConstant() || kind == Long || kind == Text {
			count++
		}
	}
	return count
}

// An Op is an opcode.
type Op uint8

// Info returns op's row of the table.
func (op Op) Info() *Info { return &table[op] }

// IsValid reports whether op is in the table.
func (op Op) IsValid() bool { return table[op].Name != "" }

func (op Op) String() string { return table[op].Name }

// FallsThrough reports whether the next instruction may run after op.
func (op Op) FallsThrough() bool {
	last := table[op].Steps[len(table[op].Steps)-1].Op
	return last == ssa.Branch || !last.Has(ssa.Terminator)
}

// Relation returns the relation of a conditional jump that has only one. Other opcodes have theirs in an operand.
func (op Op) Relation() (rel num.Op, ok bool) { return table[op].relation, table[op].negated != op }

// Negated returns the opcode that does op's work with the opposite relation.
func (op Op) Negated() Op { return table[op].negated }

// The operands of Call. As many slots follow as CallArity says, and the callee's frame starts with copies of them.
const (
	CallResult = iota
	CallEntry
	CallFrame  // the size of the caller's frame, which is where the callee's starts
	CallLevels // 1, plus the inlined calls around this one
	CallArity
	CallWords
)

// The operands of Switch. As many Targets follow as SwitchCount says, for the values from SwitchLow on.
const (
	SwitchValue = iota
	SwitchLow
	SwitchCount
	SwitchDefault // the Target for all other values, long ones included
	SwitchWords
)

// ListLength returns the index of the operand, and the word, that counts the words that follow op's operands.
func (op Op) ListLength() (operand int, ok bool) {
	switch op {
	case Call:
		return CallArity, true
	case Switch:
		return SwitchCount, true
	}
	return 0, false
}
