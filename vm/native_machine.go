package vm

import (
	"cmp"
	"unsafe"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/baseline"
	"impvm/vm/internal/jit/lir"
)

// These methods make a tier a jit.Machine, where each is described.

func (t *tier) PC() int             { return t.pc }
func (t *tier) Depth() int          { return t.depth }
func (t *tier) DepthLeft() int      { return t.env.Limits.CallDepth - t.depth }
func (t *tier) Frame() []int64      { return t.slots[t.base:] }
func (t *tier) Epoch() int          { return t.arrayEpoch }
func (t *tier) Step() bool          { return t.machine.dispatch(1) > 0 }
func (t *tier) SetUsedArrays(n int) { t.usedArrays = n }
func (t *tier) Resume(pc, step int) { t.pc, t.step = pc, step }

func (t *tier) IsPlain() bool { return t.plainAt(t.pc) != nil }

func (t *tier) Optimize() {
	_, err := t.install(ssa.Entry{Piece: t.plainAt(t.pc).piece}, true)
	t.pollError = cmp.Or(t.pollError, err)
}

// Profile uses the slow path itself where it can, since a superblock would hide the instructions after a stop.
func (t *tier) Profile(fuel int64, counts []baseline.Count) (left int64) {
	for ; fuel > 0 && t.failure == nil; fuel-- {
		count := &counts[t.pc]
		count.Visits = max(count.Visits, count.Visits+1)
		if t.machine.dispatch(1) == 0 {
			continue
		}
		count.Stops = max(count.Stops, count.Stops+1)
		if !t.CanPerform() || !bytecode.Op(t.code[t.pc]).FallsThrough() {
			break
		}
		t.failure = t.finishSteps()
	}
	return fuel
}

func (t *tier) CanPerform() bool { return t.sampleDue == nil }

func (t *tier) Perform(pc, frameOffset int) (ok bool) {
	t.pc, t.base = pc, t.base+frameOffset
	t.failure = t.finishSteps()
	t.base -= frameOffset
	return t.failure == nil
}

func (t *tier) Memory() amd64.Memory {
	return amd64.Memory{
		Frame: unsafe.Pointer(&t.slots[t.base]), Globals: t.globals.p, FrameLimit: t.lastFrame - uintptr(8*t.frameRoom),
		Arrays: t.arrayTable, HandleMask: t.handleMask, UsedArrays: t.usedArrays, KeptElements: keptElements,
	}
}

func (t *tier) World() lir.World {
	world := lir.World{LongElements: t.longElements, Lengths: make([]int64, t.globalArrays)}
	for handle, array := range t.arrays[:t.globalArrays] {
		world.Lengths[handle] = int64(array.Len())
		if array.Words == nil {
			world.Lengths[handle] = lir.UnknownLength
		}
	}
	return world
}

func (t *tier) Refuel(uncounted int64) (more int64) {
	if t.pollError == nil {
		more, t.pollError = t.env.Poll(t.steps + uncounted)
	}
	if t.pollError != nil || t.sampleDue != nil && t.sampleDue.Load() {
		return 0
	}
	t.steps += more
	return more
}

func (t *tier) MakeRoomForCall() bool {
	// Native code takes every frame for the largest, so it wants room for two.
	top := t.base + int(t.program.ProcAt(t.pc).Frame) + t.frameRoom
	return top+t.frameRoom < len(t.slots) || t.makeRoom(top, t.depth) == nil
}

func (t *tier) Called(site *lir.CallSite) {
	t.base, t.depth = t.base+site.Frame, t.depth+site.Levels
	if t.depth >= len(t.returns) { // the memory limit hears of this at its next census
		size := min(2*t.depth, t.env.Limits.CallDepth) + 1
		t.returns = append(make([]returnPoint, 0, size), t.returns...)[:size]
	}
	t.returns[t.depth] = returnPoint{uint32(site.PC), uint32(site.Resume)}
}

func (t *tier) Returned(result int64) {
	t.slots[0] = result
	t.leave(0)
	t.pc = t.next
}

func (t *tier) Restore(save lir.Save, word int64) {
	slot := save.To
	if !save.Temporary {
		slot += t.base
	}
	t.slots[slot] = word
	if save.Wide {
		t.setInt(slot, num.Of(word))
	}
}
