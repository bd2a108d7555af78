package longs

import (
	"unsafe"

	"impvm/internal/num"
	"impvm/internal/num/limbs"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/superblock"
)

// The templates that move values between slots and elements.

const (
	longNegative = unsafe.Offsetof(limbs.Header{}.Negative) // a Long starts with its big.Int
	longWords    = unsafe.Offsetof(limbs.Header{}.Words)
	longLength   = unsafe.Offsetof(limbs.Header{}.Length)
	longCapacity = unsafe.Offsetof(limbs.Header{}.Capacity)
	longHolders  = unsafe.Offsetof(num.Long{}.Holders)
	arrayWords   = unsafe.Offsetof(num.Array{}.Words)
	arrayLongs   = unsafe.Offsetof(num.Array{}.Longs)
	sliceLength  = 8
)

// findArray and findElement leave their results in these.
const array, index, words, place = x86.R8, x86.R9, x86.R10, x86.R11

// hold is num.Pool's, for the place in the register of that name. It changes RCX and RDX.
func (c *Compiler) hold(long x86.Reg) {
	const old, count = x86.RCX, x86.RDX
	pool, done := &c.machine.Pool, c.NewLabel()
	c.Mov(old, x86.At(place, 0))
	c.jumpIf(old, x86.Equal, long, done)
	c.Mov(x86.At(place, 0), long)
	c.Binary(x86.Add, field(long, longHolders), x86.Imm(1))
	c.jumpIf(old, x86.Equal, x86.Imm(0), done)
	c.Binary(x86.Sub, field(old, longHolders), x86.Imm(1))
	c.JumpIf(x86.NotEqual, done)
	c.Mov(count, at(c, &pool.Count))
	c.jumpIf(count, x86.GreaterEqual, x86.Imm(len(pool.Longs)), done)
	c.Binary(x86.Add, at(c, &pool.Count), x86.Imm(1))
	c.Mov(scratch, address(&pool.Longs))
	c.Mov(indexed(scratch, count), old)
	c.Bind(done)
	c.meetLong()
}

// lastSpare returns the pool's last entry, or hands the step back if it has none. It changes RCX.
func (c *Compiler) lastSpare() x86.Mem {
	c.Mov(x86.RCX, at(c, &c.machine.Pool.Count))
	c.Binary(x86.Sub, x86.RCX, x86.Imm(1))
	c.JumpIf(x86.Below, c.back)
	c.Mov(scratch, address(&c.machine.Pool.Longs))
	return indexed(scratch, x86.RCX)
}

// positiveLong replaces the word of a reference with its Long, or hands the step back.
func (c *Compiler) positiveLong(word x86.Reg, r superblock.Reference) {
	c.unless(word, x86.Equal, x86.Imm(num.LongPositive))
	c.Mov(word, at(c, r.Long))
	c.unless(word, x86.NotEqual, x86.Imm(0))
}

func (c *Compiler) assign(to, from superblock.Reference) {
	done := c.NewLabel()
	c.Mov(x86.RAX, at(c, from.Word))
	c.Mov(at(c, to.Word), x86.RAX)
	c.testShort(x86.RAX)
	c.JumpIf(x86.Equal, done)
	c.Mov(x86.RAX, at(c, from.Long))
	c.jumpIf(x86.RAX, x86.Equal, x86.Imm(0), done)
	c.Mov(place, address(to.Long))
	c.hold(x86.RAX)
	c.Bind(done)
}

func (c *Compiler) take() {
	s, isLong, moved := c.step, c.NewLabel(), c.NewLabel()
	c.Mov(x86.RAX, c.word(s.X.Word))
	c.jumpIf(x86.RAX, x86.Equal, x86.Imm(num.LongPositive), isLong)
	c.jumpIf(x86.RAX, x86.NotEqual, x86.Imm(num.LongNegative), moved)
	c.Bind(isLong)
	c.Mov(x86.RCX, at(c, s.X.Long))
	c.Mov(x86.RDX, at(c, s.Z.Long))
	c.Mov(at(c, s.Z.Long), x86.RCX)
	c.Mov(at(c, s.X.Long), x86.RDX)
	c.Mov(at(c, s.X.Word), x86.Imm(0))
	c.meetLong()
	c.Bind(moved)
	c.Mov(at(c, s.Z.Word), x86.RAX)
}

func (c *Compiler) findArray(handle *int64) {
	const size = x86.Imm(unsafe.Sizeof(num.Array{}))
	if c.constants[handle] && *handle&*c.machine.HandleMask == *handle { // the table only grows
		c.Mov(array, x86.Imm(*handle)*size)
	} else {
		c.Mov(array, at(c, handle))
		c.Binary(x86.And, array, at(c, c.machine.HandleMask))
		c.ImulImm(array, array, size)
	}
	c.Binary(x86.Add, array, at(c, c.machine.Arrays))
}

// findElement returns an element's word, or hands the step back if there is none.
func (c *Compiler) findElement(e superblock.Element) x86.Mem {
	c.findArray(e.Array)
	c.Mov(index, c.word(e.Index))
	if e.Offset != &superblock.NoOffset {
		c.Binary(x86.Add, index, c.word(e.Offset))
	}
	c.unless(index, x86.Below, field(array, arrayWords+sliceLength))
	c.Mov(words, field(array, arrayWords))
	return indexed(words, index)
}

// findLong loads the Long of the element that was just found, or hands the step back if it has none.
func (c *Compiler) findLong(long x86.Reg) {
	c.unless(index, x86.Below, field(array, arrayLongs+sliceLength))
	c.Mov(place, field(array, arrayLongs))
	c.Mov(long, indexed(place, index))
	c.unless(long, x86.NotEqual, x86.Imm(0))
}

func (c *Compiler) loadElement() {
	s, isShort := c.step, c.NewLabel()
	c.Mov(x86.RAX, c.findElement(superblock.Element{Array: s.X.Word, Index: s.Y.Word, Offset: &superblock.NoOffset}))
	c.testShort(x86.RAX)
	c.JumpIf(x86.Equal, isShort)
	c.findLong(x86.RSI)
	c.Mov(place, address(s.Z.Long))
	c.hold(x86.RSI)
	c.Bind(isShort)
	c.Mov(at(c, s.Z.Word), x86.RAX)
}

// storeElement hands back a Long whose storage is too large for an element.
func (c *Compiler) storeElement() {
	const stored, replaced = x86.RSI, x86.RDI
	s, fits, isShort := c.step, c.NewLabel(), c.NewLabel()
	word := c.findElement(superblock.Element{Array: s.X.Word, Index: s.Y.Word, Offset: &superblock.NoOffset})
	c.Mov(x86.RAX, at(c, s.P.Word))
	c.testShort(x86.RAX)
	c.JumpIf(x86.Equal, isShort)
	c.findLong(replaced)
	c.Mov(stored, at(c, s.P.Long))
	c.jumpIf(stored, x86.Equal, replaced, fits)
	c.unless(stored, x86.NotEqual, x86.Imm(0))
	c.ImulImm(x86.RCX, field(stored, longLength), 2)
	c.Binary(x86.Add, x86.RCX, x86.Imm(num.SlackWords))
	c.unless(x86.RCX, x86.GreaterEqual, field(stored, longCapacity))
	c.Bind(fits)
	c.Lea(place, indexed(place, index))
	c.hold(stored)
	c.Bind(isShort)
	c.Mov(word, x86.RAX)
}
