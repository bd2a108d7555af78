package vm

import (
	"math/rand/v2"
	"slices"
	"time"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/asm"
)

// Tiered compilation. A run of a large program compiles each piece when it gets there, and again when it is hot.
//
//	stub  --entered-->  plain code  --hot-->  optimized code
//	                        '--still running, and hot again-->  optimized code that starts at a loop (OSR)
//
// Heat comes from sampling the program counter. The clock is the count of steps, so every run with the same
// input makes the same choices.

// Tiering says how a run compiles.
type Tiering struct {
	// NewCompiler returns one run's compiler. A unit is valid until the next is asked for.
	NewCompiler func() func(ssa.Request) *Unit
	// Interval is the mean number of steps between samples.
	Interval int64
	// Price returns the steps after which code of some weight is optimized, given the weight of all else that has been.
	Price func(weight, optimized int) int64
}

type lazyProgram struct {
	source *tree.Program
	plan   *ssa.Program
	Tiering
}

// tiering is the state of that in one run.
type tiering struct {
	*lazyProgram
	compile func(ssa.Request) *Unit
	linker  *asm.Linker
	rows    []*plainCode // like the program's Procs; nil for stubs and optimized code

	jitter     rand.PCG // keeps samples out of step with loops
	nextSample int64
	seeking    *plainCode // that is to be left at its next loop
	seekUntil  int64

	// onReplace, if set, hears that all Targets that led to one address now lead to another.
	onReplace func(old, replacement int)
	// onCompile, if set, is called when a piece has been compiled.
	onCompile func()
}

type plainCode struct {
	heat  int64
	entry int
	piece int32
	loops []asm.LoopStart
}

// start returns a machine at the start of p.
func (p *Program) start(env *runenv.Env) *machine {
	if p.lazy == nil {
		return newMachine(p.code, env)
	}
	t := &tiering{lazyProgram: p.lazy, compile: p.lazy.NewCompiler(), linker: asm.NewLinker(p.lazy.plan), nextSample: p.lazy.Interval}
	code := t.linker.Program
	code.Source, code.Globals = t.source.Source, t.source.Globals
	m := newMachine(code, env)
	m.tiering = t
	return m
}

// enterPiece runs the current instruction, an Enter.
func (m *machine) enterPiece() (err *diag.Error) {
	t, stub := m.tiering, m.program.ProcIndexAt(m.pc)
	entry := t.linker.Entries[stub]
	if newest := t.linker.Newest(entry.Piece); entry.Loop == 0 && newest != stub {
		m.next = int(m.program.Procs[newest].Entry)
		return nil
	}
	m.next, err = m.install(entry, entry.Loop != 0)
	return err
}

// sample is the part of a poll that looks for hot code. It returns the steps until it wants to look again.
func (m *machine) sample() (fuel int64, err *diag.Error) {
	t := m.tiering
	if m.steps >= t.nextSample {
		t.nextSample = m.steps + 1 + t.Interval/2 + int64(t.jitter.Uint64()%uint64(t.Interval))
		err = m.warm(t.Interval)
	} else if t.seeking != nil {
		err = m.seekLoop()
	}
	if t.seeking != nil {
		return 1, err
	}
	return t.nextSample - m.steps, err
}

// plainAt returns the plain code that holds pc, or nil.
func (m *machine) plainAt(pc int) *plainCode {
	if row := m.program.ProcIndexAt(pc); m.tiering != nil && row < len(m.tiering.rows) {
		return m.tiering.rows[row]
	}
	return nil
}

// warm credits steps to the code at m.pc, between instructions. It may move the code, the slots and m.pc.
func (m *machine) warm(steps int64) *diag.Error {
	t, plain := m.tiering, m.plainAt(m.pc)
	if plain == nil {
		return nil
	}
	weight, others := t.plan.Pieces[plain.piece].Weight, m.env.Compiled.Optimized.Weight
	isNewest := t.rows[t.linker.Newest(plain.piece)] == plain
	if !isNewest {
		others -= weight
	}
	plain.heat += steps
	if plain.heat < t.Price(weight, others) {
		return nil
	}
	plain.heat = 0
	if isNewest {
		_, err := m.install(ssa.Entry{Piece: plain.piece}, true)
		return err
	}
	// Only a loop can have kept the run here. Calls apart, a round takes fewer steps than its piece has nodes.
	t.seeking, t.seekUntil = plain, m.steps+int64(weight)
	return m.seekLoop()
}

// seekLoop does on-stack replacement if the machine is at the start of a loop of the code that it wants to leave.
func (m *machine) seekLoop() *diag.Error {
	t := m.tiering
	plain := t.seeking
	i, found := slices.BinarySearchFunc(plain.loops, m.pc-plain.entry, func(loop asm.LoopStart, at int) int { return int(loop.Address) - at })
	if found || m.steps >= t.seekUntil {
		t.seeking = nil
	}
	if !found {
		return nil
	}
	pc, err := m.install(ssa.Entry{Piece: plain.piece, Loop: plain.loops[i].Number}, true)
	if err == nil {
		m.pc = pc
	}
	return err
}

// install compiles and links the code of an entry, and returns its address.
func (m *machine) install(entry ssa.Entry, optimize bool) (int, *diag.Error) {
	t, start := m.tiering, time.Now()
	unit, old := t.compile(ssa.Request{Entry: entry, Optimize: optimize, Run: runState{m}}), t.linker.Newest(entry.Piece)
	known := len(m.program.Procs)
	index, err := t.linker.Add(entry, unit)
	if err != nil {
		return 0, err
	}
	address, effort := int(m.program.Procs[index].Entry), &m.env.Compiled.Optimized
	t.rows = append(t.rows, make([]*plainCode, len(m.program.Procs)-len(t.rows))...)
	if !optimize {
		t.rows[index], effort = &plainCode{entry: address, piece: entry.Piece, loops: slices.Clone(unit.Loops)}, &m.env.Compiled.Plain
	}
	m.adoptCode(m.program.Procs[known:])
	if entry.Loop != 0 {
		effort = &m.env.Compiled.Replaced
	} else if t.onReplace != nil {
		t.onReplace(int(m.program.Procs[old].Entry), address)
	}
	effort.Add(t.plan.Pieces[entry.Piece].Weight, time.Since(start))
	if t.onCompile != nil {
		t.onCompile()
	}
	return address, nil
}

// runState answers the compiler's questions.
type runState struct{ *machine }

func (r runState) IsSet(global int32) bool { return r.slots[scratchSlots+int(global)] != num.Unset }

func (r runState) Short(variable int32) (int64, bool) {
	slot, globals := scratchSlots+int(variable), len(r.tiering.plan.Globals)
	if r.program.ProcAt(r.pc).Index >= 0 && int(variable) >= globals {
		slot = r.base + int(variable) - globals
	}
	return r.slots[slot], num.IsShort(r.slots[slot])
}
