package lir

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// Lifting: bytecode to a control-flow graph of steps, with each superinstruction taken apart.
//
//	MulAdd a, b, c, d   =>   T = b * c; a = T + d

// NewRegion returns the region of the instructions from start up to end, which lie in one procedure.
// Other regions jump to the addresses in inbound.
func NewRegion(program *bytecode.Program, start, end int, inbound ...int) *Region {
	r := &Region{program: program, proc: program.ProcAt(start), start: start, end: end, refuted: map[Speculation]bool{}}
	l := lifter{Region: r, blockAt: map[int]*block{}, variableOf: map[int]variable{}}
	for parameter := 0; r.isCallable() && parameter < int(r.proc.Params); parameter++ {
		l.slot(parameter) // even one that only a later region reads must be taken from its register
	}
	for _, pc := range inbound {
		b := l.startBlock(pc)
		b.isOSREntry, b.isInbound = true, true
	}
	l.findBlocks()
	l.fillBlocks()
	r.skipJumps()
	r.mergeTails()
	r.order()
	for _, b := range r.blocks {
		b.isOSREntry = (b.isOSREntry || b.isHeader()) && b.step == 0 && len(b.steps) > 0
	}
	r.findLiveness()
	r.findShortUses()
	r.findRestarts()
	r.osrEntries = make([]*block, end-start)
	for _, b := range r.blocks {
		if b.isOSREntry {
			r.osrEntries[b.pc-start] = b
		}
	}
	return r
}

type lifter struct {
	*Region
	blockAt    map[int]*block
	variableOf map[int]variable // by slot
	in         bytecode.Instruction
}

var temporaries = [...]variable{bytecode.T: temporaryT, bytecode.U: temporaryU}

// instructions decodes each instruction into l.in, and yields its address.
func (l *lifter) instructions(yield func(int) bool) {
	for pc := l.start; pc < l.end; pc += l.in.Size {
		l.in.Decode(l.program.Code, pc)
		if !yield(pc) {
			return
		}
	}
}

// findBlocks makes the blocks, in the order of their addresses.
func (l *lifter) findBlocks() {
	l.startBlock(l.start).isOSREntry = true
	for pc := range l.instructions {
		steps := l.in.Op.Info().Steps
		for target := range l.in.Targets(pc) {
			l.startBlock(target)
		}
		if l.in.Op == bytecode.Call || l.isSlow() || steps[len(steps)-1].Op.Has(ssa.Terminator) {
			l.startBlock(pc + l.in.Size)
		}
	}
	l.startBlock(l.end)
	slices.SortFunc(l.blocks, func(a, b *block) int { return a.pc - b.pc })
}

func (l *lifter) startBlock(pc int) *block {
	if l.blockAt[pc] == nil {
		l.blockAt[pc] = &block{point: point{pc: pc}}
		l.blocks = append(l.blocks, l.blockAt[pc])
	}
	return l.blockAt[pc]
}

// isSlow reports whether the instruction has a step that only the VM can do.
func (l *lifter) isSlow() bool {
	info := l.in.Op.Info()
	return slices.Contains(info.Operands, bytecode.Long) || slices.ContainsFunc(info.Steps, func(s bytecode.Step) bool {
		switch s.Op {
		case ssa.Store, ssa.SetElement, ssa.RequireArray, ssa.NewArray, ssa.Release, ssa.Call:
			return false
		}
		return s.Op.Has(ssa.HasEffect) || s.Op == ssa.Halt
	})
}

func (l *lifter) fillBlocks() {
	b := l.blockAt[l.start]
	for pc := range l.instructions {
		slow := l.isSlow()
		for i := range l.in.Op.Info().Steps {
			b.steps = append(b.steps, l.liftStep(point{pc: pc, step: i}, slow))
		}
		if next := l.blockAt[pc+l.in.Size]; next != nil {
			b.succs = l.successors(b.last(), next)
			for _, succ := range b.succs {
				succ.isOSREntry = succ.isOSREntry || slow || l.in.Op == bytecode.Call
			}
			b = next
		}
	}
}

func (b *block) last() *step { return &b.steps[len(b.steps)-1] }

// call returns the call that ends b, if one does.
func (b *block) call() *CallSite {
	if len(b.steps) == 0 {
		return nil
	}
	return b.last().call
}

func (l *lifter) successors(last *step, next *block) []*block {
	switch target, _ := l.in.Target(); last.op {
	case ssa.Jump:
		return []*block{l.blockAt[target]}
	case ssa.Branch:
		return []*block{l.blockAt[target], next}
	case ssa.Switch:
		return l.liftTable(last)
	case ssa.Return, ssa.Halt:
		return nil
	}
	return []*block{next}
}

func (l *lifter) liftStep(at point, slow bool) step {
	described, note := l.in.Op.Info().Steps[at.step], l.program.Note(at.pc, at.step)
	s := step{point: at, op: described.Op, site: note.Site, slow: slow}
	// A hint speaks of the IR's arguments. Only a pure step has just those, and only a step with its own note has any.
	if s.op.Has(ssa.Pure) && at.step < l.in.Size && int(note.At) == at.pc+at.step {
		s.hints = note.Hints
	}
	if s.op.Has(ssa.Compares) {
		s.rel = l.in.Rel
	}
	for _, place := range described.Args {
		if place != bytecode.None {
			s.args = append(s.args, l.operand(place))
		}
	}
	s.result = l.operand(described.Result)
	switch inMain := l.proc.Index < 0; {
	case s.op == ssa.Call:
		l.liftCall(&s)
	case s.op == ssa.Store && inMain:
		s.op, s.result, s.args = ssa.Copy, s.args[1], s.args[:1]
	case s.op == ssa.Load && inMain, s.op == ssa.Take:
		s.op = ssa.Copy
	}
	return s
}

func (l *lifter) liftCall(s *step) {
	for _, slot := range l.in.Args {
		s.args = append(s.args, l.slot(int(slot)))
	}
	s.call = NewCallSite(l.program, &l.in, s.pc)
}

// operand resolves a place. To the main program a top-level variable is a slot, and to others an index.
func (l *lifter) operand(place bytecode.Place) Operand {
	if place == bytecode.None {
		return Operand{}
	}
	if place.IsTemporary() {
		return temporaries[place].operand()
	}
	if kind := l.in.Op.Info().Kind(place); kind == bytecode.Slot || kind == bytecode.Global && l.proc.Index < 0 {
		return l.slot(int(l.in.Operand(place)))
	}
	return constant(l.in.Operand(place))
}

func (l *lifter) slot(slot int) Operand {
	if _, ok := l.variableOf[slot]; !ok {
		l.variableOf[slot] = variable(l.variables())
		l.slots = append(l.slots, slot)
	}
	return l.variableOf[slot].operand()
}
