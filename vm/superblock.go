package vm

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/superblock"
)

// The dispatch loop makes no calls, so it stops at every long integer. Where it keeps stopping, the machine decodes
// a superblock: the steps of the following instructions, with their operands resolved to addresses. A second loop
// runs those, and goes from one superblock to the next for as long as it meets long integers.

const (
	keptSuperblocks = 256
	hotStops        = 8   // at one instruction in one frame, before it gets a superblock
	longestGap      = 4   // instructions within a superblock at which the dispatch loop never stopped
	superblockSteps = 100 // after which no further instruction is taken in
)

// superblockAt returns the entry that would hold the superblock at pc.
func (m *machine) superblockAt(pc int) *superblock.Block {
	return &m.superblocks[uint(pc)%keptSuperblocks]
}

// noteStop counts a stop of the dispatch loop, and returns the superblock there once it is hot.
func (m *machine) noteStop() *superblock.Block {
	if m.superblocks == nil {
		m.superblocks = new([keptSuperblocks]superblock.Block)
	}
	b := m.superblockAt(m.pc)
	if frame := &m.slots[m.base]; b.PC != m.pc || b.Frame != frame {
		*b = superblock.Block{PC: m.pc, Frame: frame}
	}
	b.Stops++
	if b.Stops == hotStops {
		m.decodeSuperblock(b)
		m.compiled.Ran(b, 1)
	}
	if b.Steps == nil {
		return nil
	}
	return b
}

func (m *machine) forgetSuperblocks() {
	if m.superblocks != nil {
		clear(m.superblocks[:])
	}
}

func (m *machine) decodeSuperblock(b *superblock.Block) {
	last := m.base + int(m.program.ProcAt(m.pc).Frame) - 1
	if last >= len(m.longs) {
		m.place(last) // which forgets all superblocks, so a later stop comes back here
		return
	}
	var steps []superblock.Step
	var in bytecode.Instruction
	kept, exit := 0, superblock.Step{Op: ssa.Goto}
	for pc, done, gap := m.pc, int64(0), 0; gap <= longestGap && len(steps) < superblockSteps; {
		in.Decode(m.code, pc)
		if !runsInSuperblock(in.Op.Info()) {
			break
		}
		steps = m.appendLongSteps(steps, &in, pc, done)
		end := &steps[len(steps)-1]
		gap++
		if m.superblockAt(pc).PC == pc || end.Op == ssa.Branch || end.Op == ssa.Jump {
			gap = 0
		}
		pc, done = pc+in.Size, done+1
		if gap == 0 {
			kept, exit.Target, b.Instructions, b.Words = len(steps), pc, done, pc-b.PC
		}
		if end.Op == ssa.Jump || end.Op == ssa.Branch && end.Target <= end.PC {
			break
		}
	}
	if kept > 0 {
		exit.Done = b.Instructions - 1
		b.Steps = append(steps[:kept], exit)
		for i := range b.Steps {
			s := &b.Steps[i]
			s.Successor = m.superblockAt(s.Target)
			if i > 0 && s.Op == ssa.Branch && s.Target == b.PC {
				b.Steps[i-1].ClosesLoop = true
			}
		}
		b.First = superblock.Link(b.Steps, m.referTo(0), m.referTo(1))
	}
}

func runsInSuperblock(info *bytecode.Info) bool {
	for i, step := range info.Steps {
		switch step.Op {
		case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem, ssa.Shift, ssa.Mask, ssa.And, ssa.Or, ssa.Compare, ssa.Select:
		case ssa.Copy, ssa.Take, ssa.Load, ssa.Store, ssa.OrZero, ssa.Require, ssa.Length, ssa.Element, ssa.SetElement:
		case ssa.Jump, ssa.Branch:
			return i == len(info.Steps)-1
		default:
			return false
		}
	}
	return true
}

func (m *machine) appendLongSteps(steps []superblock.Step, in *bytecode.Instruction, pc int, done int64) []superblock.Step {
	info := in.Op.Info()
	places := [bytecode.U + 1]superblock.Reference{bytecode.T: m.referTo(0), bytecode.U: m.referTo(1)}
	for i, kind := range info.Operands {
		switch place, operand := &places[int(bytecode.A)+i], in.Operands[i]; {
		case kind == bytecode.Slot:
			*place = m.referTo(m.base + int(operand))
		case kind == bytecode.Global:
			*place = m.referTo(scratchSlots + int(operand))
		case kind == bytecode.Long:
			long := constantLong(m.program.Longs[operand])
			*place = superblock.Reference{Word: new(num.WordOf(&long.Int)), Long: &long}
		case kind.IsConstant():
			*place = superblock.Constant(operand)
		}
	}
	target, _ := in.Target()
	for i, step := range info.Steps {
		s := superblock.Step{Op: step.Op, PC: pc, Index: i, Target: target, Done: done, Z: places[step.Result]}
		s.X, s.Y, s.P, s.Q = places[step.Args[0]], places[step.Args[1]], places[step.Args[2]], places[step.Args[3]]
		switch step.Op {
		case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem:
			s.Operator = step.Op.Operator()
			s.Kernel = s.Operator.Direct()
		case ssa.Compare, ssa.Select, ssa.Branch:
			s.Orders = uint8(bit(in.Rel.Holds(-1)) | bit(in.Rel.Holds(0))<<1 | bit(in.Rel.Holds(1))<<2)
		case ssa.Store:
			s.Z = s.Y
		}
		steps = append(steps, s)
	}
	return steps
}

func (m *machine) referTo(slot int) superblock.Reference {
	return superblock.Reference{Word: &m.slots[slot], Long: &m.longs[slot]}
}
