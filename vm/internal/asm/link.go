package asm

import (
	"slices"

	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// maxWords keeps every jump's distance in bytes within 32 bits.
const maxWords = 1 << 29

// An image is a program that units are appended to.
type image struct {
	Program *bytecode.Program
	source  *ssa.Program
	tables  ssa.Tables
	names   []int32 // the program's index of each string of the latest unit
}

func newImage(source *ssa.Program, words, notes int) image {
	p := &bytecode.Program{Code: make([]uint32, 0, words+1), Notes: make([]bytecode.Note, 0, notes), ProcNames: make([]string, len(source.Procs))}
	for i, proc := range source.Procs {
		p.ProcNames[i] = proc.Name
	}
	return image{Program: p, source: source}
}

// Link returns the complete program of a unit for each piece, without its Source and Globals.
// The pieces of a procedure become one Proc, with the largest of their frames.
func Link(source *ssa.Program, units []*Unit) (*bytecode.Program, *diag.Error) {
	entries, frames := make([]int32, len(units)), make([]int32, len(units))
	words, notes := 0, 0
	for i, u := range units {
		entries[i], frames[u.proc.FirstPiece] = int32(words), max(frames[u.proc.FirstPiece], u.row.Frame)
		words, notes = words+len(u.Code), notes+len(u.Notes)
	}
	im := newImage(source, words, notes)
	p := im.Program
	for i, u := range units {
		row, err := im.relocate(u, frames[u.proc.FirstPiece])
		if err != nil {
			return nil, err
		}
		for _, r := range u.references {
			r.movedBy(row.Entry).resolve(p.Code, entries[r.to.Piece])
		}
		row.Partial = false
		if int32(i) == u.proc.FirstPiece {
			p.Procs = append(p.Procs, row)
		}
		p.Procs[len(p.Procs)-1].End = row.End
	}
	// A cursor may step just past the last instruction, and must still point into the code.
	p.Code = append(p.Code, uint32(bytecode.Halt))
	p.Procs[len(p.Procs)-1].End++
	return p, nil
}

func (t targetWord) movedBy(words int32) targetWord {
	return targetWord{t.instruction + words, t.word + words}
}

// relocate appends a unit's code and tables, with its references still open, and returns its row.
func (im *image) relocate(u *Unit, frame int32) (bytecode.Proc, *diag.Error) {
	p, row := im.Program, u.row
	if frame > bytecode.MaxSlots || len(p.Code)+len(u.Code) > maxWords {
		return row, diag.Errorf(diag.Limit, "the program is beyond the bytecode's limits of %d variables and %d words",
			bytecode.MaxSlots, maxWords).At(source.At(0))
	}
	row.Entry, row.End, row.Frame = int32(len(p.Code)), int32(len(p.Code)+len(u.Code)), frame
	p.Code = append(slices.Grow(p.Code, len(u.Code)+1), u.Code...)
	code := p.Code[row.Entry:]
	for _, call := range u.calls {
		code[call+bytecode.CallFrame] = uint32(frame)
	}
	im.names = im.names[:0]
	for _, text := range u.tables.Strings {
		im.names = append(im.names, im.tables.Intern(text))
	}
	for _, use := range u.indexed {
		info := bytecode.Op(code[use.at]).Info()
		word := &code[int(use.at)+info.Offset(slices.Index(info.Operands, use.kind))]
		if use.kind == bytecode.Text {
			*word = uint32(im.names[*word])
		} else {
			*word = uint32(im.tables.InternLong(u.tables.Longs[*word]))
		}
	}
	p.Strings, p.Longs = im.tables.Strings, im.tables.Longs
	im.relocateNotes(u, row.Entry)
	return row, nil
}

func (im *image) relocateNotes(u *Unit, entry int32) {
	p := im.Program
	earlier := ssa.Site(len(p.Inlined))
	moved := func(site ssa.Site) ssa.Site {
		if site < 0 {
			return site - earlier
		}
		return site
	}
	for _, site := range u.tables.Inlined {
		site.Call = moved(site.Call)
		p.Inlined = append(p.Inlined, site)
	}
	for _, note := range u.Notes {
		note.At, note.Site = note.At+entry, moved(note.Site)
		if len(im.names) > 0 {
			note.Name = im.names[note.Name]
		}
		p.Notes = append(p.Notes, note)
	}
}

// A Linker builds the program of one run, a unit at a time. A reference to a piece that has no code yet leads to a
// stub: a Proc with one instruction, Enter.
type Linker struct {
	image
	Entries []ssa.Entry // that each of Program.Procs stands for

	newest    []int32        // by piece: its latest row, or -1
	referrers [][]targetWord // by piece
}

// NewLinker returns a Linker whose program is the stub of the first piece.
func NewLinker(source *ssa.Program) *Linker {
	weight, pieces := source.Weight(), len(source.Pieces)
	// There is room for a usual program of this weight. Growing step by step would touch five times the memory.
	l := &Linker{image: newImage(source, 3*weight/2, 2*weight/3), newest: slices.Repeat([]int32{-1}, pieces), referrers: make([][]targetWord, pieces)}
	l.Program.Procs, l.Entries = make([]bytecode.Proc, 0, pieces+pieces/8), make([]ssa.Entry, 0, pieces+pieces/8)
	var called ssa.Effects
	for _, proc := range source.Procs {
		called.Include(&proc.Effects)
	}
	l.Program.Shared = &called.Writes
	l.address(ssa.Entry{})
	return l
}

// Newest returns the index in Program.Procs of the latest code of a piece, which may be its stub.
func (l *Linker) Newest(piece int32) int { return int(l.newest[piece]) }

// Add appends the code of an entry, and returns its index in Program.Procs.
// If it starts a piece, all that led to the piece leads to this code from now on.
func (l *Linker) Add(entry ssa.Entry, u *Unit) (int, *diag.Error) {
	row, err := l.relocate(u, u.row.Frame)
	if err != nil {
		return 0, err
	}
	index := l.addRow(entry, row)
	for _, r := range u.references {
		word, address := r.movedBy(row.Entry), l.address(r.to)
		word.resolve(l.Program.Code, address)
		if r.to.Loop == 0 {
			l.referrers[r.to.Piece] = append(l.referrers[r.to.Piece], word)
		}
	}
	if entry.Loop == 0 {
		for _, word := range l.referrers[entry.Piece] {
			word.resolve(l.Program.Code, row.Entry)
		}
	}
	return index, nil
}

func (l *Linker) addRow(entry ssa.Entry, row bytecode.Proc) int {
	index := len(l.Program.Procs)
	row.Resumes = entry != ssa.Entry{Piece: l.source.Pieces[entry.Piece].Proc.FirstPiece}
	l.Program.Procs, l.Entries = append(l.Program.Procs, row), append(l.Entries, entry)
	if entry.Loop == 0 {
		l.newest[entry.Piece] = int32(index)
	}
	return index
}

// address returns where an entry leads now. One at a loop is used once, so each reference has a stub of its own.
func (l *Linker) address(entry ssa.Entry) int32 {
	p, piece := l.Program, l.source.Pieces[entry.Piece]
	if row := l.newest[entry.Piece]; row >= 0 && entry.Loop == 0 {
		return p.Procs[row].Entry
	}
	at, homes := int32(len(p.Code)), int32(len(piece.Proc.Locals))
	if piece.Proc == l.source.Main {
		homes += int32(len(l.source.Globals))
	}
	p.Code = append(slices.Grow(p.Code, 2), uint32(bytecode.Enter))
	p.Notes = append(p.Notes, bytecode.Note{At: at, Site: ssa.Site(piece.Pos)})
	l.addRow(entry, bytecode.Proc{
		Index: piece.Proc.Index, Entry: at, End: at + 1, Params: int32(piece.Proc.Params), Homes: homes, Frame: homes, Partial: true,
	})
	return at
}
