package vm

import (
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A plan is an instruction made ready for the slow path. A loop on long integers meets the same few again and
// again, so the machine keeps the latest, each with its constants in slots of its own.
type plan struct {
	bytecode.Instruction
	pc, target int
	steps      []plannedStep
}

type plannedStep struct {
	op     ssa.Op
	result address
	args   [len(bytecode.Step{}.Args)]address
}

// An address is the slot at an offset from the frame's base, or from the bottom if inFrame is 0.
type address struct{ offset, inFrame int }

func (m *machine) slotAt(a *address) int { return a.offset + m.base&a.inFrame }

// The slots below the main program's frame hold the temporaries, and then the constants of each plan.
const (
	keptPlans        = 64
	temporarySlots   = int(bytecode.U - bytecode.T + 1)
	constantsPerPlan = 5
	scratchSlots     = temporarySlots + keptPlans*constantsPerPlan
)

func (m *machine) planIndex() uint { return uint(m.pc) / 2 % keptPlans }

// keptPlan returns the plan of the instruction at m.pc, or nil.
func (m *machine) keptPlan() *plan {
	if p := m.plans[m.planIndex()]; p != nil && p.pc == m.pc {
		return p
	}
	return nil
}

func (m *machine) forgetPlans() {
	for _, p := range &m.plans {
		if p != nil {
			p.pc = -1
		}
	}
}

func (m *machine) newPlan() *plan {
	i := m.planIndex()
	if m.plans[i] == nil {
		m.plans[i] = new(plan)
	}
	m.makePlan(m.plans[i], temporarySlots+int(i)*constantsPerPlan)
	return m.plans[i]
}

func (m *machine) makePlan(p *plan, constantSlot int) {
	p.Decode(m.code, m.pc)
	p.pc, p.steps = m.pc, p.steps[:0]
	p.target, _ = p.Target()
	info := p.Op.Info()
	places := [bytecode.U + 1]address{bytecode.T: {offset: 0}, bytecode.U: {offset: 1}}
	for i, kind := range info.Operands {
		switch place, operand := &places[int(bytecode.A)+i], p.Operands[i]; kind {
		case bytecode.Slot:
			*place = address{int(operand), -1}
		case bytecode.Global:
			place.offset = scratchSlots + int(operand)
		case bytecode.Long:
			place.offset, constantSlot = constantSlot, constantSlot+1
			m.setInt(place.offset, m.program.Longs[operand])
		case bytecode.Order, bytecode.Target, bytecode.Count:
		default:
			place.offset, constantSlot = constantSlot, constantSlot+1
			m.slots[place.offset] = operand
		}
	}
	for _, step := range info.Steps {
		planned := plannedStep{op: step.Op, result: places[step.Result]}
		for i, arg := range step.Args {
			planned.args[i] = places[arg]
		}
		p.steps = append(p.steps, planned)
	}
}
