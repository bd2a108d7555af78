package baseline

import (
	"fmt"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

func (c *Compiler) startStep(i int) {
	live := c.shape.steps[i].liveBefore
	isWhole := live == 0 && c.forwarded == 0 && !c.inArm
	if isWhole {
		c.restartAt(c.in.pc, i, c.unpaid)
	}
	if c.keepsMarks {
		c.openMark(i, isWhole)
	}
	c.pinned = c.reserved | c.registersOf(live, c.forwarded)
}

// step writes step i of the instruction, or several from there on, and returns how many.
func (c *Compiler) step(i int) int {
	s := &c.shape.steps[i]
	if s.reducedAt != 0 && !c.maySpeculate(amd64.Fits) {
		c.usage = &c.usages[c.in.firstUse+s.reducedAt]
		c.deliver(&c.shape.steps[s.reducedAt], c.wideRemainder(c.shape.steps[i:s.reducedAt+1]))
		return s.reducedAt + 1 - i
	}
	c.usage = &c.usages[c.in.firstUse+i]
	switch s.Op {
	case ssa.Store:
		c.assign(c.keyOf(s.Args[1]), c.copyable(c.operand(s.Args[0])))
	case ssa.SetElement:
		x := c.short(c.operand(s.Args[2]))
		c.store(c.element(s), x)
	case ssa.RequireArray:
		c.requireArray(s)
	case ssa.Release:
		amd64.Release(&c.asm, c.inLine(c.guard(c.operand(s.Args[0]), c.localHandles(), 0)).reg(), c.exit(0))
	case ssa.Jump:
		if !c.inArm {
			c.jump()
		}
	case ssa.Branch:
		c.branch(s)
	case ssa.Switch:
		c.jumpTable(s)
	case ssa.Call:
		c.call(s)
	case ssa.Return:
		c.ret(s)
	default:
		c.deliver(s, c.compute(s))
		return 1
	}
	c.forwarded = 0
	return 1
}

func (c *Compiler) registersOf(temporaries temporarySet, results resultSet) (mask uint16) {
	for i, x := range c.temporaries {
		if temporaries>>i&1 != 0 {
			mask |= x.mask()
		}
	}
	for ; results != 0; results &= results - 1 {
		mask |= c.results[results.first()].mask()
	}
	return mask
}

// held returns where the value at a place is kept if it is not in memory, or else nil.
func (c *Compiler) held(p bytecode.Place) *value {
	switch {
	case p.IsTemporary():
		return &c.temporaries[p-bytecode.T]
	case c.forwarded != 0 && c.shape.Kind(p) == bytecode.Slot:
		return c.forwardedIn(c.in.Operand(p))
	}
	return nil
}

func (c *Compiler) forwardedIn(slot int64) *value {
	if result := c.resultIn(slot) & c.forwarded; result != 0 {
		return &c.results[result.first()]
	}
	return nil
}

// operand returns the value at a place, pinned.
func (c *Compiler) operand(p bytecode.Place) value {
	if x := c.held(p); x != nil {
		if !x.isConstant() && x.n != 0 && !p.IsTemporary() {
			c.redefined |= c.resultIn(c.in.Operand(p))
		}
		*x = c.withoutOffset(*x)
		return *x
	}
	switch c.shape.Kind(p) {
	case bytecode.Slot:
		return c.fetch(slotKey + key(c.in.Operand(p)))
	case bytecode.Global:
		if c.proc.Index >= 0 && c.find(c.keyOf(p)) == noLine {
			c.fetch(globalsKey) // more are likely to follow
		}
		return c.fetch(c.keyOf(p))
	}
	return constant(c.in.Operand(p))
}

// offsetOperand is operand for those who can take a register with an offset.
func (c *Compiler) offsetOperand(p bytecode.Place) value {
	if x := c.held(p); x != nil {
		return *x
	}
	return c.operand(p)
}

// isStored reports whether the result of the current step goes to memory.
func (c *Compiler) isStored(s *step) bool {
	return !s.Result.IsTemporary() && !c.usage.isForwarded && !c.inArm
}

// deliver makes x the result of s.
func (c *Compiler) deliver(s *step, x value) {
	c.forwarded &= c.usage.liveAfter &^ c.usage.writes
	switch {
	case s.Result.IsTemporary():
		c.temporaries[s.Result-bytecode.T] = x
	case c.usage.isForwarded:
		c.results[c.usage.writes.first()] = x
		c.forwarded, c.redefined = c.forwarded|c.usage.writes, c.redefined|c.usage.writes
	case c.inArm:
		c.outcome = x
	case c.isWide(x):
		c.assign(c.keyOf(s.Result), c.short(x))
	default:
		c.assign(c.keyOf(s.Result), x)
	}
}

// result returns a register for the result of s, which may be that of any argument that is not spared. It
// prefers the one that the result's slot had, so that the arms of a branch agree where they meet.
func (c *Compiler) result(s *step, r lir.Range, first value, spared uint16) value {
	c.pinned = c.reserved | spared | c.registersOf(s.liveAfter&^setOf(s.Result), c.forwarded&c.usage.liveAfter&^c.usage.writes)
	preferred := noLine
	if c.isStored(s) {
		preferred = c.find(c.keyOf(s.Result))
	}
	if preferred == noLine && !first.isConstant() && c.keys[first.line] == anonymous {
		preferred = first.line
	}
	return c.claim(preferred, r)
}

// compute writes a step that has a result, which unless it is a temporary's is never a long integer's marker.
func (c *Compiler) compute(s *step) value {
	switch s.Op {
	case ssa.Length:
		return c.length(s)
	case ssa.Element:
		return c.getElement(s)
	case ssa.Add, ssa.Sub:
		return c.sum(s)
	}
	switch x := c.operand(s.Args[0]); s.Op {
	case ssa.Copy, ssa.Take, ssa.Load:
		if s.Result.IsTemporary() || c.shape.indivisible {
			return x
		}
		return c.copyable(x)
	case ssa.OrZero:
		return c.orZero(s, x)
	case ssa.Require:
		return c.number(x)
	case ssa.Mul:
		return c.product(s, x, c.operand(s.Args[1]))
	case ssa.Div, ssa.Rem:
		return c.divide(s, x, c.operand(s.Args[1]))
	case ssa.And, ssa.Or, ssa.Shift, ssa.Mask:
		return c.bitwise(s, x, c.operand(s.Args[1]))
	case ssa.Compare:
		return c.flag(s, c.comparison(x, c.operand(s.Args[1])))
	case ssa.Select:
		return c.choose(s, c.comparison(x, c.operand(s.Args[1])))
	case ssa.NewArray:
		return c.newArray(s, x)
	}
	panic(fmt.Sprint("baseline: no code for ", s.Op))
}

func (c *Compiler) orZero(s *step, x value) value {
	have := c.rangeOf(x)
	switch {
	case c.isWide(x) || !have.Has(num.Unset):
		return c.number(x)
	case have.IsExact():
		return constant(0)
	case c.maySpeculate(amd64.Set):
		c.speculate(amd64.Narrow, x, lir.Narrow)
		return c.guard(x, lir.Short, amd64.Set)
	}
	c.asm.Zero(x86.RAX)
	c.binary(x86.Cmp, x.reg(), constant(num.Unset))
	c.asm.Cmov(x86.NotEqual, x86.RAX, x.reg())
	z := c.result(s, lir.Anything, x, 0)
	c.asm.Mov(z.reg(), x86.RAX)
	return c.number(z)
}

// A comparison is x rel y, where x is in a register and the words compare as their integers do.
type comparison struct {
	rel  num.Op
	x, y value
}

// comparison makes the guards for the instruction's relation. A marker compares with a short integer as its long
// integer would, so one of the two may be anything.
func (c *Compiler) comparison(x, y value) comparison {
	switch {
	case c.isWide(x) || c.isWide(y):
		x, y = c.number(x), c.number(y)
	case !c.rangeOf(y).Within(lir.Short) && !c.rangeOf(x).Within(lir.Short):
		x = c.short(x)
	}
	if x.isConstant() && !y.isConstant() {
		return comparison{c.in.Rel.Mirrored(), y, x}
	}
	return comparison{c.in.Rel, c.inLine(x), y}
}

// compare sets the flags, and returns the condition for which the comparison holds. It may use RDX.
func (c *Compiler) compare(test comparison) x86.Condition {
	if test.y == constant(0) {
		c.asm.Test(test.x.reg(), test.x.reg())
	} else {
		c.binary(x86.Cmp, test.x.reg(), test.y)
	}
	return amd64.Condition(test.rel)
}

// assume records that the words of a comparison stand in a relation.
func (s *state) assume(rel num.Op, test comparison) {
	x, y := s.rangeOf(test.x), s.rangeOf(test.y)
	if x := x.Constrain(rel, y); !x.IsEmpty() {
		s.learn(test.x, x)
	}
	if test.y.isConstant() {
		return
	}
	if y := y.Constrain(rel.Mirrored(), x); !y.IsEmpty() {
		s.learn(test.y, y)
	}
}

func (c *Compiler) flag(s *step, test comparison) value {
	holds := c.compare(test)
	z := c.result(s, lir.Range{Low: 0, High: 1}, test.x, 0)
	c.move(z.reg(), constant(0))
	c.asm.Set(holds, z.reg())
	return z
}

func (c *Compiler) choose(s *step, test comparison) value {
	p, q := c.copyable(c.operand(s.Args[2])), c.copyable(c.operand(s.Args[3]))
	holds := c.compare(test)
	z := c.result(s, c.rangeOf(p).Join(c.rangeOf(q)), q, p.mask())
	c.move(z.reg(), q)
	c.asm.Cmov(holds, z.reg(), c.inScratch(x86.RAX, p))
	return z
}
