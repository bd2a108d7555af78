// Package jit is the native tier. It decides what to compile and when, and shares a run between the VM and
// machine code.
//
// Warm code goes to the baseline compiler, and what proves hot there to the optimizing compiler, lir. Their code
// calls and jumps to each other without the VM.
//
// The VM hands over by on-stack replacement (OSR): it enters compiled code in the middle of a procedure. That
// code hands back by deoptimization: it takes an exit, and the VM's state is rebuilt from its registers.
package jit

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"sync"

	"impvm/internal/source"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/baseline"
	"impvm/vm/internal/jit/lir"
)

// A Machine is the VM, as the native tier sees it.
type Machine interface {
	PC() int
	Depth() int     // of calls
	Frame() []int64 // the running procedure's slots
	Memory() amd64.Memory
	World() lir.World // less what follows from the bytecode
	Epoch() int       // changes when World does

	// IsPlain reports whether the optimizer has yet to see the bytecode at PC.
	IsPlain() bool
	// Optimize appends better code for that, and calls Replace.
	Optimize()

	// Step runs one instruction in the dispatch loop, or reports that it needs the slow path.
	Step() (slow bool)
	// Profile runs the dispatch loop and counts each instruction by its address. Fuel is only left for the slow path.
	Profile(fuel int64, counts []baseline.Count) (left int64)
	// Perform runs an instruction on the slow path for native code that stays suspended, whose frame is so many slots
	// beyond the machine's. It leaves PC at the next one, or else ends the run once the calls are repeated in the VM.
	Perform(pc, frameOffset int) (ok bool)
	CanPerform() bool
	// Refuel polls the limits, after steps that are not yet counted. It grants more, which it counts, or none.
	Refuel(uncounted int64) (more int64)
	// DepthLeft returns how many more levels of calls the limit allows.
	DepthLeft() int
	// MakeRoomForCall reports whether the stacks hold, or can be made to hold, any callee's frame.
	MakeRoomForCall() bool

	// These repeat in the VM what native code has done.

	Called(*lir.CallSite)
	Returned(result int64)
	Restore(save lir.Save, word int64)
	SetUsedArrays(int)
	Resume(pc, step int)
}

// Check says why this process cannot run native code, or returns nil.
var Check = sync.OnceValue(func() error {
	runner, err := amd64.NewRunner(0)
	if err == nil {
		runner.Close()
	}
	return err
})

// Disassemble writes the x86-64 code of a whole program, from the optimizing compiler or the baseline one.
// It runs nothing, so it shows each region as it is
// first compiled, but without what a run would know of its variables and of the lengths of its arrays.
func Disassemble(w io.Writer, program *bytecode.Program, optimized bool, e source.Excerpt) error {
	out := bufio.NewWriter(w)
	world := lir.World{Shared: lir.SharedGlobals(program)}
	for i := range program.Procs {
		shown := slices.DeleteFunc(slices.Collect(program.Addresses(program.Procs[i])), func(pc int) bool { return !program.IsIn(e, program.Procs[i], pc) })
		for _, span := range lir.Divide(program, &program.Procs[i], regionWords) {
			if next, _ := slices.BinarySearch(shown, span.Start); next == len(shown) || shown[next] >= span.End {
				continue
			}
			fmt.Fprintf(out, "%s: bytecode %d to %d\n", program.Heading(program.Procs[i]), span.Start, span.End)
			if !optimized {
				baseline.List(out, program, world, span, e)
				continue
			}
			region := lir.NewRegion(program, span.Start, span.End, span.Inbound...)
			region.ExpectAnything()
			amd64.List(out, program, region.Compile(world), e)
		}
	}
	return out.Flush()
}
