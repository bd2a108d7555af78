package ssa

import "impvm/internal/num"

// A Func is the code of a procedure, or one piece of it if the procedure is very large.
// Pieces have one entry each and share nothing but variables.
type Func struct {
	Program *Program
	Proc    *Proc
	Label   int32 // what a Goto calls this piece; 0 for the piece that the procedure starts with
	Whole   bool  // no other code uses the procedure's frame
	Tables

	// IsSet, if not nil, reports whether a variable is known to have a value whenever f starts.
	IsSet func(variable int32) bool

	Blocks []*Block // in the order of the bytecode; the entry is first and has no predecessors

	// Homes counts the top-level variables, the procedure's locals and its shadows of top-level ones.
	// NumVariables also counts those that passes added.
	Homes, NumVariables int32
	// Optimized is set once blocks may have moved and values may live around loops.
	Optimized bool
	// Promoted is set once values have replaced the variables that no other code can see.
	Promoted bool

	// Analyze sets these.
	Order    []*Block // reverse postorder
	Loops    []*Loop  // inner ones first
	analyzed bool

	Scratch Scratch

	values slab[Value]
	blocks slab[Block]
	consts map[int64]*Value
	longs  map[int32]*Value
}

// Start empties f for a new piece of proc. It reuses the storage of the old blocks and values.
func (f *Func) Start(program *Program, proc *Proc) {
	f.values.used, f.blocks.used = 0, 0
	if f.consts == nil {
		f.consts = map[int64]*Value{}
	}
	clear(f.consts)
	*f = Func{
		Tables:  f.Tables.emptied(),
		Program: program,
		Proc:    proc,
		Homes:   int32(len(program.Globals) + len(proc.Locals)),
		Blocks:  f.Blocks[:0],
		Scratch: f.Scratch,
		values:  f.values,
		blocks:  f.blocks,
		consts:  f.consts,
	}
	f.NumVariables = f.Homes
}

// Entry returns the block where f starts.
func (f *Func) Entry() *Block { return f.Blocks[0] }

// NumValues bounds the IDs of f's values.
func (f *Func) NumValues() int { return f.values.used }

// NumBlocks bounds the IDs of f's blocks.
func (f *Func) NumBlocks() int { return f.blocks.used }

// Values yields every value of every block.
func (f *Func) Values(yield func(*Value) bool) {
	for _, b := range f.Blocks {
		for v := range b.All {
			if !yield(v) {
				return
			}
		}
	}
}

// CountUses returns the number of uses of each value, by ID, in the storage of uses.
func (f *Func) CountUses(uses []int32) []int32 {
	uses = append(uses[:0], make([]int32, f.NumValues())...)
	for v := range f.Values {
		for _, arg := range v.Args {
			uses[arg.ID]++
		}
	}
	return uses
}

// NewBlock returns a block that is not yet in f.Blocks.
func (f *Func) NewBlock() *Block {
	b, id := f.blocks.next()
	*b = Block{ID: id, Func: f, Phis: b.Phis[:0], Values: b.Values[:0], Preds: b.Preds[:0], Succs: b.Succs[:0]}
	return b
}

// AddBlock appends a new block.
func (f *Func) AddBlock() *Block {
	b := f.NewBlock()
	f.Blocks = append(f.Blocks, b)
	return b
}

// NewVariable returns a new local variable, which promotion must remove.
func (f *Func) NewVariable() int32 {
	f.NumVariables++
	return f.NumVariables - 1
}

func (f *Func) newValue(op Op) *Value {
	v, id := f.values.next()
	v.Op, v.Rel, v.Hints, v.ID, v.Aux, v.Word = op, 0, 0, id, 0, 0
	v.Args = v.firstArgs[:0]
	return v
}

// Short returns the constant n, which must be short. Equal constants are one value.
func (f *Func) Short(n int64) *Value { return f.floating(Const, n) }

// Unset returns the content of a variable that has none.
func (f *Func) Unset() *Value { return f.floating(Unset, num.Unset) }

func (f *Func) floating(op Op, word int64) *Value {
	v := f.consts[word]
	if v == nil {
		v = f.newValue(op)
		v.Word, v.Block = word, nil
		f.consts[word] = v
	}
	return v
}

// Const returns the constant n.
func (f *Func) Const(n num.Int) *Value {
	if word, ok := n.Short(); ok {
		return f.Short(word)
	}
	index := f.InternLong(n)
	if f.longs == nil {
		f.longs = map[int32]*Value{}
	}
	if f.longs[index] == nil {
		v := f.newValue(Const)
		v.Word, v.Aux, v.Block = num.Marker(n.Sign()), index, nil
		f.longs[index] = v
	}
	return f.longs[index]
}

// Int returns the integer of a Const.
func (f *Func) Int(v *Value) num.Int {
	if num.IsShort(v.Word) {
		return num.Of(v.Word)
	}
	return f.Longs[v.Aux]
}

// A slab hands out numbered items that never move.
type slab[T Value | Block] struct {
	chunks []*[slabChunk]T
	used   int
}

const slabChunk = 32

func (s *slab[T]) next() (*T, int32) {
	if s.used == len(s.chunks)*slabChunk {
		s.chunks = append(s.chunks, new([slabChunk]T))
	}
	id := uint(s.used)
	s.used++
	return &s.chunks[id/slabChunk][id%slabChunk], int32(id)
}
