package jit

import (
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/lir"
)

// makeRoomForCall reports whether the running procedure could make a call, which native code takes for granted.
// If a limit forbids it, the VM will say so at the call itself.
func (t *Tier) makeRoomForCall() bool {
	return t.levels <= t.machine.DepthLeft() && t.machine.MakeRoomForCall()
}

// enter runs native code until it needs the VM, and leaves the machine as if that had done the work.
func (t *Tier) enter(r *region, entry amd64.Entry, fuel int64) (left int64, slow bool) {
	t.spend(r, entryCost+int64(entry.Assumptions()))
	t.Tally.Entries++
	t.runner.Start(entry, t.machine.Memory())
	left = t.runNative(fuel, r.code.Calls)
	t.machine.SetUsedArrays(t.runner.UsedArrays)
	if result, ok := t.runner.Returned(); ok {
		t.machine.Returned(result)
		return left, false
	}
	var last *lir.CallSite
	for last = range t.runner.Calls {
		t.machine.Called(last)
	}
	exit := t.runner.Exit()
	if exit == nil {
		t.receiveArguments(last)
		return left, false
	}
	t.deoptimize(exit)
	if exit.Step == 0 && (exit.Cause == lir.Depart || left == 0) {
		return left, false
	}
	return max(left, 1), true
}

// runNative runs and resumes native code for as long as it stops only to poll. It gets more fuel itself, so that
// the native stack need not be taken apart.
func (t *Tier) runNative(fuel int64, calls bool) (left int64) {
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
			left = t.machine.Refuel(fuel)
		}
		if left == 0 {
			return 0
		}
	}
}

// fuelForCalls returns the most fuel on which calls cannot pass the depth limit or the end of the native
// stack, or a negative number if even one might.
func (t *Tier) fuelForCalls(wanted int64) int64 {
	room := t.runner.Room(int(wanted/lir.CallFuel) + 1)
	room = min(room, t.machine.DepthLeft()/t.levels-t.runner.Depth())
	return int64(room-1) * lir.CallFuel
}

// receiveArguments finishes a native call of a procedure that has no native code.
func (t *Tier) receiveArguments(call *lir.CallSite) {
	frame := t.machine.Frame()
	for i := range min(call.Arity, lir.ArgumentRegisters) {
		frame[i] = t.runner.Value(lir.Operand{Kind: lir.Register, N: int64(i)})
	}
	t.machine.Resume(call.Entry, 0)
}

// deoptimize puts back what native code held when it took an exit, and notes any speculation that failed.
func (t *Tier) deoptimize(exit *lir.Exit) {
	exit.Assertion.Fail(exit.PC)
	t.machine.Resume(exit.PC, exit.Step)
	for _, save := range exit.Saves {
		if save.From.Kind == lir.Slot {
			t.machine.Restore(save, t.machine.Frame()[save.From.N])
		} else {
			t.machine.Restore(save, t.runner.Value(save.From))
		}
	}
	if exit.Speculation != (lir.Speculation{}) {
		t.regionHere().Refute(exit.Speculation)
	}
}
