package x86

import "math"

// A Condition is a test of the flags.
type Condition uint8

const (
	Overflow     Condition = 0x0
	Below        Condition = 0x2
	AboveEqual   Condition = 0x3
	Equal        Condition = 0x4
	NotEqual     Condition = 0x5
	BelowEqual   Condition = 0x6
	Above        Condition = 0x7
	Less         Condition = 0xc
	GreaterEqual Condition = 0xd
	LessEqual    Condition = 0xe
	Greater      Condition = 0xf
)

// Not returns the opposite condition.
func (c Condition) Not() Condition { return c ^ 1 }

// Mov copies src, and leaves the flags alone.
func (a *Assembler) Mov(dst, src Operand) {
	n, isImm := src.(Imm)
	r, toReg := dst.(Reg)
	switch {
	case !isImm:
		a.either(0x89, dst, src)
	case toReg && 0 <= n && n <= math.MaxUint32:
		a.withRegister(width32, 0xb8, r)
		a.constant(int64(int32(n)), 4)
	case toReg && !Fits(int64(n)):
		a.withRegister(width64, 0xb8, r)
		a.constant(int64(n), 8)
	default:
		a.encode(width64, 0xc7, 0, dst, n, 4)
	}
}

// MovByte sets one byte of memory.
func (a *Assembler) MovByte(dst Mem, n Imm) { a.encode(width32, 0xc6, 0, dst, n, 1) }

// CmpByte compares one byte of memory with a constant.
func (a *Assembler) CmpByte(x Mem, n Imm) { a.encode(width32, 0x80, Reg(Cmp), x, n, 1) }

// either writes an opcode whose bit 1 says that the destination is the register.
func (a *Assembler) either(opcode uint16, dst, src Operand) {
	if r, ok := src.(Reg); ok {
		a.encode(width64, opcode, r, dst, 0, 0)
	} else {
		a.encode(width64, opcode|2, dst.(Reg), src, 0, 0)
	}
}

// withRegister writes an opcode that holds a register in its low bits.
func (a *Assembler) withRegister(prefix, opcode byte, r Reg) {
	prefix |= extension(r, 1)
	if prefix != 0 {
		a.bytes(prefix)
	}
	a.bytes(opcode | byte(r&7))
}

// withConstant writes an opcode whose bit 1 says that the constant is one byte.
func (a *Assembler) withConstant(opcode uint16, reg Reg, rm Operand, n Imm) {
	if isByte(int64(n)) {
		a.encode(width64, opcode|2, reg, rm, n, 1)
	} else {
		a.encode(width64, opcode, reg, rm, n, 4)
	}
}

// A BinaryOp combines two operands and sets the flags.
type BinaryOp uint8

const (
	Add BinaryOp = 0
	Or  BinaryOp = 1
	Adc BinaryOp = 2
	And BinaryOp = 4
	Sub BinaryOp = 5
	Xor BinaryOp = 6
	Cmp BinaryOp = 7
)

// Binary writes dst = dst op src.
func (a *Assembler) Binary(op BinaryOp, dst, src Operand) {
	if n, ok := src.(Imm); ok {
		a.withConstant(0x81, Reg(op), dst, n)
	} else {
		a.either(uint16(op)<<3|1, dst, src)
	}
}

// Test sets the flags by x & y, where y is a register or a constant.
func (a *Assembler) Test(x, y Operand) {
	if n, ok := y.(Imm); ok {
		a.encode(width64, 0xf7, 0, x, n, 4)
	} else {
		a.encode(width64, 0x85, y.(Reg), x, 0, 0)
	}
}

// A UnaryOp has one explicit operand. All but Neg work on RDX:RAX.
type UnaryOp uint8

const (
	Neg       UnaryOp = 3
	Mul       UnaryOp = 4
	SignedMul UnaryOp = 5
	Div       UnaryOp = 6
	SignedDiv UnaryOp = 7
)

// Unary applies op to a register or to memory.
func (a *Assembler) Unary(op UnaryOp, x Operand) { a.encode(width64, 0xf7, Reg(op), x, 0, 0) }

// Div32 divides EDX:EAX by the low half of x, without signs.
func (a *Assembler) Div32(x Operand) { a.encode(width32, 0xf7, Reg(Div), x, 0, 0) }

// ZeroExtend copies the low 8, 16 or 32 bits of src, and keeps the flags.
func (a *Assembler) ZeroExtend(dst, src Reg, bits int) {
	switch bits {
	case 8:
		a.encode(width8, 0x0fb6, dst, src, 0, 0)
	case 16:
		a.encode(width32, 0x0fb7, dst, src, 0, 0)
	default:
		a.encode(width32, 0x8b, dst, src, 0, 0)
	}
}

// Cqo fills RDX with the sign of RAX.
func (a *Assembler) Cqo() { a.bytes(width64, 0x99) }

// Zero clears r, and changes the flags.
func (a *Assembler) Zero(r Reg) { a.encode(width32, 0x31, r, r, 0, 0) }

// Imul writes dst = dst × src.
func (a *Assembler) Imul(dst Reg, src Operand) { a.encode(width64, 0x0faf, dst, src, 0, 0) }

// ImulImm writes dst = src × n.
func (a *Assembler) ImulImm(dst Reg, src Operand, n Imm) { a.withConstant(0x69, dst, src, n) }

// A ShiftOp is a direction, and to the right also what comes in: zeros for Shr and the sign for Sar.
type ShiftOp uint8

const (
	Shl ShiftOp = 4
	Shr ShiftOp = 5
	Sar ShiftOp = 7
)

// Shift moves the bits of r by count places. It writes nothing for none.
func (a *Assembler) Shift(op ShiftOp, r Reg, count int) {
	if count != 0 {
		a.encode(width64, 0xc1, Reg(op), r, Imm(count), 1)
	}
}

// Lea puts an address in dst.
func (a *Assembler) Lea(dst Reg, address Mem) { a.encode(width64, 0x8d, dst, address, 0, 0) }

// Cmov copies src if c holds.
func (a *Assembler) Cmov(c Condition, dst Reg, src Operand) {
	a.encode(width64, 0x0f40|uint16(c), dst, src, 0, 0)
}

// Set makes the low byte of dst 1 if c holds, and otherwise 0.
func (a *Assembler) Set(c Condition, dst Reg) { a.encode(width8, 0x0f90|uint16(c), 0, dst, 0, 0) }

// Xchg exchanges two registers.
func (a *Assembler) Xchg(x, y Reg) { a.encode(width64, 0x87, y, x, 0, 0) }

// Jump goes to a label.
func (a *Assembler) Jump(to Label) { a.jump(to, 0xeb, 0xe9) }

// JumpIf goes to a label if c holds.
func (a *Assembler) JumpIf(c Condition, to Label) { a.jump(to, 0x70|byte(c), 0x0f, 0x80|byte(c)) }

// jump takes the short form only backwards, where the distance is already known.
func (a *Assembler) jump(to Label, short byte, long ...byte) {
	if back := a.Offset(to) - (a.Len() + 2); a.Offset(to) != unbound && isByte(int64(back)) {
		a.bytes(short, byte(back))
		return
	}
	a.bytes(long...)
	a.distance(to, 0)
}

// JumpVia goes to the address in a register or in memory.
func (a *Assembler) JumpVia(x Operand) { a.encode(width32, 0xff, 4, x, 0, 0) }

// Call calls a label.
func (a *Assembler) Call(to Label) {
	a.bytes(0xe8)
	a.distance(to, 0)
}

// CallVia calls the address in a register or in memory.
func (a *Assembler) CallVia(x Operand) { a.encode(width32, 0xff, 2, x, 0, 0) }

// Ret returns.
func (a *Assembler) Ret() { a.bytes(0xc3) }

// nops holds, by length, the longest instructions that do nothing and that every processor decodes quickly.
var nops = [...]string{
	1: "\x90",
	2: "\x66\x90",
	3: "\x0f\x1f\x00",
	4: "\x0f\x1f\x40\x00",
	5: "\x0f\x1f\x44\x00\x00",
	6: "\x66\x0f\x1f\x44\x00\x00",
	7: "\x0f\x1f\x80\x00\x00\x00\x00",
	8: "\x0f\x1f\x84\x00\x00\x00\x00\x00",
	9: "\x66\x0f\x1f\x84\x00\x00\x00\x00\x00",
}

// Align pads the code to a multiple of boundary, a power of two.
func (a *Assembler) Align(boundary int) {
	for len(a.code)%boundary != 0 {
		a.code = append(a.code, nops[min(-len(a.code)&(boundary-1), len(nops)-1)]...)
	}
}
