package vm

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// finishInstruction is the slow path. It runs the steps of the instruction at m.pc from m.step on, whatever
// their operands, and so is both the fallback for every opcode and the reference for its fast path.
func (m *machine) finishInstruction() *diag.Error {
	if err := m.finishSteps(); err != nil {
		return m.locate(err)
	}
	return nil
}

// finishSteps leaves the machine at the step that fails, and the error without its position.
func (m *machine) finishSteps() *diag.Error {
	if err := m.env.Cancelled(); err != nil { // clearing an array takes long too
		return err
	}
	if m.isAtOutput() {
		return m.output()
	}
	p := m.startPlan()
	m.current, m.next = p, m.pc+p.Size
	for ; m.step < len(p.steps); m.step++ {
		var err *diag.Error
		step := &p.steps[m.step]
		z, x, y := m.slotAt(&step.result), m.slotAt(&step.args[0]), m.slotAt(&step.args[1])
		if step.op.IsArithmetic() {
			err = m.arithmetic(step.op.Operator(), z, x, y)
		} else {
			err = m.perform(step, z, x, y)
		}
		if err != nil {
			return err
		}
	}
	m.pc, m.step = m.next, 0
	return nil
}

// perform runs any step but arithmetic, given the slots of its result and first arguments.
func (m *machine) perform(step *plannedStep, z, x, y int) *diag.Error {
	switch op := step.op; op {
	case ssa.Shift, ssa.Mask:
		return m.bitwise(op, z, x, m.slots[y])
	case ssa.And:
		m.slots[z] = m.slots[x] & m.slots[y]
	case ssa.Or:
		m.slots[z] = m.slots[x] | m.slots[y]
	case ssa.Compare:
		m.slots[z] = bit(m.holds(x, y))
	case ssa.Select:
		m.copy(z, m.slotAt(&step.args[3-bit(m.holds(x, y))]))
	case ssa.Take:
		m.take(z, x)
	case ssa.Copy, ssa.Load:
		m.copy(z, x)
	case ssa.Store:
		m.copy(y, x)
	case ssa.OrZero, ssa.Require:
		return m.copyIfSet(op, z, x)
	case ssa.Read, ssa.ReadBool:
		return m.read(op, z)
	case ssa.Jump, ssa.Branch:
		if op == ssa.Jump || m.holds(x, y) {
			m.next = m.current.target
		}
	case ssa.Switch:
		m.next = m.current.Case(m.pc, m.slots[x])
	case ssa.Fail:
		return runenv.AssertionError(m.program.Strings[m.slots[x]])
	case ssa.Call:
		return m.call()
	case ssa.Return:
		m.leave(x)
	case ssa.Enter:
		return m.enterPiece()
	case ssa.Halt:
		m.next, m.halted = m.pc, true
	case ssa.NewArray, ssa.Release, ssa.DeclareArray, ssa.RequireArray, ssa.Length, ssa.Element, ssa.SetElement:
		return m.useArray(op, z, x, y, m.slotAt(&step.args[2]))
	default:
		panic("vm: the slow path lacks " + op.String())
	}
	return nil
}

func (m *machine) copyIfSet(op ssa.Op, z, x int) *diag.Error {
	switch {
	case m.slots[x] != num.Unset:
		m.copy(z, x)
	case op == ssa.Require:
		return runenv.UnsetError(m.name())
	default:
		m.slots[z] = 0
	}
	return nil
}

// isAtOutput reports whether the instruction at m.pc writes output. Large programs have thousands of those, so they
// take no plan and lead no superblock.
func (m *machine) isAtOutput() bool {
	op := bytecode.Op(m.code[m.pc])
	return op == bytecode.Print || op == bytecode.PrintBool || op == bytecode.PrintText || op == bytecode.Putc
}

func (m *machine) output() (err *diag.Error) {
	word, size := m.code[m.pc], 1
	switch x := m.base + int(word>>8); bytecode.Op(word) {
	case bytecode.Print:
		err = m.env.WriteInt(m.peek(x))
	case bytecode.PrintBool:
		err = m.env.WriteBool(m.slots[x] != 0)
	case bytecode.Putc:
		err = m.env.WriteChar(m.peek(x))
	default:
		err, size = m.env.WriteText(m.program.Strings[m.code[m.pc+1]]), 2
	}
	if err == nil {
		m.pc += size
	}
	return err
}

func (m *machine) read(op ssa.Op, z int) *diag.Error {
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
