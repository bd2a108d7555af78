// Package asm turns the IR into bytecode, one function at a time.
//
// Its stages are operand addressing (address.go), instruction selection by maximal munch (select.go, match.go),
// liveness (liveness.go), linear-scan allocation of slots with phi coalescing (allocate.go), SSA destruction by
// parallel moves (moves.go), and layout with tail duplication (emit.go, duplicate.go).
package asm

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// An Assembler builds one program. It takes the main program first, and each procedure's pieces together.
type Assembler struct {
	out    *bytecode.Program
	source *ssa.Program
	fuse   bool

	labels []int32     // the address of each piece of the current procedure
	gotos  []departure // to those
	calls  []reference // to procedures
	framed int         // the calls before this index have their frame size

	// The rest describes the current function. Its storage is reused for the next.
	f       *ssa.Func
	values  []valueInfo
	blocks  []blockInfo
	chosen  []instruction
	uses    []int32
	written []int32 // by variable: the clock at its last store
	clock   int32
	jumps   []jump
	stubs   []*edge
	webs    []*valueInfo
	ending  []*valueInfo
	distant []use
	pending []*ssa.Value
	roots   []*ssa.Block
}

// A reference is an instruction that waits for the address of something.
type reference struct{ at, to int32 }

// An instruction is an opcode whose operands are still values.
type instruction struct {
	op       bytecode.Op
	rel      num.Op
	operands [bytecode.MaxOperands]*ssa.Value
	steps    [maxSteps]*ssa.Value
}

const maxSteps = 4

func (in *instruction) values() []*ssa.Value { return in.steps[:len(in.op.Info().Steps)] }

// New returns an Assembler. Without fuse it uses no superinstructions, so that each step can be watched.
func New(fuse bool) *Assembler {
	return &Assembler{out: &bytecode.Program{}, fuse: fuse}
}

// Add assembles f, which it may change and does not keep.
func (a *Assembler) Add(f *ssa.Func) {
	if a.source == nil {
		a.reserve(f.Program)
	}
	a.f, a.source = f, f.Program
	if f.Label == 0 {
		a.finishProc()
		a.out.Procs = append(a.out.Procs, bytecode.Proc{Index: f.Proc.Index, Entry: a.here(), Params: int32(f.Proc.Params)})
	}
	a.labels = extend(a.labels, int(f.Label)+1)
	a.labels[f.Label] = a.here()
	if f.Optimized {
		f.Analyze()
	}
	a.uses = f.CountUses(a.uses)
	a.values = extend(a.values[:0], f.NumValues())
	a.blocks = extend(a.blocks[:0], f.NumBlocks())

	a.findSwitches()
	a.addressVariables()
	a.selectInstructions()
	a.findLiveRanges()
	a.allocateSlots()
	a.emit()
}

// reserve makes room for a usual program of this weight. Growing step by step would touch five times the memory.
func (a *Assembler) reserve(program *ssa.Program) {
	weight := program.Main.Weight
	for _, proc := range program.Procs {
		weight += proc.Weight
	}
	a.out.Code, a.out.Notes = make([]uint32, 0, 2*weight), make([]bytecode.Note, 0, 2*weight/3)
}

// Finish links the procedures and returns the program, without its Source and Globals.
func (a *Assembler) Finish() (*bytecode.Program, *diag.Error) {
	a.finishProc()
	out := a.out
	entries := make([]int32, len(a.source.Procs))
	for _, proc := range out.Procs {
		if proc.Frame > bytecode.MaxSlots || proc.End > maxWords {
			return nil, diag.Errorf(diag.Limit, "the program is beyond the bytecode's limits of %d variables and %d words",
				bytecode.MaxSlots, maxWords).At(source.At(0))
		}
		if proc.Index >= 0 {
			entries[proc.Index] = proc.Entry
		}
	}
	for _, call := range a.calls {
		bytecode.SetTarget(out.Code, int(call.at), int(entries[call.to]))
	}
	out.Longs, out.Strings, out.Inlined = a.source.Longs, a.source.Strings, a.source.Inlined
	for _, proc := range a.source.Procs {
		out.ProcNames = append(out.ProcNames, proc.Name)
	}
	// A cursor may step just past the last instruction, and must still point into the code.
	out.Code = append(out.Code, uint32(bytecode.Halt))
	out.Procs[len(out.Procs)-1].End++
	return out, nil
}

// maxWords keeps every jump's distance in bytes within 32 bits.
const maxWords = 1 << 29

func (a *Assembler) finishProc() {
	if len(a.out.Procs) == 0 {
		return
	}
	proc := a.proc()
	proc.End = a.here()
	for _, jump := range a.gotos {
		jump.resolve(a.out.Code, a.labels[jump.to])
	}
	for _, call := range a.calls[a.framed:] {
		a.out.Code[call.at+bytecode.CallFrame] = uint32(proc.Frame)
	}
	a.gotos, a.labels, a.framed = a.gotos[:0], a.labels[:0], len(a.calls)
}

func (a *Assembler) proc() *bytecode.Proc { return &a.out.Procs[len(a.out.Procs)-1] }

func (a *Assembler) here() int32 { return int32(len(a.out.Code)) }

// extend lengthens list to at least size with zeros.
func extend[T int32 | valueInfo | blockInfo](list []T, size int) []T {
	return append(list, make([]T, max(0, size-len(list)))...)
}
