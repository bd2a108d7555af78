// Package longs compiles superblocks, the loops on long integers. It is a template compiler: each step becomes a
// fixed sequence, which finds its operands and calls a kernel directly.
//
//	z = x + y   =>   rsi = x's Long; rdx = y's Long; rdi = z's, or a spare one; call add; z = the marker
//
// No register lives from one step to the next, so each step is an entry. A template that meets anything unusual
// hands its step back untouched; the VM interprets that one, and enters again at the next. What a template does, it
// does exactly as the VM would, so a run takes the same steps whichever of them does the work.
//
// Unlike other native code this moves pointers, with no write barrier. So an entry returns at once while the
// collector is marking.
package longs

import (
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/execmem"
	"impvm/vm/internal/superblock"
)

// A Machine says where the VM keeps what blocks use. Code holds these addresses, which Go never moves.
type Machine struct {
	*superblock.State
	Arrays     *unsafe.Pointer // to a table of num.Array
	HandleMask *int64          // the table's size, a power of two, less one
}

// A Compiler holds the compiled superblocks of one run.
type Compiler struct {
	Size int // of their code

	machine Machine
	arena   execmem.Arena
	base    x86.Imm
	goStack uintptr
	stack   [16]uintptr      // for the kernels
	stopped *superblock.Step // that native code has handed back

	x86.Assembler
	block     *superblock.Block
	step      *superblock.Step
	start     map[*superblock.Step]x86.Label
	constants map[*int64]bool
	back      x86.Label // hands the step back
}

// NewCompiler returns a Compiler with no code. For tests, isFar has it make code as if the heap were too large for
// offsets.
func NewCompiler(machine Machine, isFar bool) *Compiler {
	c := &Compiler{machine: machine}
	if !isFar {
		c.base = address(machine.State)
	}
	return c
}

// Close frees all code. The blocks that had any must not run again.
func (c *Compiler) Close() {
	c.arena.Close()
	c.Size = 0
}

// Run takes a Native step, and returns the first step that is left to the VM.
func (c *Compiler) Run(entry *superblock.Step) *superblock.Step {
	c.stopped = entry.Next
	execmem.Call(entry.Code, nil)
	return c.stopped
}

// Compile gives b code, and puts a Native step before each of its steps. After an error no code may run.
func (c *Compiler) Compile(b *superblock.Block) error {
	var steps []*superblock.Step
	c.Reset()
	c.block, c.start, c.constants = b, map[*superblock.Step]x86.Label{}, map[*int64]bool{}
	for s := b.First; s != nil; s = s.Next {
		steps, c.start[s] = append(steps, s), c.NewLabel()
		c.constants[s.X.Word], c.constants[s.Y.Word] = s.X.IsConstant(), s.Y.IsConstant()
	}
	entries := make([]x86.Label, len(steps))
	for i, s := range steps {
		c.step, c.back, entries[i] = s, c.NewLabel(), c.NewLabel()
		c.outOfLine(entries[i], c.gates)
		c.Bind(c.start[s])
		c.template()
	}
	c.JoinSections()
	bytes := c.Finish()
	code, err := c.arena.Load(bytes)
	if err != nil {
		return err
	}
	c.Size += len(bytes)
	native := map[*superblock.Step]*superblock.Step{}
	for i, s := range steps {
		native[s] = &superblock.Step{Op: superblock.Native, Next: s, Code: code.Address(c.Offset(entries[i]))}
	}
	for _, s := range steps {
		s.Next, s.ClosesLoop = native[s.Next], false
		if s.Folding != nil {
			s.Folding.After = native[s.Folding.After]
		}
	}
	b.First, b.Code = native[b.First], code.Address(c.Offset(c.start[b.First]))
	return nil
}

// gates writes the ways into and out of a step.
func (c *Compiler) gates() {
	isMarking := c.NewLabel()
	c.Mov(x86.RAX, address(execmem.WriteBarrier()))
	c.CmpByte(x86.At(x86.RAX, 0), 0)
	c.JumpIf(x86.NotEqual, isMarking)
	c.Mov(base, c.base)
	c.Mov(at(c, &c.goStack), x86.RSP)
	c.Mov(x86.RSP, address(&c.stack[len(c.stack)-1]))
	c.Jump(c.start[c.step])

	c.Bind(c.back)
	c.Mov(x86.RAX, address(c.step))
	c.Mov(at(c, &c.stopped), x86.RAX)
	c.Mov(x86.RSP, at(c, &c.goStack))
	c.Bind(isMarking)
	c.Ret()
}

func (c *Compiler) outOfLine(label x86.Label, write func()) {
	c.SwitchSection()
	c.Bind(label)
	write()
	c.SwitchSection()
}

const (
	base    = x86.RBP // near most of what blocks use
	scratch = x86.R14
)

// at returns *p as an operand. It may change scratch, and leaves the flags alone.
func at[T any](c *Compiler, p *T) x86.Mem {
	if distance := address(p) - c.base; x86.Fits(int64(distance)) {
		return x86.At(base, int(distance))
	}
	c.Mov(scratch, address(p))
	return x86.At(scratch, 0)
}

// word is at for a step's operand, which may be a constant.
func (c *Compiler) word(p *int64) x86.Operand {
	if c.constants[p] && x86.Fits(*p) {
		return x86.Imm(*p)
	}
	return at(c, p)
}

func address[T any](p *T) x86.Imm { return x86.Imm(uintptr(unsafe.Pointer(p))) }

func field(base x86.Reg, offset uintptr) x86.Mem { return x86.At(base, int(offset)) }

func indexed(base, index x86.Reg) x86.Mem { return x86.Mem{Base: base, Index: index, Scale: 8} }

// unless hands the step back unless x compares so with y.
func (c *Compiler) unless(x x86.Operand, relation x86.Condition, y x86.Operand) {
	c.jumpIf(x, relation.Not(), y, c.back)
}

func (c *Compiler) jumpIf(x x86.Operand, relation x86.Condition, y x86.Operand, to x86.Label) {
	if n, isImm := y.(x86.Imm); isImm && !x86.Fits(int64(n)) {
		y = c.Constant(int64(n))
	}
	c.Binary(x86.Cmp, x, y)
	c.JumpIf(relation, to)
}

// testShort sets the flags to Equal if a word is short.
func (c *Compiler) testShort(word x86.Reg) {
	c.Mov(scratch, x86.Imm(-num.MinShort))
	c.Binary(x86.Add, scratch, word)
	c.Shift(x86.Shr, scratch, 62)
}
