package lir

import (
	"fmt"
	"slices"
)

// A symbolic checker for register allocation, after Fallin's for Cranelift. It interprets the allocated code over
// sets of variables, to a fixed point, and so proves for every path that each read finds the variable that it
// names, and that each exit and each call leaves every live slot as the VM expects it.
//
//	r1 = [a]; r2 = r1 + 1 (b = a + 1); [b] = r2   =>   r1: {a}, r2: {b}, at home: {a, b}
//
// It shares nothing with the allocator but liveness and the homes.

// contents says whose current value each register holds, and which variables are at home.
type contents struct {
	inRegister [Registers]set
	atHome     set
	words      []uint64 // behind all those
}

type allocationChecker struct {
	*compiler
	original  [][]Instr            // by block, before allocation
	residents map[Operand]variable // by home
	atStart   []*contents          // by block; nil until reached
	stale     []bool

	now          *contents
	constants    map[Operand]Operand // that were moved to a place in this block
	outgoing     map[Operand]set     // what was moved to a callee's slots
	hasCondition bool
	readOnce     Operand // a register that the last instruction need not have filled
	pc           int
}

// verifyAllocation panics unless unit does what the original instructions of its blocks did.
func (c *compiler) verifyAllocation(unit *Unit, original [][]Instr) {
	k := allocationChecker{compiler: c, original: original, residents: map[Operand]variable{}}
	k.atStart, k.stale = make([]*contents, len(c.blocks)), make([]bool, len(c.blocks))
	k.constants, k.outgoing = map[Operand]Operand{}, map[Operand]set{}
	for v := range variable(c.Region.variables()) {
		k.residents[c.home(v)] = v
	}
	for _, entry := range unit.Entries {
		k.enter(entry.To)
		k.follow(&entry.Edge)
	}
	if unit.Prologue != nil {
		k.receiveCall(unit)
	}
	for i := slices.Index(k.stale, true); i >= 0; i = slices.Index(k.stale, true) {
		k.stale[i] = false
		k.block(c.blocks[i])
	}
}

func (k *allocationChecker) require(holds bool, complaint string, about variable) {
	if !holds {
		panic(fmt.Sprintf("lir: wrong allocation at %d: %s: %s", k.pc, complaint, k.describe(about)))
	}
}

func (k *allocationChecker) newContents(from *contents) *contents {
	n := len(newSet(k.variables()))
	c := &contents{words: make([]uint64, (Registers+1)*n)}
	for r := range c.inRegister {
		c.inRegister[r] = c.words[r*n : (r+1)*n]
	}
	c.atHome = c.words[Registers*n:]
	if from != nil {
		copy(c.words, from.words)
	}
	return c
}

// enter starts from the VM's state, in which only the live slots can be trusted.
func (k *allocationChecker) enter(b *Block) {
	k.now, k.pc = k.newContents(nil), b.source.pc
	k.now.atHome.include(b.source.live)
	k.now.atHome.include(k.alwaysLive)
}

func (k *allocationChecker) receiveCall(unit *Unit) {
	k.enter(unit.Prologue.To)
	for parameter, v := range k.parameters {
		if parameter < ArgumentRegisters {
			k.now.atHome.remove(v)
			k.now.inRegister[parameter].add(v)
		}
	}
	for _, in := range slices.Concat(unit.Guards, unit.CallChecks) {
		k.exit(&in)
	}
	k.follow(unit.Prologue)
}

// follow keeps at the start of a block only what this way in also provides.
func (k *allocationChecker) follow(edge *Edge) {
	before := k.now
	k.now = k.newContents(before)
	for i := range edge.Moves {
		k.transfer(&edge.Moves[i])
	}
	to := edge.To.Index
	if k.atStart[to] == nil {
		k.atStart[to], k.stale[to] = k.now, true
	} else if set(k.atStart[to].words).retain(k.now.words) {
		k.stale[to] = true
	}
	k.now = before
}

func (k *allocationChecker) block(b *Block) {
	k.now, k.hasCondition = k.newContents(k.atStart[b.Index]), false
	clear(k.constants)
	clear(k.outgoing)
	original, done := k.original[b.Index], 0
	for i := range b.Instrs {
		in := &b.Instrs[i]
		k.pc = in.PC
		if in.origin == 0 {
			k.transfer(in)
			continue
		}
		k.omit(original[done : in.origin-1])
		k.instr(in, &original[in.origin-1])
		done = in.origin
	}
	k.omit(original[done:])
	k.require(k.hasCondition || !b.testsCondition(), "the branch has lost its condition", 0)
	for _, edge := range b.Succs {
		k.follow(edge)
	}
}

// omit passes over dead code, whose results are then nowhere.
func (k *allocationChecker) omit(dead []Instr) {
	for i := range dead {
		z, defines := dead[i].Result.variable()
		k.require(defines && dead[i].at == nil, "an effect or a check is dropped", z)
		k.kill(z)
	}
}

// held returns the variables whose values are in a place.
func (k *allocationChecker) held(place Operand) set {
	held := newSet(k.variables())
	if place.Kind == Register {
		held.include(k.now.inRegister[place.N])
	} else if v, isHome := k.residents[place]; isHome && k.now.atHome.has(v) {
		held.add(v)
	} else {
		held.include(k.outgoing[place])
	}
	return held
}

// provides reports whether reading a place gives the value of x.
func (k *allocationChecker) provides(place, x Operand) bool {
	v, ok := x.variable()
	switch {
	case !ok:
		return place == x || x.Kind == Constant && k.constants[place] == x
	case place.Kind == Register:
		return k.now.inRegister[place.N].has(v)
	}
	return k.held(place).has(v)
}

// write makes a place hold the given variables, and no others.
func (k *allocationChecker) write(place Operand, held set) {
	delete(k.constants, place)
	if place.Kind == Register {
		copy(k.now.inRegister[place.N], held)
	} else if v, isHome := k.residents[place]; !isHome {
		k.outgoing[place] = held
	} else if held.has(v) {
		k.now.atHome.add(v)
	} else {
		k.now.atHome.remove(v)
	}
}

// kill ends the old value of z, and of the arrays that were found from it.
func (k *allocationChecker) kill(z variable) {
	k.forget(z)
	for array := range k.arraysFrom(z) {
		k.forget(array)
	}
}

func (k *allocationChecker) forget(v variable) {
	k.now.atHome.remove(v)
	for _, held := range k.now.inRegister {
		held.remove(v)
	}
}

// transfer interprets an instruction that the allocator has added.
func (k *allocationChecker) transfer(in *Instr) {
	from := in.Args[0]
	held := k.held(from)
	switch in.Op {
	case Swap:
		k.write(from, k.held(in.Result))
	case Locate:
		clear(held)
		for i, array := range k.arrays {
			if array.length == in.Length && k.provides(from, array.handle) && k.provides(in.Args[1], array.first) {
				held.add(variable(k.Region.variables() + i))
			}
		}
		k.hasCondition = false
	default:
		k.require(in.Op == Move, "more than a move is added", 0)
	}
	k.write(in.Result, held)
	if in.Op == Move && from.Kind == Constant {
		k.constants[in.Result] = from
	}
}

func (k *allocationChecker) instr(in, original *Instr) {
	for i, x := range original.Args {
		k.require(k.provides(in.Args[i], x), "an argument is not where it is read", variable(x.N))
	}
	if k.readOnce.Kind != None {
		k.write(k.readOnce, newSet(k.variables()))
	}
	k.readOnce = Operand{}
	if in.ReadOnce {
		k.readOnce = in.Result
	}
	if in.Op == Call {
		k.call(original)
	} else if original.at != nil {
		k.exit(in)
	}
	usesCondition := in.Op == Flag || in.Op == Choose
	k.require(k.hasCondition || !usesCondition, "the condition is lost", variable(original.Result.N))
	k.hasCondition = in.Op == Compare || in.Op == Test || k.hasCondition && (usesCondition || in.Op == Move)

	if z, defines := original.Result.variable(); defines {
		k.kill(z)
		held := newSet(k.variables())
		if in.Op == Move {
			held = k.held(in.Args[0])
		}
		held.add(z)
		k.write(in.Result, held)
	}
}
