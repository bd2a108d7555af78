package x86

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

// expect holds what write encodes to the decoder: it must be one instruction, with these operands.
func expect(t *testing.T, write func(*Assembler), op x86asm.Op, want ...x86asm.Arg) {
	t.Helper()
	var a Assembler
	write(&a)
	inst, err := x86asm.Decode(a.code, 64)
	got := slices.DeleteFunc(inst.Args[:], func(arg x86asm.Arg) bool { return arg == nil })
	for i, arg := range got {
		if m, ok := arg.(x86asm.Mem); ok {
			m.Disp = int64(int32(m.Disp))
			if m.Index == 0 {
				m.Scale = 0
			}
			got[i] = m
		}
	}
	if err != nil || inst.Len != len(a.code) || inst.Op != op || !slices.Equal(got, want) {
		t.Fatalf("% x decodes as %v (%v), want %v %v", a.code, inst, err, op, want)
	}
}

func decoded(x Operand) x86asm.Arg {
	switch x := x.(type) {
	case Reg:
		return x86asm.RAX + x86asm.Reg(x)
	case Mem:
		m := x86asm.Mem{Base: x86asm.RAX + x86asm.Reg(x.Base), Scale: x.Scale, Disp: int64(x.Disp)}
		if x.Scale != 0 {
			m.Index = x86asm.RAX + x86asm.Reg(x.Index)
		}
		return m
	}
	return x86asm.Imm(x.(Imm))
}

// places returns every register, and every base with each form of displacement and index.
func places() (all []Operand) {
	for base := range R15 + 1 {
		all = append(all, base)
		for i, disp := range []int32{0, 8, 127, 128, -128, -129, math.MaxInt32} {
			all = append(all, Mem{Base: base, Disp: disp})
			if index := (base + Reg(3*i)) % 16; index != RSP {
				all = append(all, Mem{Base: base, Index: index, Scale: 1 << (i % 4), Disp: disp})
			}
		}
	}
	return all
}

var binaryOps = map[BinaryOp]x86asm.Op{
	Add: x86asm.ADD, Or: x86asm.OR, Adc: x86asm.ADC, And: x86asm.AND, Sub: x86asm.SUB, Xor: x86asm.XOR, Cmp: x86asm.CMP,
}

func TestRegisterWithPlace(t *testing.T) {
	for r := range R15 + 1 {
		for _, x := range places() {
			reg, place := decoded(r), decoded(x)
			expect(t, func(a *Assembler) { a.Mov(r, x) }, x86asm.MOV, reg, place)
			expect(t, func(a *Assembler) { a.Mov(x, r) }, x86asm.MOV, place, reg)
			expect(t, func(a *Assembler) { a.Test(x, r) }, x86asm.TEST, place, reg)
			expect(t, func(a *Assembler) { a.Imul(r, x) }, x86asm.IMUL, reg, place)
			expect(t, func(a *Assembler) { a.ImulImm(r, x, -300) }, x86asm.IMUL, reg, place, x86asm.Imm(-300))
			expect(t, func(a *Assembler) { a.ImulImm(r, x, 4) }, x86asm.IMUL, reg, place, x86asm.Imm(4))
			expect(t, func(a *Assembler) { a.Cmov(Less, r, x) }, x86asm.CMOVL, reg, place)
			for op, want := range binaryOps {
				expect(t, func(a *Assembler) { a.Binary(op, r, x) }, want, reg, place)
				expect(t, func(a *Assembler) { a.Binary(op, x, r) }, want, place, reg)
			}
			if m, ok := x.(Mem); ok {
				expect(t, func(a *Assembler) { a.Lea(r, m) }, x86asm.LEA, reg, place)
			} else {
				expect(t, func(a *Assembler) { a.Xchg(r, x.(Reg)) }, x86asm.XCHG, reg, place)
			}
		}
	}
}

func TestPlaceAlone(t *testing.T) {
	unary := map[UnaryOp]x86asm.Op{Mul: x86asm.MUL, SignedMul: x86asm.IMUL, Div: x86asm.DIV, SignedDiv: x86asm.IDIV}
	for _, x := range places() {
		for op, want := range unary {
			expect(t, func(a *Assembler) { a.Unary(op, x) }, want, decoded(x))
		}
		expect(t, func(a *Assembler) { a.JumpVia(x) }, x86asm.JMP, decoded(x))
		expect(t, func(a *Assembler) { a.CallVia(x) }, x86asm.CALL, decoded(x))
		expect(t, func(a *Assembler) { a.Mov(x, Imm(-1)) }, x86asm.MOV, decoded(x), x86asm.Imm(-1))
		for _, n := range []Imm{0, 127, 128, -128, -129, math.MinInt32, math.MaxInt32} {
			expect(t, func(a *Assembler) { a.Test(x, n) }, x86asm.TEST, decoded(x), decoded(n))
			for op, want := range binaryOps {
				expect(t, func(a *Assembler) { a.Binary(op, x, n) }, want, decoded(x), decoded(n))
			}
		}
	}
}

func TestRegisterAlone(t *testing.T) {
	lowBytes := []x86asm.Reg{x86asm.AL, x86asm.CL, x86asm.DL, x86asm.BL, x86asm.SPB, x86asm.BPB, x86asm.SIB, x86asm.DIB}
	for r := range R15 + 1 {
		half, low := x86asm.EAX+x86asm.Reg(r), x86asm.R8B+x86asm.Reg(r)-8
		if r < R8 {
			low = lowBytes[r]
		}
		expect(t, func(a *Assembler) { a.Mov(r, Imm(7)) }, x86asm.MOV, half, x86asm.Imm(7))
		expect(t, func(a *Assembler) { a.Mov(r, Imm(math.MaxUint32)) }, x86asm.MOV, half, x86asm.Imm(-1))
		expect(t, func(a *Assembler) { a.Mov(r, Imm(1<<32)) }, x86asm.MOV, decoded(r), x86asm.Imm(1<<32))
		expect(t, func(a *Assembler) { a.Mov(r, Imm(math.MinInt64)) }, x86asm.MOV, decoded(r), x86asm.Imm(math.MinInt64))
		expect(t, func(a *Assembler) { a.Zero(r) }, x86asm.XOR, half, half)
		expect(t, func(a *Assembler) { a.Div32(r) }, x86asm.DIV, half)
		expect(t, func(a *Assembler) { a.Set(Equal, r) }, x86asm.SETE, low)
		for op, want := range map[ShiftOp]x86asm.Op{Shl: x86asm.SHL, Shr: x86asm.SHR, Sar: x86asm.SAR} {
			expect(t, func(a *Assembler) { a.Shift(op, r, 63) }, want, decoded(r), x86asm.Imm(63))
		}
	}
	expect(t, (*Assembler).Cqo, x86asm.CQO)
	expect(t, (*Assembler).Ret, x86asm.RET)
}

func TestConditions(t *testing.T) {
	for c, ops := range map[Condition][2]x86asm.Op{
		Overflow: {x86asm.JO, x86asm.JNO}, Below: {x86asm.JB, x86asm.JAE}, AboveEqual: {x86asm.JAE, x86asm.JB},
		Equal: {x86asm.JE, x86asm.JNE}, NotEqual: {x86asm.JNE, x86asm.JE}, BelowEqual: {x86asm.JBE, x86asm.JA},
		Above: {x86asm.JA, x86asm.JBE}, Less: {x86asm.JL, x86asm.JGE}, GreaterEqual: {x86asm.JGE, x86asm.JL},
		LessEqual: {x86asm.JLE, x86asm.JG}, Greater: {x86asm.JG, x86asm.JLE},
	} {
		expect(t, func(a *Assembler) { a.JumpIf(c, a.NewLabel()) }, ops[0], x86asm.Rel(0))
		expect(t, func(a *Assembler) { a.JumpIf(c.Not(), a.NewLabel()) }, ops[1], x86asm.Rel(0))
	}
}

func TestLabelsAndConstants(t *testing.T) {
	var a Assembler
	top, end := a.NewLabel(), a.NewLabel()
	a.Bind(top)
	a.JumpIf(Equal, top)
	a.Call(end)
	a.ImulImm(RDX, a.Constant(1<<40), 4)
	a.Align(256)
	a.Binary(Cmp, R9, a.Constant(-5))
	a.Jump(top)
	a.Bind(end)
	a.Ret()
	var lines []string
	size := a.Len()
	for offset, text := range List(a.Finish(), size) {
		if !strings.Contains(text, "nop") {
			lines = append(lines, fmt.Sprintf("%04x %s", offset, text))
		}
	}
	want := []string{
		"0000 jz 0000", "0002 call 010c", "0007 imul rdx, [rip+0x101], 0x4  ; 1099511627776",
		"0100 cmp r9, [rip+0x11]  ; -5", "0107 jmp 0000", "010c ret",
	}
	if !slices.Equal(lines, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(lines, "\n"), strings.Join(want, "\n"))
	}
}

func TestEveryPaddingIsOneNop(t *testing.T) {
	for size, nop := range nops[1:] {
		if inst, err := x86asm.Decode([]byte(nop), 64); err != nil || inst.Op != x86asm.NOP || inst.Len != size+1 {
			t.Errorf("% x decodes as %v (%v)", nop, inst, err)
		}
	}
}
