package vm

import (
	"math/big"
	"math/bits"
	"sync/atomic"
	"unsafe"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit"
	"impvm/vm/internal/superblock"
)

// A machine is the state of one run, in the three parts of the SMC machine's.
type machine struct {
	control
	store

	program *bytecode.Program
	env     *runenv.Env
	steps   int64
	halted  bool
	tiering *tiering // nil if the program is complete

	pollError *diag.Error // from a poll that the native tier made for itself

	wide    wideRemainder
	plans   planCache
	current *plan // of the instruction on the slow path
	next    int   // the address that it leads to

	superblock.State
	superblocks *[keptSuperblocks]superblock.Block
	compiled    *jit.Superblocks // nil outside the native tier
	sampleDue   atomic.Bool      // raised by a sampler's timer
	sampled     *superblock.Step // that was running then
}

// control is what remains to be done.
type control struct {
	code  []uint32
	start cursor // at code[0]
	pc    int
	step  int // the first step of the instruction at pc that is still to do; 0 between instructions

	// depth counts the running calls, inlined ones included, and returns[depth] leads out of the innermost
	// real one. The table is never longer than the depth limit allows.
	depth   int
	returns []returnPoint
}

// A returnPoint holds the addresses of a Call and of the instruction after it.
type returnPoint struct{ call, resume uint32 }

// store is memory and results. They share one stack of frames, each with a procedure's variables and then its
// intermediate results, so that an instruction addresses both alike.
type store struct {
	slots     []int64 // scratchSlots for the slow path, then the main program's frame, then the rest
	base      int     // of the running procedure's frame
	globals   frame   // the main program's
	lastFrame uintptr // the highest address at which any procedure's frame fits
	frameRoom int     // the size of the largest procedure's frame
	mainFrame int

	longs    []*num.Long // by slot; see long_storage.go
	operands [2]big.Int  // short operands of long arithmetic

	arrays       []num.Array // by handle: the top-level ones, then a stack of local ones, then empty ones
	arrayTable   unsafe.Pointer
	handleMask   int64
	globalArrays int
	usedArrays   int
	longElements bool // some array has held a long integer
	arrayEpoch   int  // changes when that does, or the length of a top-level array
}

// newMachine returns a machine at the start of program, with the memory of env.
func newMachine(program *bytecode.Program, env *runenv.Env) *machine {
	m := &machine{program: program, env: env}
	m.base, m.KernelWords = scratchSlots, min(num.DirectWords(), env.Limits.IntegerBits/bits.UintSize)
	m.ShareDigits()
	m.adoptCode(program.Procs)
	m.resizeArrays(1)
	m.loadMemory()
	env.Census = m.census
	return m
}

// adoptCode gets ready to run code that has been added to the program.
func (m *machine) adoptCode(added []bytecode.Proc) {
	m.code, m.start = m.program.Code, cursor{unsafe.Pointer(&m.program.Code[0])}
	for _, proc := range added {
		if proc.Index < 0 {
			m.mainFrame = max(m.mainFrame, int(proc.Frame))
		} else {
			m.frameRoom = max(m.frameRoom, int(proc.Frame))
		}
	}
	m.resizeSlots(max(len(m.slots), max(scratchSlots+m.mainFrame, m.base)+m.frameRoom+1))
	m.plans.forget()
	m.forgetSuperblocks()
}

// drive runs the program to its end, and has advance run the instructions between polls.
func (m *machine) drive(advance func(fuel int64) *diag.Error) *diag.Error {
	for !m.halted {
		fuel, err := m.poll()
		if err == nil {
			err = advance(fuel)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// poll checks the limits and returns how many instructions may run before the next poll.
func (m *machine) poll() (int64, *diag.Error) {
	if m.pollError != nil {
		return 0, m.locate(m.pollError)
	}
	fuel, err := m.env.Poll(m.steps)
	if err == nil && m.tiering != nil {
		var untilSample int64
		untilSample, err = m.sample()
		fuel = min(fuel, untilSample)
	}
	if err != nil {
		return 0, m.locate(err)
	}
	return fuel, nil
}

// advance runs exactly fuel instructions, unless the program halts or fails first.
func (m *machine) advance(fuel int64) *diag.Error {
	for fuel > 0 && !m.halted {
		left := m.dispatch(fuel)
		m.steps += fuel - left
		if left == 0 {
			break
		}
		left, err := m.resume(left)
		if err != nil {
			return err
		}
		fuel = left
	}
	return nil
}

func (m *machine) loadMemory() {
	for i, global := range m.program.Globals {
		cell := m.env.Memory[i]
		m.slots[scratchSlots+i] = num.Unset
		if global.Type == tree.Array {
			m.adoptArray(cell.Array)
		} else if cell.Set {
			m.setInt(scratchSlots+i, cell.Value)
		}
	}
	m.slots[scratchSlots+len(m.program.Globals)] = num.Unset
}

// saveMemory hands memory, the result and the count of steps to the environment. Nothing is copied.
func (m *machine) saveMemory() {
	handle := 0
	for i, global := range m.program.Globals {
		m.env.Memory[i] = m.cell(scratchSlots + i)
		if global.Type == tree.Array {
			if array := m.arrays[handle]; array.Words != nil {
				m.env.Memory[i] = runenv.Cell{Set: true, Array: &array}
			}
			handle++
		}
	}
	m.env.Result = m.cell(scratchSlots + len(m.program.Globals))
	m.env.Steps, m.env.Compiled.Bytes = m.steps, 4*len(m.code)
}

// cell returns a slot's content, which holds only until the slot changes.
func (m *machine) cell(slot int) runenv.Cell {
	if m.slots[slot] == num.Unset {
		return runenv.Cell{}
	}
	return runenv.Cell{Set: true, Value: m.peek(slot)}
}
