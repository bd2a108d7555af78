package vm

import (
	"math"
	"strings"
	"testing"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// A craftedProgram is sound until a test changes it. Its main program is subject, a call and a halt,
// and its procedure returns its parameter.
type craftedProgram struct {
	subject, call, leave bytecode.Instruction
	afterwards           func(*bytecode.Program)
}

const craftedFrame = 4

func crafted(op bytecode.Op, operands ...int64) bytecode.Instruction {
	in := bytecode.Instruction{Op: op, Rel: num.Less}
	copy(in.Operands[:], operands)
	return in
}

func craftedSwitch(distances ...uint32) bytecode.Instruction {
	in := crafted(bytecode.Switch, 0, 0, int64(len(distances)))
	in.Args = distances
	return in
}

func soundProgram() *craftedProgram {
	c := &craftedProgram{subject: crafted(bytecode.Move, 0, 1), call: crafted(bytecode.Call), leave: crafted(bytecode.Return, 0), afterwards: func(*bytecode.Program) {}}
	c.call.Operands[bytecode.CallFrame], c.call.Operands[bytecode.CallLevels], c.call.Operands[bytecode.CallArity] = craftedFrame, 1, 1
	c.call.Args = []uint32{0}
	return c
}

// verdict passes the program through a file. The call's CallEntry is taken as an offset from the true entry.
func (c *craftedProgram) verdict() error {
	halt, call := crafted(bytecode.Halt), c.call
	main := func() []uint32 { return halt.Append(call.Append(c.subject.Append(nil))) }
	entry := int32(len(main()))
	call.Operands[bytecode.CallEntry] += int64(entry)
	p := &bytecode.Program{Code: c.leave.Append(main()), Longs: []num.Int{{}}, Strings: []string{"s"}, ProcNames: []string{"f"}}
	p.Procs = []bytecode.Proc{{Index: -1, End: entry, Frame: craftedFrame}, {Entry: entry, End: int32(len(p.Code)), Params: 1, Frame: 1}}
	c.afterwards(p)
	_, err := Decode((&Program{code: p}).Encode(), &source.File{Text: "some text"}, []*tree.Var{{Name: "x", Type: tree.Array}})
	return err
}

// TestVerifierChecksEveryOperand tries each operand of each opcode at its last good value and its first bad one.
func TestVerifierChecksEveryOperand(t *testing.T) {
	edges := map[bytecode.Kind][2]int64{
		bytecode.Slot: {craftedFrame - 1, craftedFrame}, bytecode.Global: {1, 2}, bytecode.Array: {0, 1}, bytecode.Long: {0, 1}, bytecode.Text: {0, 1},
		bytecode.Wide: {num.MaxShort, num.LongPositive}, bytecode.Test: {num.MinShort, num.LongNegative},
		bytecode.Power: {1 << 60, 1 << 61}, bytecode.Divisor: {num.MaxShort, num.MaxShort + 1}, bytecode.Target: {0, -1},
	}
	for op := range bytecode.Halt {
		if !op.IsValid() || op == bytecode.Enter || op == bytecode.Call || op.Info().Steps[len(op.Info().Steps)-1].Op == ssa.Return {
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
				c.subject.Operands[i] = edge[1]
				if c.verdict() == nil {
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
		{"finds no instruction", func(c *craftedProgram) { c.subject = crafted(bytecode.Jump, 1) }},
		{"finds no instruction", func(c *craftedProgram) { c.leave = crafted(bytecode.Jump, 0) }},
		{"finds no instruction", func(c *craftedProgram) { c.subject = craftedSwitch(0, 4) }},
		{"finds no instruction", func(c *craftedProgram) { c.subject = craftedSwitch(0, math.MaxUint32-3) }},
		{"between two words", func(c *craftedProgram) { c.subject = craftedSwitch(0, 1) }},
		{"cut short", func(c *craftedProgram) { c.subject = crafted(bytecode.Switch, 0, 0, 1000) }},
		{"runs off", func(c *craftedProgram) { c.leave = crafted(bytecode.Move) }},
		{"returns from the main", func(c *craftedProgram) { c.subject = crafted(bytecode.Return) }},
		{"calls no procedure", func(c *craftedProgram) { c.call.Operands[bytecode.CallEntry] = -1 }},
		{"calls no procedure", func(c *craftedProgram) { c.call.Operands[bytecode.CallEntry] = 1 }},
		{"bad arguments", func(c *craftedProgram) { c.call.Args[0] = craftedFrame }},
		{"bad arguments", func(c *craftedProgram) { c.call.Args, c.call.Operands[bytecode.CallArity] = nil, 0 }},
		{"cut short", func(c *craftedProgram) { c.call.Operands[bytecode.CallArity] = math.MaxUint32 }},
		{"misstates", func(c *craftedProgram) { c.call.Operands[bytecode.CallFrame]++ }},
		{"misstates", func(c *craftedProgram) { c.call.Operands[bytecode.CallLevels] = 0 }},
	} {
		c := soundProgram()
		fault.change(c)
		expectRefusal(t, c, fault.want)
	}
}

func TestVerifierChecksTables(t *testing.T) {
	for _, fault := range []struct {
		want   string
		change func(*bytecode.Program)
	}{
		{"main program", func(p *bytecode.Program) { p.Procs = nil }},
		{"main program", func(p *bytecode.Program) { p.Procs[0].Frame = 1 }},
		{"out of place", func(p *bytecode.Program) { p.Procs[1].Entry-- }},
		{"out of place", func(p *bytecode.Program) { p.Procs[1].Index = 1 }},
		{"bad frame", func(p *bytecode.Program) { p.Procs[1].Params = 2 }},
		{"bad frame", func(p *bytecode.Program) { p.Procs[1].Frame = bytecode.MaxSlots }},
		{"do not end", func(p *bytecode.Program) { p.Procs[1].End++ }},
		{"unknown opcode", func(p *bytecode.Program) { p.Code[0] = uint32(bytecode.Enter) }},
		{"unknown opcode", func(p *bytecode.Program) { p.Code[0] = uint32(bytecode.Halt - 1) }},
		{"cut short", func(p *bytecode.Program) { p.Code[len(p.Code)-1] = uint32(bytecode.Add) }},
		{"not encoded", func(p *bytecode.Program) { p.Code[0], p.Code[1] = uint32(bytecode.Jump), 1 }},
		{"inlined call 0", func(p *bytecode.Program) { p.Inlined = []ssa.InlinedSite{{Call: ^0}} }},
		{"inlined call 0", func(p *bytecode.Program) { p.Inlined = []ssa.InlinedSite{{Proc: 1}} }},
		{"note 0", func(p *bytecode.Program) { p.Notes = []bytecode.Note{{Site: ^0}} }},
		{"note 0", func(p *bytecode.Program) { p.Notes = []bytecode.Note{{Name: -1}} }},
		{"note 1", func(p *bytecode.Program) { p.Notes = []bytecode.Note{{At: 1}, {At: 0}} }},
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
