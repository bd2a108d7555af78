package lir

import (
	"math"
	"slices"
)

// Global next-use distances (Braun and Hack), and with them dead-code elimination.
//
//	t = a + 1; u = b * 2; return u + a   =>   {b: 1, a: 2} u = b * 2; return u + a

// nextUses says, at one place in the code, what is to become of each variable's value.
type nextUses struct {
	needed   set     // code reads it, or an exit may have to save it
	distance []int32 // in instructions, to the nearest read that a register could serve
}

const (
	never = math.MaxInt32
	// beyondLoop is the length of an edge that leaves a loop, so that any read within the loop is nearer.
	beyondLoop = 1 << 16
	// distanceRounds bounds the work on distances, which only guide choices.
	distanceRounds = 4
)

func (c *compiler) newNextUses() nextUses {
	return nextUses{newSet(c.variables()), slices.Repeat([]int32{never}, c.variables())}
}

// findNextUses finds the next uses at the start of each block.
func (c *compiler) findNextUses() {
	for _, b := range c.blocks {
		b.in = c.newNextUses()
	}
	d := c.newNextUses()
	for round, grew := 0, true; grew; round++ {
		grew = false
		for _, b := range slices.Backward(c.blocks) {
			c.nextUsesAtEnd(b, d)
			for i := len(b.Instrs) - 1; i >= 0; i-- {
				c.traceNextUses(&b.Instrs[i], int32(i), d)
			}
			grew = b.in.needed.include(d.needed) || grew || round < distanceRounds && !slices.Equal(b.in.distance, d.distance)
			copy(b.in.distance, d.distance)
		}
	}
}

// nextUsesAtEnd fills d for the end of b, with distances that count from the start of b.
func (c *compiler) nextUsesAtEnd(b *Block, d nextUses) {
	clear(d.needed)
	for v := range d.distance {
		d.distance[v] = never
	}
	for _, edge := range b.Succs {
		d.needed.include(edge.To.in.needed)
		length := int64(len(b.Instrs))
		if b.source.loop != nil && !b.source.loop.holds(edge.To.source) {
			length += beyondLoop
		}
		for v := range edge.To.in.needed.all {
			d.distance[v] = int32(min(int64(d.distance[v]), int64(edge.To.in.distance[v])+length))
		}
	}
}

func (l *loop) holds(b *block) bool {
	inner := b.loop
	for inner != nil && inner.depth > l.depth {
		inner = inner.parent
	}
	return inner == l
}

// isDead reports whether in can be dropped, given the uses after it. A check stays even if its result is
// not needed, because later code may rely on the range that it established.
func (in *Instr) isDead(after nextUses) bool {
	v, defines := in.Result.variable()
	return defines && !after.needed.has(v) && in.at == nil
}

// traceNextUses turns the next uses after the instruction at a position into those before it.
func (c *compiler) traceNextUses(in *Instr, position int32, d nextUses) {
	if in.isDead(d) {
		return
	}
	if v, ok := in.Result.variable(); ok {
		d.forget(v)
		for array := range c.arraysFrom(v) {
			d.forget(array)
		}
	}
	if in.Op == Call {
		for v := range d.needed.all {
			d.distance[v] = never
		}
	}
	if in.at != nil && in.assertion == nil {
		d.needed.include(in.at.live)
		d.needed.include(c.alwaysLive)
	}
	for v := range in.reads {
		d.needed.add(v)
		d.distance[v] = position
		array, _ := c.array(v)
		for source := range array.sources {
			d.needed.add(source)
		}
	}
}

func (d nextUses) forget(v variable) {
	d.needed.remove(v)
	d.distance[v] = never
}

// reads yields the variables among the arguments.
func (in *Instr) reads(yield func(variable) bool) {
	for _, list := range [...][]Operand{in.Args[:], in.arguments} {
		for _, arg := range list {
			if v, ok := arg.variable(); ok && !yield(v) {
				return
			}
		}
	}
}

// A lookahead holds the next uses just after one instruction, with the distances only of the variables that it names.
type lookahead struct {
	needed set // nil if the instruction is dead
	result int32
	args   [4]int32
}

// lookaheads returns the lookahead of each instruction of b, and leaves in d the next uses at its start.
func (c *compiler) lookaheads(b *Block, d nextUses) []lookahead {
	lookaheads, sets := make([]lookahead, len(b.Instrs)), make(set, 0, len(b.Instrs)*len(d.needed))
	distance := func(x Operand) int32 {
		if v, ok := x.variable(); ok {
			return d.distance[v]
		}
		return never
	}
	c.nextUsesAtEnd(b, d)
	for i := len(b.Instrs) - 1; i >= 0; i-- {
		if in := &b.Instrs[i]; !in.isDead(d) {
			sets = append(sets, d.needed...)
			lookaheads[i] = lookahead{needed: sets[len(sets)-len(d.needed):], result: distance(in.Result)}
			for j, arg := range in.Args {
				lookaheads[i].args[j] = distance(arg)
			}
			c.traceNextUses(in, int32(i), d)
		}
	}
	return lookaheads
}
