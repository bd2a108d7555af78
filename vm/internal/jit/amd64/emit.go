package amd64

import (
	"fmt"
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// An emitter writes one unit: the prologue and the blocks, and after them all that seldom runs.
type emitter struct {
	x86.Assembler
	unit     *lir.Unit
	blocks   []x86.Label
	prologue x86.Label
	entries  []x86.Label
	aside    []func()

	links          *Links
	guardedEntries []x86.Label // for links; 0 unless the entry is inbound

	// By offset in the code.
	exits map[int]*lir.Exit
	sites map[int]*lir.CallSite
	notes map[int]note // only for a listing

	current *lir.Block
	in      *lir.Instr
	exit    x86.Label // of that instruction, once it is needed
}

// A note tells a listing what the code at some offset is for.
type note struct {
	kind noteKind
	pc   int
}

type noteKind uint8

const (
	noteInstruction noteKind = iota
	noteEntry
	noteExit
	noteEdge
)

func (e *emitter) note(n note) {
	if e.notes != nil {
		e.notes[e.Len()] = n
	}
}

func emit(unit *lir.Unit, links *Links, notes map[int]note) *emitter {
	e := &emitter{unit: unit, links: links, exits: map[int]*lir.Exit{}, sites: map[int]*lir.CallSite{}, notes: notes}
	for range unit.Blocks {
		e.blocks = append(e.blocks, e.NewLabel())
	}
	e.prologue = e.NewLabel()
	order := append(layOut(unit.Blocks), nil)
	if unit.Prologue != nil {
		e.instrs(unit.Guards)
		e.Bind(e.prologue)
		e.instrs(unit.CallChecks)
		e.follow(unit.Prologue, nil, order[0])
	}
	for i, b := range order[:len(unit.Blocks)] {
		e.block(b, order[i+1])
	}
	for _, entry := range unit.Entries {
		e.entries = append(e.entries, e.later(note{noteEntry, entry.PC}, func() { e.follow(&entry.Edge, nil, nil) }))
		e.guardedEntries = append(e.guardedEntries, e.guardEntry(entry, e.entries[len(e.entries)-1]))
	}
	for i := 0; i < len(e.aside); i++ {
		e.aside[i]()
	}
	return e
}

// later returns the label of code that is written out of the way.
func (e *emitter) later(purpose note, write func()) x86.Label {
	label := e.NewLabel()
	e.aside = append(e.aside, func() {
		e.Bind(label)
		e.note(purpose)
		write()
	})
	return label
}

func (e *emitter) instrs(list []lir.Instr) {
	for i := 0; i < len(list); i++ {
		e.note(note{noteInstruction, list[i].PC})
		if list[i].ReadOnce && canFold(&list[i], &list[i+1]) {
			e.fold(&list[i], &list[i+1])
			i++
		} else {
			e.instr(&list[i])
		}
	}
}

// Condition returns the test of the flags for a relation of signed words.
func Condition(rel num.Op) x86.Condition { return conditions[rel] }

var conditions = [...]x86.Condition{
	num.Equal: x86.Equal, num.NotEqual: x86.NotEqual, num.Less: x86.Less, num.LessEqual: x86.LessEqual,
	num.Greater: x86.Greater, num.GreaterEqual: x86.GreaterEqual,
}

func (e *emitter) instr(in *lir.Instr) {
	e.in, e.exit = in, 0
	z, x, y := place(in.Result), place(in.Args[0]), place(in.Args[1])
	switch in.Op {
	case lir.Move:
		e.move(z, x)
	case lir.Swap:
		e.Xchg(z.(x86.Reg), x.(x86.Reg))
	case lir.Compare, lir.Test, lir.Flag, lir.Choose, lir.Guard, lir.GuardEqual:
		e.decide(z, x, y)
	case lir.GetGlobal, lir.SetGlobal, lir.Locate, lir.Length, lir.Element, lir.SetElement, lir.NewArray, lir.Release:
		e.access(z, x, y)
	case lir.Switch:
		e.multiway(x, in.Table)
	case lir.Poll:
		e.poll(x)
	case lir.CheckFrame:
		e.Binary(x86.Cmp, frameRegister, field(unsafe.Offsetof(layout.FrameLimit)))
		e.exitIf(x86.Above)
	case lir.Call:
		e.call(z, in.Site)
	case lir.Return:
		e.move(rax, x)
		e.Ret()
	case lir.Leave:
		e.leave(in.Exit)
	case lir.Depart:
		e.depart(in.Exit)
	case lir.Add, lir.Sub, lir.Mul, lir.Div, lir.Rem, lir.And, lir.Or, lir.Shift, lir.WideRem, lir.FractionRem:
		e.calculate(z.(x86.Reg), x, y)
	default:
		panic(fmt.Sprint("amd64: no code for operation ", in.Op))
	}
}

func place(o lir.Operand) x86.Operand {
	switch o.Kind {
	case lir.Constant:
		return x86.Imm(o.N)
	case lir.Register:
		return registers[o.N]
	case lir.Slot:
		return x86.At(frameRegister, 8*int(o.N))
	case lir.Spare:
		return field(unsafe.Offsetof(layout.spares) + uintptr(8*o.N))
	}
	return nil
}

func isMem(x x86.Operand) bool {
	_, ok := x.(x86.Mem)
	return ok
}

// source returns x in a form that any instruction takes as its second operand.
func (e *emitter) source(x x86.Operand) x86.Operand {
	if n, ok := x.(x86.Imm); ok && !x86.Fits(int64(n)) {
		return e.Constant(int64(n))
	}
	return x
}

// stored returns x in a register or in memory.
func (e *emitter) stored(x x86.Operand) x86.Operand {
	if n, ok := x.(x86.Imm); ok {
		return e.Constant(int64(n))
	}
	return x
}

// inRegister returns the register that holds x, which is scratch if there was none.
func (e *emitter) inRegister(x x86.Operand, scratch x86.Reg) x86.Reg {
	if r, ok := x.(x86.Reg); ok {
		return r
	}
	e.Mov(scratch, x)
	return scratch
}

// move copies anything anywhere, through RAX if need be, and keeps the flags.
func (e *emitter) move(to, from x86.Operand) {
	if isMem(to) && needsScratch(from) {
		from = e.inRegister(from, rax)
	}
	if to != from {
		e.Mov(to, from)
	}
}

// needsScratch reports whether x must pass through a register on its way to memory.
func needsScratch(x x86.Operand) bool {
	n, isImm := x.(x86.Imm)
	return isMem(x) || isImm && !x86.Fits(int64(n))
}

// exitIf takes the current instruction's exit if c holds.
func (e *emitter) exitIf(c x86.Condition) { e.JumpIf(c, e.exitLabel()) }

func (e *emitter) exitLabel() x86.Label {
	if exit := e.in.Exit; e.exit == 0 {
		e.exit = e.later(note{noteExit, exit.PC}, func() { e.leave(exit) })
	}
	return e.exit
}

func (e *emitter) leave(exit *lir.Exit) {
	here := e.NewLabel()
	e.Bind(here)
	e.exits[e.Len()] = exit
	stop(&e.Assembler, here)
}

func (e *emitter) poll(cost x86.Operand) {
	exit, resume := e.in.Exit, e.NewLabel()
	e.Binary(x86.Sub, fuelRegister, cost)
	e.JumpIf(x86.Less, e.later(note{noteExit, exit.PC}, func() { e.suspend(exit, resume) }))
	e.Bind(resume)
}

// suspend takes an exit from which Go may also let the code go on.
func (e *emitter) suspend(exit *lir.Exit, resume x86.Label) {
	back := e.NewLabel()
	stop(&e.Assembler, back)
	e.Bind(back) // not resume itself, which may be the address of another exit
	e.exits[e.Len()] = exit
	e.Jump(resume)
}

func (e *emitter) call(z x86.Operand, site *lir.CallSite) {
	e.Binary(x86.Add, frameRegister, x86.Imm(8*site.Frame))
	if site.Entry == e.unit.Start {
		e.Call(e.prologue)
	} else {
		e.Mov(rax, field(unsafe.Offsetof(layout.procs)))
		e.CallVia(x86.At(rax, 8*site.Proc))
	}
	e.sites[e.Len()] = site
	e.Binary(x86.Sub, frameRegister, x86.Imm(8*site.Frame))
	if z != nil {
		e.move(z, rax)
	}
}
