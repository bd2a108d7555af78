package bytecode

import (
	"sort"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// A Program is assembled bytecode with its tables. A complete one never changes, so runs may share it.
//
// One that is compiled as it runs belongs to that run, and only grows. An address keeps its meaning, and no word is
// rewritten but the Targets that lead to a piece, when that gets newer code. The older code stays correct.
type Program struct {
	Source *source.File
	Code   []uint32
	Procs  []Proc // in the order of their code, which starts with the main program at address 0

	// Globals are the first slots of the main program's frame; the slot after them receives the value of a
	// program that is an expression. The arrays among them have the handles 0, 1 and so on, and no use for
	// their slots.
	Globals []*tree.Var

	// Shared says, in a program that grows, which top-level variables a procedure may assign.
	Shared *ssa.GlobalSet

	Longs     []num.Int
	Strings   []string
	Notes     []Note // by address
	Inlined   []ssa.InlinedSite
	ProcNames []string // by the procedure's index in the source
}

// A Proc is the code of a procedure or of the main program, or in a program that grows, of one piece of either.
type Proc struct {
	Index      int32 // in ProcNames, or -1
	Entry, End int32
	Params     int32
	// Homes is the number of slots at the start of the frame that hold variables: in the main program the
	// top-level ones, the result and the locals, and in a procedure its locals, all in the order of the tree
	// and followed by the bounds of for loops. The rest are the results stack. The optimizer moves variables
	// out of their homes.
	Homes int32
	Frame int32 // in slots

	Partial bool // jumps lead between it and other code that uses its frame
	Resumes bool // no Call leads here
}

// A Note describes one step of an instruction.
type Note struct {
	At    int32 // the instruction's address plus the index of the step
	Site  ssa.Site
	Name  int32     // in Strings, if the step's Op is Named
	Hints ssa.Hints // proved by the optimizer, so not to be trusted from a file
}

// Note returns the note on a step of the instruction at pc. A step without one, as in a move, shares the site
// of the step before it, but never its hints.
func (p *Program) Note(pc, step int) Note {
	info := Op(p.Code[pc]).Info()
	at := pc + min(step, info.Offset(len(info.Operands))-1) // Swap has more steps than words
	after := sort.Search(len(p.Notes), func(i int) bool { return int(p.Notes[i].At) > at })
	if after == 0 {
		return Note{}
	}
	note := p.Notes[after-1]
	if int(note.At) != pc+step {
		note.Hints = 0
	}
	return note
}

// ProcAt returns the procedure whose code holds pc.
func (p *Program) ProcAt(pc int) *Proc { return &p.Procs[p.ProcIndexAt(pc)] }

// ProcIndexAt returns its index in p.Procs.
func (p *Program) ProcIndexAt(pc int) int {
	return sort.Search(len(p.Procs), func(i int) bool { return int(p.Procs[i].End) > pc })
}

// A Frame is a position in a running procedure, which may have been inlined.
type Frame struct {
	Proc int32 // in ProcNames, or -1 for the main program
	Pos  source.Pos
}

// AppendFrames appends the frames that a step of the instruction at pc stands for, innermost first.
func (p *Program) AppendFrames(frames []Frame, pc, step int) []Frame {
	site := p.Note(pc, step).Site
	for ; site < 0; site = p.Inlined[^site].Call {
		frames = append(frames, Frame{p.Inlined[^site].Proc, p.Inlined[^site].Pos})
	}
	return append(frames, Frame{p.ProcAt(pc).Index, source.Pos(site)})
}
