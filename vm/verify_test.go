package vm

import (
	"math"
	"strings"
	"testing"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/code"
)

// A craftedProgram is sound until a test changes it. Its main program is subject, a call and a halt,
// and its procedure returns its parameter.
type craftedProgram struct {
	subject, call, leave code.Instruction
	afterwards           func(*code.Program)
}

const craftedFrame = 4

func crafted(op code.Op, operands ...int64) code.Instruction {
	in := code.Instruction{Op: op, Rel: num.Less}
	copy(in.Operands[:], operands)
	return in
}

func soundProgram() *craftedProgram {
	c := &craftedProgram{subject: crafted(code.Move, 0, 1), call: crafted(code.Call), leave: crafted(code.Return, 0), afterwards: func(*code.Program) {}}
	c.call.Operands[code.CallFrame], c.call.Operands[code.CallLevels], c.call.Operands[code.CallArity] = craftedFrame, 1, 1
	c.call.Args = []uint32{0}
	return c
}

// verdict passes the program through a file. The call's CallEntry is taken as an offset from the true entry.
func (c *craftedProgram) verdict() error {
	halt, call := crafted(code.Halt), c.call
	main := func() []uint32 { return halt.Append(call.Append(c.subject.Append(nil))) }
	entry := int32(len(main()))
	call.Operands[code.CallEntry] += int64(entry)
	p := &code.Program{Code: c.leave.Append(main()), Longs: []num.Int{{}}, Strings: []string{"s"}, ProcNames: []string{"f"}}
	p.Procs = []code.Proc{{Index: -1, End: entry, Frame: craftedFrame}, {Entry: entry, End: int32(len(p.Code)), Params: 1, Frame: 1}}
	c.afterwards(p)
	_, err := Decode((&Program{code: p}).Encode(), &source.File{Text: "some text"}, []*tree.Var{{Name: "x"}})
	return err
}

// TestVerifierChecksEveryOperand tries each operand of each opcode at its last good value and its first bad one.
func TestVerifierChecksEveryOperand(t *testing.T) {
	edges := map[code.Kind][2]int64{
		code.Slot: {craftedFrame - 1, craftedFrame}, code.Global: {1, 2}, code.Long: {0, 1}, code.Text: {0, 1},
		code.Wide: {num.MaxShort, num.LongPositive}, code.Test: {num.MinShort, num.LongNegative},
		code.Power: {1 << 60, 1 << 61}, code.Divisor: {num.MaxShort, num.MaxShort + 1}, code.Target: {0, -1},
	}
	for op := range code.Halt {
		if !op.IsValid() || op == code.Call || op.Info().Steps[len(op.Info().Steps)-1].Op == ssa.Return {
			continue
		}
		c := soundProgram()
		c.subject = crafted(op)
		for i, kind := range op.Info().Operands {
			c.subject.Operands[i] = edges[kind][0]
		}
		if err := c.verdict(); err != nil {
			t.Errorf("a sound %v is refused: %v", op, err)
		}
		for i, kind := range op.Info().Operands {
			if edge, bounded := edges[kind]; bounded {
				if c.subject.Operands[i] = edge[1]; c.verdict() == nil {
					t.Errorf("%v is accepted with operand %d at %d", op, i, edge[1])
				}
				c.subject.Operands[i] = edge[0]
			}
		}
	}
}

func TestVerifierChecksFlow(t *testing.T) {
	for _, fault := range []struct {
		want   string
		change func(*craftedProgram)
	}{
		{"finds no instruction", func(c *craftedProgram) { c.subject = crafted(code.Jump, 1) }},
		{"finds no instruction", func(c *craftedProgram) { c.leave = crafted(code.Jump, 0) }},
		{"runs off", func(c *craftedProgram) { c.leave = crafted(code.Move) }},
		{"returns from the main", func(c *craftedProgram) { c.subject = crafted(code.Return) }},
		{"calls no procedure", func(c *craftedProgram) { c.call.Operands[code.CallEntry] = -1 }},
		{"calls no procedure", func(c *craftedProgram) { c.call.Operands[code.CallEntry] = 1 }},
		{"bad arguments", func(c *craftedProgram) { c.call.Args[0] = craftedFrame }},
		{"bad arguments", func(c *craftedProgram) { c.call.Args, c.call.Operands[code.CallArity] = nil, 0 }},
		{"cut short", func(c *craftedProgram) { c.call.Operands[code.CallArity] = math.MaxUint32 }},
		{"misstates", func(c *craftedProgram) { c.call.Operands[code.CallFrame]++ }},
		{"misstates", func(c *craftedProgram) { c.call.Operands[code.CallLevels] = 0 }},
	} {
		c := soundProgram()
		fault.change(c)
		expectRefusal(t, c, fault.want)
	}
}

func TestVerifierChecksTables(t *testing.T) {
	for _, fault := range []struct {
		want   string
		change func(*code.Program)
	}{
		{"main program", func(p *code.Program) { p.Procs = nil }},
		{"main program", func(p *code.Program) { p.Procs[0].Frame = 1 }},
		{"out of place", func(p *code.Program) { p.Procs[1].Entry-- }},
		{"out of place", func(p *code.Program) { p.Procs[1].Index = 1 }},
		{"bad frame", func(p *code.Program) { p.Procs[1].Params = 2 }},
		{"bad frame", func(p *code.Program) { p.Procs[1].Frame = code.MaxSlots }},
		{"do not end", func(p *code.Program) { p.Procs[1].End++ }},
		{"unknown opcode", func(p *code.Program) { p.Code[0] = uint32(code.Halt - 1) }},
		{"cut short", func(p *code.Program) { p.Code[len(p.Code)-1] = uint32(code.Add) }},
		{"not encoded", func(p *code.Program) { p.Code[0], p.Code[1] = uint32(code.Jump), 1 }},
		{"inlined call 0", func(p *code.Program) { p.Inlined = []ssa.InlinedSite{{Call: ^0}} }},
		{"inlined call 0", func(p *code.Program) { p.Inlined = []ssa.InlinedSite{{Proc: 1}} }},
		{"note 0", func(p *code.Program) { p.Notes = []code.Note{{Site: ^0}} }},
		{"note 0", func(p *code.Program) { p.Notes = []code.Note{{Name: -1}} }},
		{"note 1", func(p *code.Program) { p.Notes = []code.Note{{At: 1}, {At: 0}} }},
	} {
		c := soundProgram()
		c.afterwards = fault.change
		expectRefusal(t, c, fault.want)
	}
}

func expectRefusal(t *testing.T, c *craftedProgram, want string) {
	t.Helper()
	if err := c.verdict(); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}
