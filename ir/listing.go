package ir

import (
	"impvm/internal/source"
	"impvm/internal/ssa"
)

// A ListedBlock is a block in the text form.
type ListedBlock struct {
	Name       string
	Lines      []Line
	Successors []string
}

// A Line is a value in the text form, and the place that it comes from.
type Line struct {
	Text string
	Pos  source.Pos
}

// A Lister lists one function as passes change it. Blocks and values keep the numbers that they were first given,
// so that two listings differ only where the code does.
type Lister struct {
	printer
	lastValue, lastBlock int
	seen                 map[*ssa.Block]bool
}

// NewLister returns a Lister of f.
func NewLister(f *ssa.Func) *Lister {
	return &Lister{printer: printer{f: f}, lastBlock: -1, seen: map[*ssa.Block]bool{}}
}

// Heading names the function.
func (l *Lister) Heading() string { return l.heading() }

// List returns the function's blocks as they are now.
func (l *Lister) List() (blocks []ListedBlock) {
	l.numberWhatIsNew()
	for _, b := range l.f.Blocks {
		listed := ListedBlock{Name: l.block(b)}
		for v := range b.All {
			listed.Lines = append(listed.Lines, Line{l.line(v), l.f.Position(v.Site)})
		}
		for _, succ := range b.Succs {
			listed.Successors = append(listed.Successors, l.block(succ))
		}
		blocks = append(blocks, listed)
	}
	return blocks
}

func (l *Lister) numberWhatIsNew() {
	l.values = append(l.values, make([]int, l.f.NumValues()-len(l.values))...)
	l.blocks = append(l.blocks, make([]int, l.f.NumBlocks()-len(l.blocks))...)
	for _, b := range l.f.Blocks {
		if !l.seen[b] {
			l.lastBlock++
			l.blocks[b.ID], l.seen[b] = l.lastBlock, true
		}
		for v := range b.All {
			if v.Op.Has(ssa.HasResult) && l.values[v.ID] == 0 {
				l.lastValue++
				l.values[v.ID] = l.lastValue
			}
		}
	}
}
