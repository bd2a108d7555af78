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
	left, stop := t.runNative(fuel)
	t.machine.SetUsedArrays(t.runner.UsedArrays)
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

// runNative runs and resumes native code for as long as it stops only to poll or to delegate an instruction. It gets
// more fuel itself, so that the native stack need not be taken apart.
func (t *Tier) runNative(fuel int64) (left int64, stop amd64.Stop) {
	for left = fuel; left > 0; {
		share := t.share(left)
		if share < 0 {
			break
		}
		burnt := share - t.runner.Run(share)
		stop = t.runner.Stop()
		isPoll := burnt > share && t.isPoll(stop)
		if !isPoll {
			burnt += int64(stop.Unpaid)
		}
		burnt = min(burnt, left)
		left -= burnt
		t.earn(burnt)
		switch {
		case stop.Reason == amd64.Delegated && (left == 0 || t.isInDebt() || !t.machine.CanPerform()):
			stop.Reason = amd64.SlowStep
			return left, stop
		case stop.Reason == amd64.Delegated:
			left--
			if resumes := t.delegate(int(stop.PC)); !resumes {
				return left, stop
			}
		case !isPoll:
			return left, stop
		case stop.Reason == amd64.NoStop:
			t.skipSample()
		default:
			if isHot := t.sample(int(stop.PC)); isHot {
				return left, stop
			}
		}
		if left == 0 {
			left = t.machine.Refuel(fuel)
		}
	}
	return left, stop
}

// share returns how much of the fuel native code gets at once, which is negative if it cannot go on.
func (t *Tier) share(fuel int64) int64 {
	fuel = min(fuel, t.longestShare)
	if t.probed != nil {
		fuel = min(fuel, t.probeSteps)
	}
	if t.levels > 0 {
		fuel = min(fuel, t.fuelForCalls(fuel))
	}
	return fuel
}

// delegate has the VM run the instruction at pc, and reports whether native code can go on after it.
func (t *Tier) delegate(pc int) (resumes bool) {
	t.balance -= delegationCost
	t.unsampled -= exitCost
	t.machine.SetUsedArrays(t.runner.UsedArrays)
	ok := t.machine.Perform(pc, t.runner.FrameOffset())
	return ok && t.epoch == t.machine.Epoch()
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
	if stop.Reason == amd64.Delegated { // and done
		return fuel, false
	}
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
