package x86

import (
	"fmt"

	"golang.org/x/arch/x86/x86asm"
)

// A Decoded is what a checker needs to know of an instruction, read back by a decoder that is not ours.
type Decoded struct {
	Size         int
	To, From     Operand // the first two operands, or nil
	Writes       bool    // to the first
	IsCopy       bool    // of all 64 bits
	Clobbers     uint16  // a bit for each register that it changes
	Target       int     // the offset that it may jump to, or -1
	FallsThrough bool
}

// Decode reads the instruction at an offset of finished code.
func Decode(code []byte, offset int) Decoded {
	inst, err := x86asm.Decode(code[offset:], 64)
	if err != nil {
		panic(fmt.Sprintf("x86: at %#x: %v", offset, err))
	}
	d := Decoded{Size: inst.Len, To: operandOf(inst.Args[0]), From: operandOf(inst.Args[1]), Target: -1}
	d.FallsThrough, d.IsCopy = inst.Op != x86asm.JMP && inst.Op != x86asm.RET, inst.Op == x86asm.MOV && inst.DataSize == 64
	if distance, ok := inst.Args[0].(x86asm.Rel); ok {
		d.Target = offset + inst.Len + int(distance)
	}
	switch {
	case inst.Op == x86asm.CALL:
		d.Clobbers = 1<<16 - 1
	case inst.Op == x86asm.CQO, d.From == nil && (inst.Op == x86asm.MUL || inst.Op == x86asm.IMUL || inst.Op == x86asm.DIV || inst.Op == x86asm.IDIV):
		d.Clobbers = 1<<RAX | 1<<RDX
	case inst.Op == x86asm.XCHG:
		d.Clobbers = 1<<d.To.(Reg) | 1<<d.From.(Reg)
	case inst.Op != x86asm.CMP && inst.Op != x86asm.TEST && inst.Op != x86asm.JMP && inst.Op != x86asm.NOP:
		d.Writes = d.To != nil
		if r, ok := d.To.(Reg); ok {
			d.Clobbers = 1 << r
		}
	}
	return d
}

func operandOf(arg x86asm.Arg) Operand {
	switch arg := arg.(type) {
	case x86asm.Reg:
		return register(arg)
	case x86asm.Imm:
		return Imm(arg)
	case x86asm.Mem:
		m := Mem{Base: register(arg.Base), Disp: int32(arg.Disp)}
		if arg.Index != 0 {
			m.Index, m.Scale = register(arg.Index), arg.Scale
		}
		return m
	}
	return nil
}

// register returns the one that r is a part of. RSP, which no code here computes with, stands for any other.
func register(r x86asm.Reg) Reg {
	switch {
	case x86asm.AL <= r && r <= x86asm.BL:
		return Reg(r - x86asm.AL)
	case x86asm.SPB <= r && r <= x86asm.R15B:
		return RSP + Reg(r-x86asm.SPB)
	case x86asm.AX <= r && r <= x86asm.R15:
		return Reg(r-x86asm.AX) % 16
	}
	return RSP
}
