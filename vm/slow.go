package vm

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/run"
	"impvm/internal/ssa"
	"impvm/vm/internal/code"
)

// The slots below the main program's frame hold the slow path's constant arguments and temporaries.
const (
	constantSlots = len(code.Step{}.Args)
	scratchSlots  = constantSlots + int(code.U-code.T+1)
)

// finishInstruction is the slow path. It runs the steps of the instruction at m.pc from m.step on, whatever
// their operands, and so is both the fallback for every opcode and the reference for its fast path.
func (m *machine) finishInstruction() *diag.Error {
	in := &m.current
	in.Decode(m.code, m.pc)
	next := m.pc + in.Size
	for steps := in.Op.Info().Steps; m.step < len(steps); m.step++ {
		step := &steps[m.step]
		var args [constantSlots]int
		for i := 0; i < len(args) && step.Args[i] != code.None; i++ {
			args[i] = m.resolve(step.Args[i], i)
		}
		var err *diag.Error
		if step.Op == ssa.Call || step.Op.Has(ssa.Exits) {
			next, err = m.transfer(step.Op, args[0], args[1], next)
		} else {
			err = m.perform(step.Op, m.resolve(step.Result, 0), &args)
		}
		if err != nil {
			return m.locate(err)
		}
	}
	m.pc, m.step = next, 0
	return nil
}

// resolve returns the slot that holds the operand at place. It puts a constant in the given scratch slot.
func (m *machine) resolve(place code.Place, scratch int) int {
	if place == code.None {
		return scratch
	}
	if place.IsTemporary() {
		return constantSlots + int(place-code.T)
	}
	operand := m.current.Operand(place)
	switch m.current.Op.Info().Kind(place) {
	case code.Slot:
		return m.base + int(operand)
	case code.Global:
		return scratchSlots + int(operand)
	case code.Long:
		m.setInt(scratch, m.program.Longs[operand])
	default:
		m.slots[scratch] = operand
	}
	return scratch
}

// transfer runs a step that may change the flow of control, and returns the next address.
func (m *machine) transfer(op ssa.Op, x, y, next int) (int, *diag.Error) {
	switch op {
	case ssa.Call:
		return m.call()
	case ssa.Return:
		return m.leave(x), nil
	case ssa.Halt:
		m.halted = true
		return m.pc, nil
	}
	if op == ssa.Jump || m.holds(x, y) {
		next, _ = m.current.Target()
	}
	return next, nil
}

// perform runs a step that stays in line, on the slots of its result and arguments.
func (m *machine) perform(op ssa.Op, z int, args *[constantSlots]int) *diag.Error {
	x, y := args[0], args[1]
	switch op {
	case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem:
		return m.arithmetic(op.Operator(), z, x, y)
	case ssa.Shift, ssa.Mask:
		return m.bitwise(op, z, x, m.slots[y])
	case ssa.And:
		m.slots[z] = m.slots[x] & m.slots[y]
	case ssa.Or:
		m.slots[z] = m.slots[x] | m.slots[y]
	case ssa.Compare:
		m.slots[z] = bit(m.holds(x, y))
	case ssa.Select:
		return m.copy(z, args[3-bit(m.holds(x, y))])
	case ssa.Take:
		m.take(z, x)
	case ssa.Copy, ssa.Load:
		return m.copy(z, x)
	case ssa.Store:
		return m.copy(y, x)
	case ssa.OrZero, ssa.Require:
		return m.copyIfSet(op, z, x)
	case ssa.Read, ssa.ReadBool, ssa.Print, ssa.PrintBool, ssa.PrintText, ssa.Putc:
		return m.inputOutput(op, z, x)
	default:
		return m.useArray(op, z, m.slots[x], args)
	}
	return nil
}

func (m *machine) copyIfSet(op ssa.Op, z, x int) *diag.Error {
	switch {
	case m.slots[x] != num.Unset:
		return m.copy(z, x)
	case op == ssa.Require:
		return run.UnsetError(m.name())
	}
	m.slots[z] = 0
	return nil
}

func (m *machine) inputOutput(op ssa.Op, z, x int) *diag.Error {
	switch op {
	case ssa.Print:
		return m.env.WriteInt(m.peek(x))
	case ssa.PrintBool:
		return m.env.WriteBool(m.slots[x] != 0)
	case ssa.PrintText:
		return m.env.WriteText(m.program.Strings[m.slots[x]])
	case ssa.Putc:
		return m.env.WriteChar(m.peek(x))
	}
	n, err := m.env.Read(op == ssa.ReadBool)
	if err == nil {
		m.setInt(z, n)
	}
	return err
}

// name returns what the current step's variable or array is called in the source.
func (m *machine) name() string {
	if name := m.program.Note(m.pc, m.step).Name; int(name) < len(m.program.Strings) {
		return m.program.Strings[name]
	}
	return ""
}
