package lir

// Where the VM may take over: the saves of an exit, and the frame at a call.

// exit describes how to leave from in with the registers as they are now, if in can leave.
func (a *allocator) exit(in *Instr) *Exit {
	if in.at == nil {
		return nil
	}
	exit := &Exit{PC: in.at.pc, Step: in.at.step, Cause: in.Op, Speculation: in.speculation, Assertion: in.assertion}
	if in.assertion != nil {
		return exit
	}
	saves := make([]Save, 0, 2*Registers) // on the stack
	for r, t := range a.now {
		if v := t.variable; t.dirty && v >= firstSlot && a.isLiveAt(in.at, v) && !in.wide.has(v) {
			saves = append(saves, Save{From: register(r), To: a.slots[v-firstSlot]})
		}
	}
	for v := range in.at.live.all {
		if v < firstSlot {
			saves = append(saves, Save{a.place(&a.now, v.operand()), int(v), true, in.wide.has(v)})
		} else if in.wide.has(v) {
			saves = append(saves, Save{a.place(&a.now, v.operand()), a.slots[v-firstSlot], false, true})
		}
	}
	exit.Saves = append(exit.Saves, saves...)
	return exit
}

// allocateCall leaves the frame whole, as the VM would, so that the callee can exit without its help.
func (a *allocator) allocateCall(in Instr, f lookahead) {
	z := variable(in.Result.N)
	for r, t := range a.now {
		if t.dirty && (a.isLiveAt(in.at, t.variable) || t.variable != z && f.needed.has(t.variable)) {
			a.out = append(a.out, a.move(a.home(t.variable), register(r)))
		}
	}
	var sources [Registers]Operand
	for i, arg := range in.arguments {
		if i < ArgumentRegisters {
			sources[i] = a.place(&a.now, arg)
		} else {
			a.out = append(a.out, a.move(Operand{Slot, int64(in.Site.Frame + i)}, a.place(&a.now, arg)))
		}
	}
	a.out, a.now = append(a.out, a.parallelMove(sources)...), registerState{}
	a.outgoing = nil
	switch {
	case !f.needed.has(z):
		in.Result = Operand{}
	case f.result == never:
		in.Result = a.home(z)
	default:
		r := a.pickRegister(z, nil)
		a.assign(r, z, f.result)
		in.Result = register(r)
	}
	a.out = append(a.out, in)
}
