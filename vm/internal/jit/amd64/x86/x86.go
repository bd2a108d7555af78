// Package x86 encodes the x86-64 instructions that the native tier needs, and lists them again.
//
// It knows nothing of IMP. Operands are in Intel's order, destination first, and are 64 bits wide unless a
// method's name says otherwise. A combination that the machine lacks is a fault of the caller's, and panics.
// Code is position-independent, and is followed by a pool of the constants that fit no instruction.
package x86

import (
	"encoding/binary"
	"fmt"
	"math/bits"
)

// An Operand is a Reg, a Mem or an Imm.
type Operand interface{ isOperand() }

// A Reg is a general register.
type Reg uint8

const (
	RAX Reg = iota
	RCX
	RDX
	RBX
	RSP
	RBP
	RSI
	RDI
	R8
	R9
	R10
	R11
	R12
	R13
	R14
	R15
)

// An Imm is a constant within an instruction. Only Mov takes one beyond 32 bits.
type Imm int64

// Fits reports whether any instruction with a constant can hold n.
func Fits(n int64) bool { return n == int64(int32(n)) }

// A Mem is the address Base + Index × Scale + Disp, or that of a label.
type Mem struct {
	Base, Index Reg
	Scale       uint8 // 1, 2, 4 or 8, or 0 for no index
	Disp        int32
	label       Label
}

// At returns the address base + disp.
func At(base Reg, disp int) Mem { return Mem{Base: base, Disp: int32(disp)} }

func (Reg) isOperand() {}
func (Imm) isOperand() {}
func (Mem) isOperand() {}

// A Label is a place in the code. It may be used before it is bound. The zero Label is none.
type Label int32

// Address returns the label's place as an operand.
func (l Label) Address() Mem { return Mem{label: l} }

// An Assembler collects code. Its zero value is ready for use.
type Assembler struct {
	code      []byte
	other     []byte // the section that is not being written
	base      int    // what offsets in this one start from, until the two are joined
	offsets   []int  // by label, less one
	fixups    []fixup
	constants map[int64]Label
	pool      []int64
	tables    []jumpTable
}

// A fixup is four bytes that wait for the distance from the end of their instruction to a label.
type fixup struct {
	at  int32
	end int32 // from at
	to  Label
}

// A jumpTable lies after the pool, and holds the distance from its start to each label in four bytes.
type jumpTable struct {
	start Label
	cases []Label
}

// JumpTable jumps to cases[index], which must exist. It changes index and scratch.
func (a *Assembler) JumpTable(index, scratch Reg, cases []Label) {
	const movsxd = 0x63
	start := a.NewLabel()
	a.tables = append(a.tables, jumpTable{start, cases})
	a.Lea(scratch, start.Address())
	a.encode(width64, movsxd, index, Mem{Base: scratch, Index: index, Scale: 4}, 0, 0)
	a.Binary(Add, index, scratch)
	a.JumpVia(index)
}

const unbound = -1

// Reset empties the assembler, and keeps its storage.
func (a *Assembler) Reset() {
	*a = Assembler{code: a.code[:0], other: a.other[:0], offsets: a.offsets[:0], fixups: a.fixups[:0]}
}

// outOfLine is where the offsets of the second section start.
const outOfLine = 1 << 30

// SwitchSection goes from writing the code in line to writing what will follow it, or back.
func (a *Assembler) SwitchSection() {
	a.code, a.other, a.base = a.other, a.code, outOfLine-a.base
}

// JoinSections puts the second section after the first. It returns a function that updates an earlier offset.
func (a *Assembler) JoinSections() (placed func(offset int) int) {
	if a.base != 0 {
		a.SwitchSection()
	}
	first := len(a.code)
	placed = func(offset int) int {
		if offset >= outOfLine {
			return offset - outOfLine + first
		}
		return offset
	}
	a.code, a.other = append(a.code, a.other...), a.other[:0]
	for i, offset := range a.offsets {
		a.offsets[i] = placed(offset)
	}
	for i, f := range a.fixups {
		a.fixups[i].at = int32(placed(int(f.at)))
	}
	return placed
}

// NewLabel returns a label that is not yet bound.
func (a *Assembler) NewLabel() Label {
	a.offsets = append(a.offsets, unbound)
	return Label(len(a.offsets))
}

// Bind puts l before the next instruction.
func (a *Assembler) Bind(l Label) { a.offsets[l-1] = a.Len() }

// Offset returns where l is bound.
func (a *Assembler) Offset(l Label) int { return a.offsets[l-1] }

// Len returns the size of the instructions so far.
func (a *Assembler) Len() int { return a.base + len(a.code) }

// Size is Len for both sections together.
func (a *Assembler) Size() int { return len(a.code) + len(a.other) }

// Constant returns the address of n in the pool.
func (a *Assembler) Constant(n int64) Mem {
	if a.constants == nil {
		a.constants = map[int64]Label{}
	}
	if a.constants[n] == 0 {
		a.constants[n], a.pool = a.NewLabel(), append(a.pool, n)
	}
	return a.constants[n].Address()
}

// Finish returns the code and its pool. Every label that was used must be bound.
func (a *Assembler) Finish() []byte {
	a.Align(8)
	for _, n := range a.pool {
		a.Bind(a.constants[n])
		a.code = binary.LittleEndian.AppendUint64(a.code, uint64(n))
	}
	for _, table := range a.tables {
		a.Bind(table.start)
		for _, label := range table.cases {
			a.distance(label, a.Offset(table.start)-a.Len()-4)
		}
	}
	for _, f := range a.fixups {
		if a.Offset(f.to) == unbound {
			panic(fmt.Sprintf("x86: label %d is not bound", f.to))
		}
		binary.LittleEndian.PutUint32(a.code[f.at:], uint32(a.Offset(f.to)-int(f.at+f.end)))
	}
	return a.code
}

// The prefixes that select the width of an instruction.
const (
	width32 = 0
	width8  = 0x40 // makes registers 4 to 7 the low bytes of RSP to RDI
	width64 = 0x48
)

// encode writes an instruction with a ModRM byte. An opcode above 0xff has the 0x0f escape in its high byte.
// The field reg is a register or extends the opcode, and the constant takes size bytes.
func (a *Assembler) encode(prefix byte, opcode uint16, reg Reg, rm Operand, constant Imm, size int) {
	prefix |= extension(reg, 4) | extensions(rm)
	if prefix != 0 {
		a.bytes(prefix)
	}
	if opcode > 0xff {
		a.bytes(byte(opcode >> 8))
	}
	a.bytes(byte(opcode))
	switch rm := rm.(type) {
	case Reg:
		a.bytes(fields(3, reg, rm))
	case Mem:
		a.address(reg, rm, size)
	default:
		panic(fmt.Sprintf("x86: opcode %#x takes no constant there", opcode))
	}
	a.constant(int64(constant), size)
}

// extension returns the prefix that carries the fourth bit of r in the given bit.
func extension(r Reg, bit byte) byte {
	if r < R8 {
		return 0
	}
	return 0x40 | bit
}

func extensions(rm Operand) byte {
	switch rm := rm.(type) {
	case Reg:
		return extension(rm, 1)
	case Mem:
		return extension(rm.Base, 1) | extension(rm.Index, 2)
	}
	return 0
}

// fields packs a ModRM or a SIB byte.
func fields(high byte, middle, low Reg) byte { return high<<6 | byte(middle&7)<<3 | byte(low&7) }

// address writes the bytes for m, which trailing more will follow in its instruction.
func (a *Assembler) address(reg Reg, m Mem, trailing int) {
	if m.label != 0 {
		a.bytes(fields(0, reg, RBP))
		a.distance(m.label, trailing)
		return
	}
	mode, size := byte(2), 4
	if m.Disp == 0 && m.Base&7 != RBP {
		mode, size = 0, 0
	} else if isByte(int64(m.Disp)) {
		mode, size = 1, 1
	}
	switch {
	case m.Scale != 0:
		a.bytes(fields(mode, reg, RSP), fields(byte(bits.TrailingZeros8(m.Scale)), m.Index, m.Base))
	case m.Base&7 == RSP:
		a.bytes(fields(mode, reg, RSP), fields(0, RSP, RSP))
	default:
		a.bytes(fields(mode, reg, m.Base))
	}
	a.constant(int64(m.Disp), size)
}

func (a *Assembler) distance(to Label, trailing int) {
	a.fixups = append(a.fixups, fixup{int32(a.Len()), int32(4 + trailing), to})
	a.constant(0, 4)
}

func (a *Assembler) constant(n int64, size int) {
	if size == 4 && !Fits(n) {
		panic(fmt.Sprintf("x86: %d does not fit an instruction", n))
	}
	a.code = binary.LittleEndian.AppendUint64(a.code, uint64(n))[:len(a.code)+size]
}

func (a *Assembler) bytes(b ...byte) { a.code = append(a.code, b...) }

func isByte(n int64) bool { return n == int64(int8(n)) }
