package lir

import (
	"cmp"
	"slices"
)

// The register state at the start of each block, and edge resolution: the moves that lead from one state to another.
//
//	{r1: a, r2: b, r3: c} to {r1: b, r2: a}   =>   [c] = r3; swap r1, r2

// loopUsage is what a loop and those inside it do with variables.
type loopUsage struct {
	touched, written set
	calls            bool
	start            registerState
}

func (c *compiler) findLoopUsage() []loopUsage {
	all := make([]loopUsage, len(c.loops))
	for i := range all {
		all[i] = loopUsage{touched: newSet(c.variables()), written: newSet(c.variables())}
	}
	for _, b := range c.blocks {
		for i := 0; b.source.loop != nil && i < len(b.Instrs); i++ {
			all[b.source.loop.index].add(&b.Instrs[i])
		}
	}
	for i, l := range c.loops {
		if l.parent != nil {
			outer := &all[l.parent.index]
			outer.touched.include(all[i].touched)
			outer.written.include(all[i].written)
			outer.calls = outer.calls || all[i].calls
		}
	}
	return all
}

func (u *loopUsage) add(in *Instr) {
	for v := range in.reads {
		u.touched.add(v)
	}
	if v, ok := in.Result.variable(); ok {
		u.touched.add(v)
		u.written.add(v)
	}
	u.calls = u.calls || in.Op == Call
}

// chooseStart decides what the registers hold at the start of b: at a join what the best-stocked way in has.
func (a *allocator) chooseStart(b *Block) (start registerState) {
	var arrivals []registerState
	if a.isCallable() && b.source == a.osrEntries[0] && !b.isCopy {
		arrivals = append(arrivals, a.called())
	}
	for _, pred := range b.preds {
		if pred.Index < b.Index {
			arrivals = append(arrivals, pred.end)
		}
	}
	most := 0
	for i := range arrivals {
		if kept := arrivals[i].keep(b.in.needed); kept > most {
			start, most = arrivals[i], kept
		}
	}
	for _, arrival := range arrivals {
		for _, t := range arrival {
			if r, ok := start.find(t.variable); ok && t.dirty {
				start[r].dirty = true
			}
		}
	}
	if b.source.isHeader() && !b.isCopy {
		start = a.startLoop(b, start)
	}
	return start
}

// called returns the registers as a call leaves them.
func (a *allocator) called() (rs registerState) {
	for parameter, v := range a.parameters {
		if parameter < ArgumentRegisters {
			rs[parameter] = binding{v, true, true}
		}
	}
	return rs
}

// startLoop gives registers to what a loop reads. What only passes through may stay if there is room for all.
func (a *allocator) startLoop(header *Block, arrival registerState) (start registerState) {
	u := &a.loopUsage[header.source.loop.index]
	residents, room := a.residents(header, u)
	for r, t := range arrival {
		switch {
		case !t.present:
		case slices.Contains(residents, t.variable):
			start[r] = binding{t.variable, true, u.written.has(t.variable) || t.dirty && room >= 0}
		case room > 0 && !u.touched.has(t.variable):
			start[r], room = t, room-1
		}
	}
	a.now, a.reserved = start, registerState{}
	for _, v := range residents {
		if !a.isHeld(v) {
			a.now[a.pickRegister(v, nil)] = binding{v, true, u.written.has(v)}
		}
	}
	u.start = a.now
	return a.now
}

// workRegisters is how many registers a crowded loop leaves for values that do not outlive a round.
const workRegisters = 2

// residents returns the variables that a loop should start with in registers, and how many registers it will
// never need, which is negative if it has too few.
func (a *allocator) residents(header *Block, u *loopUsage) (residents []variable, room int) {
	others := 0
	for v := range u.touched.all {
		if header.in.distance[v] < beyondLoop && header.in.needed.has(v) {
			residents = append(residents, v)
		} else {
			others++
		}
	}
	room = Registers - len(residents) - others
	if u.calls {
		room = -1
	}
	urgency := func(v variable) int32 {
		if _, isArray := a.array(v); isArray || u.written.has(v) { // these cost more than a load
			return header.in.distance[v] / 4
		}
		return header.in.distance[v]
	}
	slices.SortStableFunc(residents, func(x, y variable) int { return cmp.Compare(urgency(x), urgency(y)) })
	return residents[:min(len(residents), Registers-min(others, workRegisters))], room
}

// connect puts moves on the edges, and makes the ways in.
func (a *allocator) connect() *Unit {
	unit := &Unit{Start: a.start, Proc: int(a.proc.Index), Blocks: a.blocks}
	for _, b := range a.blocks {
		for _, edge := range b.Succs {
			*edge = a.edge(b.end, edge.To)
		}
		if b.source.isOSREntry && !b.isCopy {
			unit.Entries = append(unit.Entries, a.entry(b))
		}
		if a.isCallable() && b.source == a.osrEntries[0] && !b.isCopy {
			unit.Guards, unit.Prologue = a.guardParameters(b), new(a.edge(a.called(), b))
			unit.CallChecks = a.checksOnEntry(b)
		}
	}
	return unit
}

// guardParameters tests what the first block assumes of its parameters, beyond their being short.
func (a *allocator) guardParameters(first *Block) (guards []Instr) {
	a.now = a.called()
	for _, v := range a.parameters {
		in := Instr{Op: Guard, Check: Check{Have: Short, Want: first.facts[v]}, PC: a.start, at: &first.source.point}
		if first.source.live.has(v) && in.Check.CanFail() {
			in.Args[0], in.Exit = a.place(&a.now, v.operand()), a.exit(&in)
			in.Exit.Cause = Depart // to the OSR entry, where the VM sees the new values
			guards = append(guards, in)
		}
	}
	return guards
}

func (a *allocator) checksOnEntry(first *Block) []Instr {
	if !a.paysOnEntry() {
		return nil
	}
	checks := callChecks(&first.source.point)
	a.now = a.called()
	for i := range checks {
		checks[i].Exit = a.exit(&checks[i])
	}
	return checks
}

func (a *allocator) entry(b *Block) *Entry {
	entry := &Entry{PC: b.source.pc, IsInbound: b.source.isInbound, Edge: a.edge(registerState{}, b)}
	for v := range b.source.live.all {
		assumed := b.facts[v]
		if b.wide.has(v) {
			assumed = assumed.Meet(Short)
		}
		if assumed != Anything {
			entry.assumptions = append(entry.assumptions, assumption{a.slots[v-firstSlot], assumed})
		}
	}
	return entry
}

// edge stores what would be lost on the way to a block, and then fills the registers that it expects.
func (a *allocator) edge(from registerState, to *Block) Edge {
	a.pc = to.source.pc
	from.keep(to.in.needed)
	var stores, locates []Instr
	for r, t := range from {
		if target, stays := to.start.find(t.variable); t.dirty && !(stays && to.start[target].dirty) {
			stores = append(stores, a.move(a.home(t.variable), register(r)))
		}
	}
	var sources [Registers]Operand
	for r, t := range to.start {
		_, held := from.find(t.variable)
		if _, isArray := a.array(t.variable); isArray && !held {
			locates = append(locates, a.load(r, t.variable, &to.start))
		} else if t.present {
			sources[r] = a.place(&from, t.variable.operand())
		}
	}
	return Edge{slices.Concat(stores, a.parallelMove(sources), locates), to}
}

// parallelMove returns moves that, one after another, give each register its source all at once.
func (a *allocator) parallelMove(sources [Registers]Operand) (moves []Instr) {
	isWaiting := func(r int) bool { return sources[r].Kind != None && sources[r] != register(r) }
	for {
		next, cyclic := -1, true
		for r := 0; r < Registers && cyclic; r++ {
			if isWaiting(r) {
				next, cyclic = r, slices.Contains(sources[:], register(r))
			}
		}
		if next < 0 {
			return moves
		}
		move := a.move(register(next), sources[next])
		sources[next] = (Operand{})
		if cyclic {
			move.Op = Swap
			sources[slices.Index(sources[:], register(next))] = move.Args[0]
		}
		moves = append(moves, move)
	}
}
