package vm

import (
	"impvm/internal/num"
	"impvm/internal/num/limbs"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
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

// A superblock has one entry, and an exit at each jump and at its end.
type superblock struct {
	pc           int
	frame        *int64 // that its addresses are for
	stops        int
	steps        []longStep // nil until it is hot; the last is an exit
	first        *longStep
	instructions int64
}

// A reference is where a word lies, and the long integer that it may be the marker of.
type reference struct {
	word *int64
	long **num.Long
}

type longStep struct {
	op       ssa.Op
	operator num.Op // of arithmetic
	orders   uint8  // a bit for each of less, equal and greater that passes a comparison
	// closesLoop marks a sum that is followed by a branch to the start of the superblock.
	closesLoop bool

	next          *longStep
	successor     *superblock // the entry for an exit's target
	folding       *folding
	kernel        limbs.Kernel
	z, x, y, p, q reference

	pc, step, target int
	done             int64 // instructions of the superblock before this step's
}

// superblockAt returns the entry that would hold the superblock at pc.
func (m *machine) superblockAt(pc int) *superblock { return &m.superblocks[uint(pc)%keptSuperblocks] }

// noteStop counts a stop of the dispatch loop, and returns the superblock there once it is hot.
func (m *machine) noteStop() *superblock {
	if m.superblocks == nil {
		m.superblocks = new([keptSuperblocks]superblock)
	}
	b := m.superblockAt(m.pc)
	if frame := &m.slots[m.base]; b.pc != m.pc || b.frame != frame {
		*b = superblock{pc: m.pc, frame: frame}
	}
	b.stops++
	if b.stops == hotStops {
		m.decodeSuperblock(b)
	}
	if b.steps == nil {
		return nil
	}
	return b
}

func (m *machine) forgetSuperblocks() {
	if m.superblocks != nil {
		clear(m.superblocks[:])
	}
}

func (m *machine) decodeSuperblock(b *superblock) {
	last := m.base + int(m.program.ProcAt(m.pc).Frame) - 1
	if last >= len(m.longs) {
		m.place(last) // which forgets all superblocks, so a later stop comes back here
		return
	}
	var steps []longStep
	var in bytecode.Instruction
	kept, exit := 0, longStep{op: ssa.Goto}
	for pc, done, gap := m.pc, int64(0), 0; gap <= longestGap && len(steps) < superblockSteps; {
		in.Decode(m.code, pc)
		if !runsInSuperblock(in.Op.Info()) {
			break
		}
		steps = m.appendLongSteps(steps, &in, pc, done)
		end := &steps[len(steps)-1]
		gap++
		if m.superblockAt(pc).pc == pc || end.op == ssa.Branch || end.op == ssa.Jump {
			gap = 0
		}
		pc, done = pc+in.Size, done+1
		if gap == 0 {
			kept, exit.target, b.instructions = len(steps), pc, done
		}
		if end.op == ssa.Jump || end.op == ssa.Branch && end.target <= end.pc {
			break
		}
	}
	if kept > 0 {
		exit.done = b.instructions - 1
		b.steps = append(steps[:kept], exit)
		for i := range b.steps {
			s := &b.steps[i]
			s.successor = m.superblockAt(s.target)
			if i > 0 && s.op == ssa.Branch && s.target == b.pc {
				b.steps[i-1].closesLoop = true
			}
		}
		b.first = m.foldElements(b.steps)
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

func (m *machine) appendLongSteps(steps []longStep, in *bytecode.Instruction, pc int, done int64) []longStep {
	info := in.Op.Info()
	places := [bytecode.U + 1]reference{bytecode.T: m.referTo(0), bytecode.U: m.referTo(1)}
	for i, kind := range info.Operands {
		switch place, operand := &places[int(bytecode.A)+i], in.Operands[i]; {
		case kind == bytecode.Slot:
			*place = m.referTo(m.base + int(operand))
		case kind == bytecode.Global:
			*place = m.referTo(scratchSlots + int(operand))
		case kind == bytecode.Long:
			*place = longConstant(m.program.Longs[operand])
		case kind.IsConstant():
			*place = reference{&operand, new(*num.Long)}
		}
	}
	target, _ := in.Target()
	for i, step := range info.Steps {
		s := longStep{op: step.Op, pc: pc, step: i, target: target, done: done, z: places[step.Result]}
		s.x, s.y, s.p, s.q = places[step.Args[0]], places[step.Args[1]], places[step.Args[2]], places[step.Args[3]]
		switch step.Op {
		case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem:
			s.operator = step.Op.Operator()
			s.kernel = s.operator.Kernel()
		case ssa.Compare, ssa.Select, ssa.Branch:
			s.orders = uint8(bit(in.Rel.Holds(-1)) | bit(in.Rel.Holds(0))<<1 | bit(in.Rel.Holds(1))<<2)
		case ssa.Store:
			s.z = s.y
		}
		steps = append(steps, s)
	}
	return steps
}

func (m *machine) referTo(slot int) reference { return reference{&m.slots[slot], &m.longs[slot]} }

// longConstant returns a copy of n. A census does not count the superblock as its holder, and so forgets them all.
func longConstant(n num.Int) reference {
	long := &num.Long{Holders: 1}
	long.Set(n.Big())
	return reference{new(num.WordOf(&long.Int)), &long}
}
