package lir

// The part of the allocation checker that holds exits and calls to the VM's view of the frame.

// exit checks that the saves give the VM each live value, in its slot and in its form, and overwrite nothing else.
func (k *allocationChecker) exit(in *Instr) {
	at, exit := in.at, in.Exit
	k.require(exit != nil && exit.PC == at.pc && exit.Step == at.step, "the exit leads to another step", 0)
	if exit.Assertion != nil {
		return
	}
	unsaved := k.liveAt(at)
	for _, save := range exit.Saves {
		v, ok := variable(save.To), true
		if !save.Temporary {
			v, ok = k.residents[Operand{Slot, int64(save.To)}]
		}
		k.require(ok && unsaved.has(v), "a save restores nothing that is live", v)
		k.require(k.provides(save.From, v.operand()), "a save takes a stale value", v)
		k.require(save.From.Kind != Slot || save.From == k.home(v), "a save takes another slot", v)
		k.require(save.Wide == in.wide.has(v), "a save mistakes a number for a marker", v)
		unsaved.remove(v)
	}
	k.requireAtHome(unsaved, in.wide, "an exit loses a value")
}

// call checks the arguments, and that the frame is whole, since the callee may exit.
func (k *allocationChecker) call(original *Instr) {
	for i, x := range original.arguments {
		place := register(i)
		if i >= ArgumentRegisters {
			place = Operand{Slot, int64(original.Site.Frame + i)}
		}
		k.require(k.provides(place, x), "an argument is not passed", variable(x.N))
	}
	k.requireAtHome(k.liveAt(original.at), original.wide, "a call loses a value")
	for _, held := range k.now.inRegister {
		clear(held)
	}
	for spare := range firstSlot {
		k.forget(spare)
	}
	clear(k.constants)
	clear(k.outgoing)
}

func (k *allocationChecker) liveAt(at *point) set {
	live := newSet(k.variables())
	live.include(at.live)
	live.include(k.alwaysLive)
	return live
}

func (k *allocationChecker) requireAtHome(variables, wide set, complaint string) {
	for v := range variables.all {
		k.require(v >= firstSlot && !wide.has(v) && k.now.atHome.has(v), complaint, v)
	}
}
