package vm

import (
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// makeRoomForCall reports whether the running procedure could make a call, which native code takes for granted.
// If a limit forbids it, the VM will say so at the call itself.
func (t *tier) makeRoomForCall() bool {
	if t.depth+t.levels > t.env.Limits.CallDepth {
		return false
	}
	// Native code takes every frame for the largest, so it wants room for two.
	top := t.base + int(t.program.ProcAt(t.pc).Frame) + t.frameRoom
	return top+t.frameRoom < len(t.slots) || t.makeRoom(top, t.depth) == nil
}

// enter runs native code until it needs the VM, and leaves the machine as if that had done the work.
func (t *tier) enter(r *region, entry amd64.Entry, fuel int64) (left int64, slow bool) {
	t.spend(r, entryCost+int64(entry.Assumptions()))
	t.tally.entries++
	t.runner.Start(entry, amd64.Memory{
		Frame: unsafe.Pointer(&t.slots[t.base]), Globals: t.globals.p, FrameLimit: t.lastFrame - uintptr(8*t.frameRoom),
		Arrays: t.arrayTable, HandleMask: t.handleMask, UsedArrays: t.usedArrays, KeptElements: keptElements,
	})
	left = t.runNative(fuel, r.code.Calls)
	t.usedArrays = t.runner.UsedArrays
	if result, ok := t.runner.Returned(); ok {
		t.slots[0] = result
		t.leave(0)
		t.pc = t.next
		return left, false
	}
	last := t.adoptCalls()
	exit := t.runner.Exit()
	if exit == nil {
		t.receiveArguments(last)
		return left, false
	}
	t.restore(exit)
	if exit.Speculation != (lir.Speculation{}) {
		t.regionHere().Refute(exit.Speculation)
	}
	if exit.Step == 0 && (exit.Cause == lir.Depart || left == 0) {
		return left, false
	}
	return max(left, 1), true
}

// runNative runs and resumes native code for as long as it stops only to poll. It polls for more fuel itself,
// so that the native stack need not be taken apart. What it gets beyond fuel, it adds to the steps.
func (t *tier) runNative(fuel int64, calls bool) (left int64) {
	for left = fuel; ; {
		share := left
		if calls {
			share = min(share, t.fuelForCalls(share))
		}
		if share < 0 {
			return left
		}
		unused := t.runner.Run(share)
		burnt := min(share-unused, left)
		left -= burnt
		t.earn(burnt)
		if unused >= 0 {
			return left
		}
		if left == 0 {
			var more int64
			if more, t.pollError = t.env.Poll(t.steps + fuel); t.pollError != nil || t.sampleDue != nil && t.sampleDue.Load() {
				return 0
			}
			t.steps, left = t.steps+more, more
		}
	}
}

// fuelForCalls returns the most fuel on which calls cannot pass the depth limit or the end of the native
// stack, or a negative number if even one might.
func (t *tier) fuelForCalls(wanted int64) int64 {
	room := t.runner.Room(int(wanted/lir.CallFuel) + 1)
	room = min(room, (t.env.Limits.CallDepth-t.depth)/t.levels-t.runner.Depth())
	return int64(room-1) * lir.CallFuel
}

// adoptCalls turns the pending native calls into the VM's, and returns the last.
func (t *tier) adoptCalls() (last *lir.CallSite) {
	for last = range t.runner.Calls {
		t.base, t.depth = t.base+last.Frame, t.depth+last.Levels
		if t.depth >= len(t.returns) { // the memory limit hears of this at its next census
			size := min(2*t.depth, t.env.Limits.CallDepth) + 1
			t.returns = append(make([]returnPoint, 0, size), t.returns...)[:size]
		}
		t.returns[t.depth] = returnPoint{uint32(last.PC), uint32(last.Resume)}
	}
	return last
}

// receiveArguments finishes a native call of a procedure that has no native code.
func (t *tier) receiveArguments(call *lir.CallSite) {
	for i := range min(call.Arity, lir.ArgumentRegisters) {
		t.slots[t.base+i] = t.runner.Value(lir.Operand{Kind: lir.Register, N: int64(i)})
	}
	t.pc = call.Entry
}

// restore puts back what native code held when it took an exit.
func (t *tier) restore(exit *lir.Exit) {
	t.pc, t.step = exit.PC, exit.Step
	for _, save := range exit.Saves {
		slot := save.To
		if !save.Temporary {
			slot += t.base
		}
		if save.From.Kind != lir.Slot {
			t.slots[slot] = t.runner.Value(save.From)
		}
		if save.Wide {
			t.setInt(slot, num.Of(t.slots[slot]))
		}
	}
}
