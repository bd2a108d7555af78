package baseline

import (
	"math"

	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

var (
	lengths    = lir.Range{Low: 0, High: 1 << 48}
	quickSizes = lir.Range{Low: 1, High: 512} // of the local arrays that native code clears itself
)

func (c *Compiler) localHandles() lir.Range {
	return lir.Range{Low: int64(len(c.world.Lengths)), High: lengths.High}
}

func (c *Compiler) isInFrame(p bytecode.Place) bool {
	return c.held(p) == nil && c.shape.Kind(p) == bytecode.Slot
}

// constantAt returns the constant at a place, if it is known to hold one.
func (c *Compiler) constantAt(p bytecode.Place) (n int64, ok bool) {
	if !c.isInFrame(p) {
		x := c.offsetOperand(p)
		return x.n, x.isConstant()
	}
	i := c.find(c.keyOf(p))
	if i == noLine {
		return 0, false
	}
	return c.lines[i].Low, c.lines[i].IsExact()
}

// knownLength returns the handle at a place and the length of its array, if that is a top-level one.
func (c *Compiler) knownLength(p bytecode.Place) (handle, length int64) {
	if handle, ok := c.constantAt(p); ok && uint64(handle) < uint64(len(c.world.Lengths)) {
		return handle, c.world.Lengths[handle]
	}
	return 0, lir.UnknownLength
}

// array returns a pinned register with the address of the num.Array whose handle is at a place.
func (c *Compiler) array(p bytecode.Place) x86.Reg {
	if c.isInFrame(p) {
		return c.fetch(arrayKey + key(c.in.Operand(p))).reg()
	}
	handle := c.operand(p)
	r := c.claim(noLine, lir.Anything).reg()
	if handle.isConstant() && uint64(handle.n) < uint64(len(c.world.Lengths)) {
		c.asm.Mov(r, amd64.Context.Arrays)
		c.asm.Lea(r, x86.At(r, amd64.ArrayEntrySize*int(handle.n)))
	} else {
		c.move(r, handle)
		amd64.LocateArray(&c.asm, r)
	}
	return r
}

// element tests the bounds and returns the address of an element, which may depend on RDX but not on RAX.
// No marker is within any bounds, whatever offset is added.
func (c *Compiler) element(s *step) x86.Mem {
	handle, length := c.knownLength(s.Args[0])
	index := c.offsetOperand(s.Args[1])
	if index.isConstant() && (index.n < 0 || index.n >= largestOffset) {
		index = c.inLine(index)
	}
	address := x86.Mem{Base: x86.RDX, Disp: int32(8 * index.n)}
	if length == lir.UnknownLength {
		array := c.array(s.Args[0])
		c.asm.Binary(x86.Cmp, c.indexIn(x86.RAX, index), x86.At(array, amd64.ArrayLength))
		c.exitIf(x86.AboveEqual)
		c.learn(index, lir.Range{Low: -index.n, High: lengths.High - index.n})
		c.asm.Mov(x86.RDX, x86.At(array, amd64.ArrayElements))
	} else {
		c.checkBounds(index, length)
		address.Base = c.fetch(elementsKey + key(handle)).reg()
	}
	if !index.isConstant() {
		address.Index, address.Scale = index.reg(), 8
	}
	return address
}

// indexIn returns the register that holds an index with its offset, which is scratch if there was none.
func (c *Compiler) indexIn(scratch x86.Reg, index value) x86.Reg {
	if index.isConstant() || index.n == 0 {
		return c.inScratch(scratch, index)
	}
	c.asm.Lea(scratch, x86.At(index.reg(), int(index.n)))
	return scratch
}

func (c *Compiler) checkBounds(index value, length int64) {
	if index.isConstant() && index.n < length {
		return
	}
	valid := lir.Range{Low: -index.n, High: length - 1 - index.n}
	if index.isConstant() || length == 0 {
		c.asm.Jump(c.exit(0))
		return
	}
	switch have := c.rangeOf(index); {
	case index.n == 0 || have.Within(valid):
		c.guard(value{line: index.line}, valid, 0)
	case index.n > 0 && valid.High >= 0 && have.Low >= 0:
		c.guard(value{line: index.line}, lir.Range{Low: 0, High: valid.High}, 0)
	case index.n > 0 && valid.High >= 0 && have.High >= 0 && c.maySpeculate(amd64.Narrow) && length <= math.MaxUint32:
		c.guard(value{line: index.line}, lir.Range{Low: 0, High: valid.High}, amd64.Narrow)
	default:
		c.binary(x86.Cmp, c.indexIn(x86.RAX, index), constant(length))
		c.exitIf(x86.AboveEqual)
		c.learn(index, valid)
	}
}

func (c *Compiler) getElement(s *step) value {
	address := c.element(s)
	r := lir.Short
	if c.world.LongElements {
		r = lir.Anything
	}
	z := c.result(s, r, constant(0), 0)
	c.asm.Mov(z.reg(), address)
	return c.short(z)
}

func (c *Compiler) length(s *step) value {
	if _, length := c.knownLength(s.Args[0]); length != lir.UnknownLength {
		return constant(length)
	}
	array := c.array(s.Args[0])
	z := c.result(s, lengths, constant(0), 0)
	c.asm.Mov(z.reg(), x86.At(array, amd64.ArrayLength))
	return z
}

func (c *Compiler) requireArray(s *step) {
	if _, length := c.knownLength(s.Args[0]); length == lir.UnknownLength {
		c.asm.Binary(x86.Cmp, x86.At(c.array(s.Args[0]), amd64.ArrayElements), x86.Imm(0))
		c.exitIf(x86.Equal)
	}
}

func (c *Compiler) newArray(s *step, size value) value {
	size = c.inLine(c.guard(size, quickSizes, 0))
	z := c.result(s, c.localHandles(), size, 0)
	amd64.NewArray(&c.asm, z.reg(), size.reg(), c.exit(0))
	return z
}
