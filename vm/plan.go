package vm

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A plan is an instruction made ready for the slow path.
type plan struct {
	bytecode.Instruction
	pc, target int
	epoch      int
	steps      []plannedStep
	constants  [constantsPerPlan]int64
	long       *num.Long // if the first constant is one
}

type plannedStep struct {
	op     ssa.Op
	result address
	args   [len(bytecode.Step{}.Args)]address
}

// An address is the slot at an offset from the frame's base, or from the bottom if inFrame is 0.
type address struct{ offset, inFrame int32 }

func (m *machine) slotAt(a *address) int { return int(a.offset) + m.base&int(a.inFrame) }

// The slots below the main program's frame hold the temporaries, and then the constants of the running plan.
const (
	temporarySlots   = int(bytecode.U - bytecode.T + 1)
	constantsPerPlan = 5
	scratchSlots     = temporarySlots + constantsPerPlan
)

// A planCache is direct-mapped, and grows while it keeps missing.
type planCache struct {
	entries []*plan
	misses  int
	epoch   int // of the plans that hold
}

const fewestPlans, mostPlans = 1 << 6, 1 << 14

func (c *planCache) forget() { c.epoch++ }

// entry returns the plan that would be for pc.
func (c *planCache) entry(pc int) *plan {
	if c.misses >= 4*len(c.entries) && len(c.entries) < mostPlans {
		c.entries, c.misses = make([]*plan, max(4*len(c.entries), fewestPlans)), 0
	}
	entry := &c.entries[pc/2&(len(c.entries)-1)]
	if *entry == nil {
		*entry = &plan{pc: -1}
	}
	return *entry
}

// startPlan returns the plan of the instruction at m.pc, with its constants in their slots.
func (m *machine) startPlan() *plan {
	p := m.plans.entry(m.pc)
	if p.pc != m.pc || p.epoch != m.plans.epoch {
		m.plans.misses++
		m.makePlan(p)
	}
	*(*[constantsPerPlan]int64)(m.slots[temporarySlots:]) = p.constants
	if p.long != nil {
		m.Pool.Hold(m.place(temporarySlots), p.long)
	}
	return p
}

func (m *machine) makePlan(p *plan) {
	p.Decode(m.code, m.pc)
	p.pc, p.epoch, p.steps, p.long = m.pc, m.plans.epoch, p.steps[:0], nil
	p.target, _ = p.Target()
	info := p.Op.Info()
	places := [bytecode.U + 1]address{bytecode.T: {offset: 0}, bytecode.U: {offset: 1}}
	constants := 0
	for i, kind := range info.Operands {
		switch place, operand := &places[int(bytecode.A)+i], p.Operands[i]; kind {
		case bytecode.Slot:
			*place = address{int32(operand), -1}
		case bytecode.Global:
			place.offset = int32(scratchSlots + int(operand))
		case bytecode.Order, bytecode.Target, bytecode.Count:
		case bytecode.Long:
			p.long = constantLong(m.program.Longs[operand])
			operand = num.WordOf(&p.long.Int)
			fallthrough
		default:
			place.offset, p.constants[constants] = int32(temporarySlots+constants), operand
			constants++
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
