package baseline

import (
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// A key names something that can be fetched from memory: its kind, and a number in the low bits.
type key uint32

const (
	anonymous   key = iota << keyBits // a result that has not been stored
	slotKey                           // the word in a slot
	globalKey                         // the word in a top-level variable, seen from a procedure
	globalsKey                        // the address of the top-level variables
	elementsKey                       // the address of the elements of a top-level array of known length
	arrayKey                          // the address of the num.Array whose handle is in a slot

	keyBits = 28
)

func (k key) kind() key   { return k >> keyBits << keyBits }
func (k key) number() int { return int(k - k.kind()) }

// A state is what is known at a place in the code.
type state struct {
	keys       [lir.Registers]key
	lines      [lir.Registers]line
	sinceEntry int // instructions, on the longest way
	unpaid     int // the instructions that have run since fuel was last burnt
}

// A line of the cache is a register, with what is known of its key.
type line struct {
	lir.Range
	used   uint32 // when it last was
	loaded bool   // otherwise only the range is known, and the register is idle
	wide   bool   // a result that stands for itself even if it is not short; any other such word may be a marker
}

// A value is the constant n, or what a line holds. One that is not stored may be both: n is an offset.
type value struct {
	line int
	n    int64
}

const noLine = -1

func constant(n int64) value { return value{noLine, n} }

func (x value) isConstant() bool { return x.line == noLine }

func (x value) reg() x86.Reg { return amd64.Registers[x.line] }

func (x value) mask() uint16 {
	if x.isConstant() {
		return 0
	}
	return 1 << x.line
}

func (s *state) rangeOf(x value) lir.Range {
	if x.isConstant() {
		return lir.Exactly(x.n)
	}
	return s.lines[x.line].Range
}

func (s *state) find(k key) int {
	for i := range s.keys {
		if s.keys[i] == k {
			return i
		}
	}
	return noLine
}

func (s *state) forget(k key) {
	if i := s.find(k); i != noLine {
		s.keys[i] = anonymous
	}
}

// join keeps what also holds in other. No code is needed, since memory is always up to date. Fuel is
// burnt for the shorter way.
func (s *state) join(other *state) {
	s.unpaid, s.sinceEntry = min(s.unpaid, other.unpaid), max(s.sinceEntry, other.sinceEntry)
	for i, k := range s.keys {
		if k == anonymous {
			continue
		}
		j := i
		if other.keys[i] != k {
			j = other.find(k)
		}
		if l := &s.lines[i]; j == noLine {
			s.keys[i] = anonymous
		} else {
			l.Range, l.loaded = l.Join(other.lines[j].Range), l.loaded && other.lines[j].loaded && i == j
		}
	}
}

// claim empties a line and pins it: the preferred one if that is not pinned, or else the least recently used.
func (c *Compiler) claim(preferred int, r lir.Range) value {
	best := preferred
	if best == noLine || c.pinned>>best&1 != 0 {
		best = c.victim()
	}
	c.clock++
	c.keys[best], c.lines[best] = anonymous, line{Range: r, used: c.clock, loaded: true}
	c.pinned |= 1 << best
	return value{line: best}
}

func (c *Compiler) victim() int {
	best := noLine
	for i, k := range c.keys {
		switch {
		case c.pinned>>i&1 != 0:
		case k == anonymous:
			return i
		case best == noLine || c.lines[i].used < c.lines[best].used:
			best = i
		}
	}
	return best
}

// fetch returns the value of a key, as a constant if it can only be one, and otherwise pinned in a register.
func (c *Compiler) fetch(k key) value {
	i := c.find(k)
	switch {
	case i == noLine:
		i = c.claim(noLine, lir.Anything).line
		c.keys[i], c.lines[i].loaded = k, false
	case c.lines[i].IsExact():
		return constant(c.lines[i].Low)
	}
	c.clock++
	c.pinned |= 1 << i
	l := &c.lines[i]
	l.used = c.clock
	if !l.loaded {
		c.load(amd64.Registers[i], k)
		l.loaded = true
	}
	return value{line: i}
}

// load puts the value of a key in r. It changes the flags.
func (c *Compiler) load(r x86.Reg, k key) {
	switch k.kind() {
	case slotKey:
		c.asm.Mov(r, slot(k.number()))
	case globalKey:
		c.asm.Mov(r, x86.At(c.globals(r), 8*k.number()))
	case globalsKey:
		c.asm.Mov(r, amd64.Context.Globals)
	case elementsKey:
		c.asm.Mov(r, amd64.Context.Arrays)
		c.asm.Mov(r, x86.At(r, amd64.ArrayEntrySize*k.number()+amd64.ArrayElements))
	case arrayKey:
		c.asm.Mov(r, slot(k.number()))
		amd64.LocateArray(&c.asm, r)
	default:
		panic("baseline: an anonymous value has no place")
	}
}

// globals returns a register with the address of the top-level variables, which is scratch if none has it.
func (c *Compiler) globals(scratch x86.Reg) x86.Reg {
	if i := c.find(globalsKey); i != noLine && c.lines[i].loaded {
		return amd64.Registers[i]
	}
	c.asm.Mov(scratch, amd64.Context.Globals)
	return scratch
}

func slot(n int) x86.Mem { return x86.At(amd64.FrameRegister, 8*n) }

// assign writes x, which must be all there is to its integer, to a slot or a top-level variable.
func (c *Compiler) assign(k key, x value) {
	to := slot(k.number())
	if k.kind() == globalKey {
		to = x86.At(c.fetch(globalsKey).reg(), 8*k.number())
	} else {
		c.forget(arrayKey + key(k.number()))
	}
	c.store(to, x)
	old := c.find(k)
	if old != noLine && old == x.line {
		return
	}
	if old != noLine {
		c.keys[old] = anonymous
	}
	if x.isConstant() || c.keys[x.line] != anonymous {
		x = c.claim(old, c.rangeOf(x))
		c.lines[x.line].loaded = false
	}
	c.keys[x.line], c.lines[x.line].wide = k, false
}

func (c *Compiler) store(to x86.Mem, x value) {
	if x.isConstant() && x86.Fits(x.n) {
		c.asm.Mov(to, x86.Imm(x.n))
	} else {
		c.asm.Mov(to, c.inScratch(x86.RAX, x))
	}
}

// move puts x in r, and keeps the flags.
func (c *Compiler) move(r x86.Reg, x value) {
	if x.isConstant() {
		c.asm.Mov(r, x86.Imm(x.n))
	} else if x.reg() != r {
		c.asm.Mov(r, x.reg())
	}
}

// inScratch returns the register that holds x, which is scratch for a constant.
func (c *Compiler) inScratch(scratch x86.Reg, x value) x86.Reg {
	if !x.isConstant() {
		return x.reg()
	}
	c.move(scratch, x)
	return scratch
}

// inLine returns x in a register of the cache.
func (c *Compiler) inLine(x value) value {
	if !x.isConstant() {
		return x
	}
	z := c.claim(noLine, lir.Exactly(x.n))
	c.move(z.reg(), x)
	return z
}

// binary writes r = r op x. It may use RDX.
func (c *Compiler) binary(op x86.BinaryOp, r x86.Reg, x value) {
	if x.isConstant() && x86.Fits(x.n) {
		c.asm.Binary(op, r, x86.Imm(x.n))
	} else {
		c.asm.Binary(op, r, c.inScratch(x86.RDX, x))
	}
}
