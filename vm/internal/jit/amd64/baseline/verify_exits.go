package baseline

import (
	"fmt"
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
)

// The checkers of what the VM finds at an exit: no step is done twice or not at all, and no slot that it reads is stale.

// verifyRestarts reads the machine code of each step. An exit must lead back to a step at which no result was only
// in a register, with no store since. An entry must lead to such a step too.
func (c *Compiler) verifyRestarts(machine machineCode) {
	stops := map[int]amd64.Stop{}
	for _, e := range c.exits {
		stops[c.asm.Offset(e.label)] = e.Stop
	}
	isEntry := map[int]bool{}
	for _, landing := range c.image.Landings {
		isEntry[landing.PC] = true
	}
	type place struct{ pc, step int }
	var valid []place
	var in bytecode.Instruction
	isConverting := false // between a converted branch and the store that ends it
	for _, m := range c.marks {
		if m.isWhole && !isConverting {
			valid = append(valid, place{m.pc, m.step})
		} else if m.step == 0 && isEntry[m.pc] {
			panic(fmt.Sprintf("baseline: the entry at %d lacks a forwarded result", m.pc))
		}
		in.Decode(c.program.Code, m.pc)
		op := in.Op.Info().Steps[m.step].Op
		if target, _ := in.Target(); op == ssa.Jump || op == ssa.Branch { // the head of a loop has guards of its own
			valid = append(valid, place{target, 0})
		}
		for offset := m.offset; offset < m.offset+m.size; {
			code := machine[offset]
			stop, exits := stops[code.Target]
			if exits && !slices.Contains(valid, place{int(stop.PC), int(stop.Step)}) {
				panic(fmt.Sprintf("baseline: an exit at %d leads to step %d of %d, where memory was otherwise", m.pc, stop.Step, stop.PC))
			}
			// A callee's frame is no part of the VM's state yet, and the VM can finish a release.
			if _, isMemory := code.To.(x86.Mem); isMemory && code.Writes && op != ssa.Call && op != ssa.Release {
				valid, isConverting = valid[:0], false
			}
			offset += code.Size
		}
		isConverting = isConverting || m.isConverted
		if op == ssa.Call || op.Has(ssa.Terminator) && !isConverting {
			valid = valid[:0]
		}
	}
}

// verifyForwarding finds the slots that may be stale by forward data flow, where scan went backward. Only a step that
// has the result in a register may read one.
func (c *Compiler) verifyForwarding() {
	staleAt := make([]resultSet, len(c.code))
	for again := true; again; {
		again = false
		flow := func(stale resultSet, from, to int) {
			switch {
			case c.isInSpan(to):
				again = again || to <= from && stale&^staleAt[c.indexOf(to)] != 0
				staleAt[c.indexOf(to)] |= stale
			case stale != 0 && int(c.proc.Entry) <= to && to < int(c.proc.End):
				panic(fmt.Sprintf("baseline: another region gets a stale slot from %d", from))
			}
		}
		var held resultSet
		for i := range c.code {
			in, stale := &c.code[i], staleAt[i]
			if in.target != nil || in.isSlow {
				held = 0
			}
			for j, s := range in.Op.Info().Steps {
				switch u := c.usages[in.firstUse+j]; {
				case u.reads&stale&^held != 0:
					panic(fmt.Sprintf("baseline: a stale slot is read at %d", in.pc))
				case u.isForwarded:
					stale, held = stale|u.writes, held|u.writes
				case !s.Result.IsTemporary():
					stale, held = stale&^u.writes, 0
				}
			}
			for to := range in.Targets(in.pc) {
				flow(stale, in.pc, to)
			}
			if in.Op.FallsThrough() {
				flow(stale, in.pc, in.pc+in.Size)
			}
		}
	}
}
