package baseline

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// If-conversion, of a branch that the VM has seen go both ways. A large program's branches are too many for the
// processor to learn, so each such one would be mispredicted.
//
//	if c { x = A } else { x = B }   =>   f = c; p = A; q = B; x = f ? p : q
//
// Nothing is stored until the end, so an exit in either arm sends the VM back to before the branch.

const (
	longestArm = 9  // steps
	rarestArm  = 12 // is taken once in so many times
)

// cheapOps are those that an arm may have. Division is cheap by a constant.
var cheapOps = []ssa.Op{ssa.Copy, ssa.Take, ssa.Load, ssa.OrZero, ssa.Add, ssa.Sub, ssa.Mul, ssa.Shift, ssa.Mask, ssa.Element}

// conversion is the state of one.
type conversion struct {
	inArm    bool
	reserved uint16 // the registers of the condition and of the first arm's result
	outcome  value  // of the arm
}

// A diamond has the indices in the code of its two arms, the second of which may be empty.
type diamond struct {
	first, second, end int
	slot               int64 // that they assign
}

// diamondAt returns the one that starts with the branch being laid out, which goes to an address.
func (c *Compiler) diamondAt(to int) (d diamond, ok bool) {
	if !c.maySpeculate(amd64.Harmless) || c.isInverted() || !c.isAhead(to) || to >= len(c.counts) {
		return d, false
	}
	d = diamond{first: c.at + 1, second: c.indexOf(to), end: c.indexOf(to)}
	all, first := int(c.counts[c.in.pc].Visits), int(c.counts[c.code[d.first].pc].Visits)
	if d.first == d.second || rarestArm*min(first, all-first) < max(all, 1) {
		return d, false
	}
	if last := &c.code[d.second-1]; !shapes[last.Op].fallsThrough {
		end, _ := last.Target()
		if t := c.target(to); end <= to || end >= c.span.End || t.jumps > 1 || t.isInbound {
			return d, false
		}
		d.end = c.indexOf(end)
	}
	d.slot, ok = c.assignedBy(d.first, d.second, true)
	if ok && d.second < d.end {
		other, isArm := c.assignedBy(d.second, d.end, false)
		ok = isArm && other == d.slot
	}
	return d, ok && c.code[d.first].target == nil
}

// assignedBy returns the slot that some instructions end by writing, if that is their only effect and they are cheap.
func (c *Compiler) assignedBy(first, end int, mayJump bool) (slot int64, ok bool) {
	steps := 0
	for i := first; i < end; i++ {
		in := &c.code[i]
		shape := &shapes[in.Op]
		if in.isSlow || shape.indivisible || i > first && in.target != nil {
			return 0, false
		}
		for j := range shape.steps {
			s := &shape.steps[j]
			divides := (s.Op == ssa.Div || s.Op == ssa.Rem) && !s.Args[1].IsTemporary() && shape.Kind(s.Args[1]) != bytecode.Slot
			steps++
			switch {
			case s.Op == ssa.Jump && mayJump && i == end-1:
			case ok || steps > longestArm || s.reducedAt != 0 || !divides && !slices.Contains(cheapOps, s.Op):
				return 0, false
			case !s.Result.IsTemporary() && !c.usages[in.firstUse+j].isForwarded:
				slot, ok = in.Operand(s.Result), true
			}
		}
	}
	return slot, ok
}

// convert writes a diamond, whose branch skips the first arm if test holds.
func (c *Compiler) convert(d diamond, test comparison) {
	if c.keepsMarks {
		c.marks[len(c.marks)-1].isConverted = true
	}
	unpaid, holds, target := c.unpaid, c.compare(test), slotKey+key(d.slot)
	c.pinned, c.forwarded = 0, 0
	skips := c.claim(noLine, lir.Range{Low: 0, High: 1})
	c.move(skips.reg(), constant(0))
	c.asm.Set(holds, skips.reg())

	c.conversion = conversion{inArm: true, reserved: skips.mask()}
	p := c.arm(d.first, d.second, target)
	c.reserved |= p.mask()
	q := c.arm(d.second, d.end, target)
	c.pinned = c.reserved | q.mask()
	z := c.claim(c.find(target), c.rangeOf(p).Join(c.rangeOf(q)))
	c.lines[z.line].wide = true
	c.move(z.reg(), p)
	c.asm.Test(skips.reg(), skips.reg())
	c.asm.Cmov(x86.NotEqual, z.reg(), c.inScratch(x86.RAX, q))
	c.conversion = conversion{}
	c.assign(target, c.short(z))
	c.at, c.unpaid = d.end-1, unpaid+1+min(d.second-d.first, d.end-d.second)
}

// arm returns the number that some instructions would assign, which is the old one if there are none.
func (c *Compiler) arm(first, end int, target key) value {
	for i := first; i < end; i++ {
		c.instruction(&c.code[i])
	}
	c.pinned = c.reserved | c.outcome.mask()
	if first == end {
		c.outcome = c.fetch(target)
	}
	return c.number(c.withoutOffset(c.outcome))
}
