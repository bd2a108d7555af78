package jit

import (
	"fmt"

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
	cost, followsReturn := entryCost+int64(entry.Assumptions()), t.hasReturned
	t.spend(r, cost)
	t.Tally.Entries++
	t.runner.Start(entry, t.machine.Memory())
	left = t.runNative(fuel)
	t.machine.SetUsedArrays(t.runner.UsedArrays)
	stop := t.runner.Stop()
	result, returned := t.runner.Returned()
	t.hasReturned = returned && stop.Reason == amd64.NoStop
	if t.hasReturned {
		if followsReturn { // unwinding the VM's frames is no debt: a rest would only push more of them
			t.balance += cost
		}
		t.machine.Returned(result)
		return left, false
	}
	var last *lir.CallSite
	for last = range t.runner.Calls {
		t.machine.Called(last)
	}
	if stop.Reason != amd64.NoStop {
		return t.takeOver(stop, left)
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
func (t *Tier) runNative(fuel int64) (left int64) {
	for left = fuel; ; {
		share := min(left, t.longestShare)
		if t.probed != nil {
			share = min(share, t.probeSteps)
		}
		if t.levels > 0 {
			share = min(share, t.fuelForCalls(share))
		}
		if share < 0 {
			return left
		}
		burnt := share - t.runner.Run(share)
		stop := t.runner.Stop()
		isPoll := burnt > share && t.isPoll(stop)
		if !isPoll {
			burnt += int64(stop.Unpaid)
		}
		burnt = min(burnt, left)
		left -= burnt
		t.earn(burnt)
		if !isPoll {
			return left
		}
		if stop.Reason == amd64.NoStop {
			t.skipSample()
		} else if isHot := t.sample(int(stop.PC)); isHot {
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

func (t *Tier) isPoll(stop amd64.Stop) bool {
	if stop.Reason != amd64.NoStop {
		return stop.Reason == amd64.Polled
	}
	exit := t.runner.Exit()
	return exit != nil && exit.Cause == lir.Poll
}

// takeOver goes on from a stop, at which the VM's state is whole.
func (t *Tier) takeOver(stop amd64.Stop, fuel int64) (left int64, slow bool) {
	t.machine.Resume(int(stop.PC), int(stop.Step))
	switch stop.Reason {
	case amd64.Unlinked:
		t.machine.Resume(t.newest(int(stop.PC)), 0)
		return fuel, false
	case amd64.Polled:
		if stop.Step > 0 { // the dispatch loop would start the instruction again
			return max(fuel, 1), true
		}
		return fuel, false
	case amd64.SlowStep:
		t.refute(t.regionHere().chunk, stop.Refutes)
		if fuel == 0 && stop.Step == 0 {
			return 0, false
		}
		return max(fuel, 1), true
	}
	panic(fmt.Sprintf("baseline: the register cache is wrong at %d", stop.PC))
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
	t.machine.Resume(t.newest(call.Entry), 0)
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
