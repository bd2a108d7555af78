package lir

import "slices"

// Register allocation in one walk over the blocks, which spills the variable whose next use is farthest away
// (Belady's rule, as Braun and Hack extend it to control flow). Each loop starts by loading what it reads and
// spilling what it has no room for, so the innermost loops get first pick.
//
//	c = a + b, with no register free   =>   [d] = r3; r3 = r1 + [b]

// A registerState says what each register holds. A needed variable is in its home unless it is dirty in a register.
type registerState [Registers]binding

type binding struct {
	variable
	present, dirty bool
}

func (rs *registerState) find(v variable) (r int, ok bool) {
	for r, t := range rs {
		if t.present && t.variable == v {
			return r, true
		}
	}
	return 0, false
}

// keep empties the registers whose variables are not in needed, and returns how many stay.
func (rs *registerState) keep(needed set) (kept int) {
	for r, t := range rs {
		if t.present && needed.has(t.variable) {
			kept++
		} else {
			rs[r] = binding{}
		}
	}
	return kept
}

type allocator struct {
	*compiler
	loopUsage    []loopUsage // by loop
	lastRegister []int8      // by variable: its last register, or -1

	now      registerState
	nextUses nextUses
	reserved registerState // at the head of the current loop
	outgoing []Operand     // the arguments of the call that ends the block
	avoided  set           // the variables whose registers the current instruction had better not overwrite
	inPlace  Operand       // the register that it had better
	out      []Instr
	pc       int
}

func (c *compiler) allocate() *Unit {
	a := allocator{compiler: c, loopUsage: c.findLoopUsage(), nextUses: c.newNextUses()}
	a.lastRegister = slices.Repeat([]int8{-1}, c.variables())
	for _, b := range c.blocks {
		b.start = a.chooseStart(b)
		a.allocateBlock(b)
	}
	return a.connect()
}

func (a *allocator) allocateBlock(b *Block) {
	a.now, a.reserved, a.out = b.start, registerState{}, a.out[:0]
	if b.source.loop != nil {
		a.reserved = a.loopUsage[b.source.loop.index].start
	}
	a.outgoing = nil
	if n := len(b.Instrs); n > 0 {
		a.outgoing = b.Instrs[n-1].arguments
	}
	for i, f := range a.lookaheads(b, a.nextUses) {
		if in := b.Instrs[i]; f.needed != nil {
			a.pc, in.origin = in.PC, i+1
			if in.Op == Call {
				a.allocateCall(in, f)
			} else {
				a.allocateInstr(in, f)
			}
			a.now.keep(f.needed)
			a.markReadOnce()
		}
	}
	b.Instrs, b.end = slices.Clone(a.out), a.now
}

func (a *allocator) allocateInstr(in Instr, f lookahead) {
	args := in.Args
	for v := range in.reads {
		a.nextUses.distance[v] = 0 // so that no argument spills another
	}
	for i, arg := range args {
		if v, ok := arg.variable(); ok {
			a.fetch(v, f.args[i])
		}
	}
	for i, arg := range args {
		if v, ok := arg.variable(); ok {
			in.Args[i], a.nextUses.distance[v] = a.place(&a.now, arg), f.args[i]
		}
	}
	z, defines := in.Result.variable()
	switch {
	case !defines:
		in.Exit = a.exit(&in)
	case in.Op == Move && f.result == never && !a.isHeld(z):
		in.Result = a.home(z)
	default:
		a.aim(&in)
		r := a.claim(z, f.needed, in.Args[:]...)
		a.avoided, a.inPlace = nil, Operand{}
		in.Result, in.Exit = register(r), a.exit(&in)
		a.assign(r, z, f.result)
	}
	a.out = append(a.out, in)
}

// aim steers a product away from what its exit needs, and a result to where it could read an element in place.
func (a *allocator) aim(in *Instr) {
	if in.at != nil && in.Op == Mul {
		a.avoided = in.at.live
	}
	if n := len(a.out); n > 0 && a.out[n-1].Op == Element && (in.Op == Add || in.Op == Mul) {
		if i := slices.Index(in.Args[:2], a.out[n-1].Result); i >= 0 {
			a.inPlace = in.Args[1-i]
		}
	}
}

// markReadOnce looks whether the last instruction has used up the element that the one before it loaded.
func (a *allocator) markReadOnce() {
	if n := len(a.out); n >= 2 && a.out[n-2].Op == Element && !a.out[n-2].Check.CanFail() {
		load, reader := &a.out[n-2], &a.out[n-1]
		r := load.Result
		load.ReadOnce = (reader.Args[0] == r) != (reader.Args[1] == r) && reader.Args[2].Kind == None &&
			!a.now[r.N].present && (reader.Exit == nil || !reader.Exit.Reads(r))
	}
}

func (a *allocator) isHeld(v variable) bool {
	_, ok := a.now.find(v)
	return ok
}

// fetch loads an argument if it is an array, or if it is read again and a register can be had cheaply.
// Otherwise the instruction reads it from memory.
func (a *allocator) fetch(v variable, again int32) {
	if a.isHeld(v) {
		return
	}
	r := a.pickRegister(v, nil)
	_, isArray := a.array(v)
	cheap := !a.now[r].present || a.nextUses.distance[a.now[r].variable] >= beyondLoop
	if isArray || cheap && again < beyondLoop {
		a.spill(r)
		a.out = append(a.out, a.load(r, v, &a.now))
		a.now[r], a.lastRegister[v] = binding{variable: v, present: true}, int8(r)
	}
}

// pickRegister returns the best register for v. One whose variable is not in needed counts as free; a nil set has all.
func (a *allocator) pickRegister(v variable, needed set, hints ...Operand) (best int) {
	bestScore := int64(-1)
	for r, t := range a.now {
		score := int64(a.nextUses.distance[t.variable])
		if !t.present || t.variable == v || needed != nil && !needed.has(t.variable) {
			score = never + 1 + a.preference(r, v, hints)
		}
		if score > bestScore {
			best, bestScore = r, score
		}
	}
	return best
}

// preference ranks the free registers for v, so that the code needs few moves.
func (a *allocator) preference(r int, v variable, hints []Operand) (score int64) {
	switch owner := a.reserved[r]; {
	case owner.present && owner.variable == v:
		score += 16
	case !owner.present:
		score += 8
	}
	if r < len(a.outgoing) && a.outgoing[r] == v.operand() {
		score += 16
	}
	if !a.now[r].present || !a.avoided.has(a.now[r].variable) {
		score += 7
	}
	if a.inPlace == register(r) {
		score += 7
	}
	if a.lastRegister[v] == int8(r) {
		score += 4
	}
	if len(hints) > 0 && hints[0] == register(r) {
		score += 2
	}
	if !a.now[r].present {
		score++
	}
	return score
}

// claim returns a register for a new value of z. Until that is assigned the register keeps a variable that is
// only needed by the instruction's exit.
func (a *allocator) claim(z variable, needed set, args ...Operand) int {
	r := a.pickRegister(z, needed, args...)
	if t := a.now[r]; t.variable != z && needed.has(t.variable) {
		a.spill(r)
	}
	return r
}

func (a *allocator) assign(r int, z variable, distance int32) {
	a.drop(z)
	a.now[r], a.lastRegister[z], a.nextUses.distance[z] = binding{z, true, true}, int8(r), distance
}

// drop forgets the old value of z, and the arrays that were found from it.
func (a *allocator) drop(z variable) {
	if r, ok := a.now.find(z); ok {
		a.now[r] = binding{}
	}
	for array := range a.arraysFrom(z) {
		a.drop(array)
	}
}

func (a *allocator) spill(r int) {
	if t := a.now[r]; t.dirty {
		a.out = append(a.out, a.move(a.home(t.variable), register(r)))
	}
	a.now[r] = binding{}
}

// place returns where x is.
func (a *allocator) place(in *registerState, x Operand) Operand {
	v, ok := x.variable()
	if !ok {
		return x
	}
	if r, ok := in.find(v); ok {
		return register(r)
	}
	return a.home(v)
}

func (a *allocator) move(to, from Operand) Instr {
	return Instr{Op: Move, Result: to, Args: [4]Operand{from}, PC: a.pc}
}

// load returns the instruction that puts v in a register, while the other variables are as in says.
func (a *allocator) load(r int, v variable, in *registerState) Instr {
	if array, ok := a.array(v); ok {
		return Instr{Op: Locate, Result: register(r), Args: [4]Operand{a.place(in, array.handle), a.place(in, array.first)}, Length: array.length, PC: a.pc}
	}
	return a.move(register(r), a.home(v))
}
