package baseline

import (
	"math/bits"
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// The look ahead: it decodes a region, finds the heads of loops, and by a backward liveness analysis finds the
// intermediate results that need not be stored.
//
//	$0 = p + 3; $1 = 0[$0]; x = $1 % 7   =>   x = 0[p+3] % 7
//
// A result is forwarded if it is dead by the end of the next step that has an effect. Memory has then not changed
// since it was made, so an exit before that effect sends the VM back to make it again.

// A resultSet has a bit for each of the first 64 slots of the results stack.
type resultSet uint64

func (s resultSet) first() int { return bits.TrailingZeros64(uint64(s)) & 63 }

// A signature is a Bloom filter of slots and top-level variables, with their numbers for hashes.
type signature uint64

func signatureOf(number int) signature { return 1 << (number & 63) }

type instruction struct {
	bytecode.Instruction
	pc            int
	firstUse      int // in Compiler.usages
	target        *target
	reads, writes signature
	jumpsBack     bool
	isSlow        bool // it is left to the VM
}

// A usage is what a step does with the results stack.
type usage struct {
	reads, writes resultSet
	liveAfter     resultSet
	isForwarded   bool
}

// mostForwarded leaves registers for the operands of any step.
const mostForwarded = 3

func (c *Compiler) scan() {
	words := c.span.End - c.span.Start
	c.indexAt = slices.Grow(c.indexAt[:0], words)[:words]
	c.code, c.usages, c.targets = c.code[:0], c.usages[:0], c.targets[:0]
	for pc := c.span.Start; pc < c.span.End; {
		c.indexAt[pc-c.span.Start] = int32(len(c.code))
		c.code = append(c.code, instruction{pc: pc, firstUse: len(c.usages)})
		in := &c.code[len(c.code)-1]
		in.Decode(c.program.Code, pc)
		in.isSlow = shapes[in.Op].slow || c.mostlyStops(in)
		c.findUsages(in)
		pc += in.Size
	}
	c.targets = slices.Grow(c.targets, len(c.code)) // so that none moves
	c.findTargets()
	for c.findLiveness() {
	}
}

// mostlyStops reports whether the VM has needed the slow path for most runs of an instruction that it could run for
// native code, and that has a fast path: whether it works on long integers.
func (c *Compiler) mostlyStops(in *instruction) bool {
	if in.pc >= len(c.counts) || !shapes[in.Op].isStraight || shapes[in.Op].managesArrays {
		return false
	}
	count := c.counts[in.pc]
	return count.Stops > count.Visits/2
}

func (c *Compiler) isInSpan(pc int) bool { return c.span.Start <= pc && pc < c.span.End }

func (c *Compiler) indexOf(pc int) int { return int(c.indexAt[pc-c.span.Start]) }

func (c *Compiler) target(pc int) *target {
	in := &c.code[c.indexOf(pc)]
	if in.target == nil {
		c.targets = append(c.targets, target{})
		in.target = &c.targets[len(c.targets)-1]
	}
	return in.target
}

// resultIn returns the set of a slot, which is empty unless that is on the results stack.
func (c *Compiler) resultIn(slot int64) resultSet { return 1 << uint64(slot-c.homes) }

func (c *Compiler) findUsages(in *instruction) {
	steps := shapes[in.Op].steps
	for i := range steps {
		var u usage
		for _, operand := range steps[i].slots {
			u.reads |= c.resultIn(in.Operands[operand])
			in.reads |= signatureOf(int(in.Operands[operand]))
		}
		switch s := &steps[i]; {
		case s.Op == ssa.Load:
			in.reads |= signatureOf(int(in.Operand(s.Args[0])))
		case s.Op == ssa.Store:
			in.writes |= signatureOf(int(in.Operand(s.Args[1])))
		case s.Op == ssa.Call:
			for _, arg := range in.Args {
				u.reads |= c.resultIn(int64(arg))
			}
		}
		if result := steps[i].Result; result != bytecode.None && !result.IsTemporary() {
			u.writes = c.resultIn(in.Operand(result))
			in.writes |= signatureOf(int(in.Operand(result)))
		}
		c.usages = append(c.usages, u)
	}
}

func (c *Compiler) findTargets() {
	for _, pc := range c.span.Inbound {
		c.target(pc).isInbound = true
	}
	for i := range c.code {
		in := &c.code[i]
		if !shapes[in.Op].jumps {
			continue
		}
		for to := range in.Targets(in.pc) {
			in.jumpsBack = in.jumpsBack || to <= in.pc
			if !c.isInSpan(to) {
				continue
			}
			t := c.target(to)
			t.jumps++
			if to <= in.pc {
				t.loopEnd, t.isCase = i+1, t.isCase || in.Op == bytecode.Switch
			}
		}
	}
}

// findLiveness makes one pass, and reports whether more has become live at the head of a loop.
func (c *Compiler) findLiveness() (again bool) {
	live := c.liveAt(c.span.End)
	for i, stored := len(c.code)-1, live; i >= 0; i-- {
		in := &c.code[i]
		shape := &shapes[in.Op]
		if !shape.fallsThrough {
			live = 0
		}
		if shape.jumps {
			for to := range in.Targets(in.pc) {
				live |= c.liveAt(to)
			}
		}
		for j := len(shape.steps) - 1; j >= 0; j-- {
			s, u := &shape.steps[j], &c.usages[in.firstUse+j]
			u.liveAfter = live
			u.isForwarded = s.mayForward && !in.isSlow && u.writes&live&^stored != 0 && bits.OnesCount64(uint64(live&^stored)) <= mostForwarded
			if !u.isForwarded && !s.Result.IsTemporary() {
				stored = live &^ u.writes
			}
			live = live&^u.writes | u.reads
		}
		if in.isSlow || shape.indivisible || in.target != nil {
			stored = live
		}
		if t := in.target; t != nil {
			again = again || t.loopEnd != 0 && t.live != live
			t.live = live
		}
	}
	return again
}

// liveAt returns what is known so far. Nothing but variables passes from one piece of a procedure to another.
func (c *Compiler) liveAt(pc int) resultSet {
	switch {
	case c.isInSpan(pc):
		return c.target(pc).live
	case int(c.proc.Entry) <= pc && pc < int(c.proc.End):
		return ^resultSet(0)
	}
	return 0
}
