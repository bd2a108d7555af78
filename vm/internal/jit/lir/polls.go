package lir

import (
	"math"
	"slices"
)

// Safepoint polls: every cycle, every chain of calls and every way to another region burns fuel, and exits when there is none.
//
//	do { A } while c; f()   =>   do { A } while c and poll; poll; check frame; f()

const (
	// CallFuel is the least that a procedure burns before it first calls, so fuel also bounds how deep calls nest.
	CallFuel = 4
	// callsPerPoll is the most calls that one poll pays for.
	callsPerPoll = 4
	// callsPerProcedure is the same for the poll of a prologue, though few of those calls are on one path.
	callsPerProcedure = 32
)

// addPolls charges a round of a loop the instructions on the shortest way around it, so that a step means about
// what it does in the VM.
func (c *compiler) addPolls() {
	reach := c.shortestWays()
	for i, b := range c.blocks {
		round := math.MaxInt
		for _, pred := range b.preds {
			if pred.Index >= i {
				round = min(round, reach[pred.Index]+pred.weight()-reach[i])
			}
		}
		if round != math.MaxInt {
			b.Instrs = slices.Insert(b.Instrs, 0, poll(&b.source.point, b.wide, max(round, 1)))
			b.HeadsCycle, b.LoopSize = true, c.innermostSize(b)
		}
		if last := len(b.Instrs) - 1; last >= 0 && b.Instrs[last].Op == Depart {
			b.Instrs = slices.Insert(b.Instrs, last, poll(&b.source.point, b.wide, max(reach[i], 1)))
		}
	}
	if !c.paysOnEntry() {
		c.payForCalls()
	}
}

// paysOnEntry reports whether the prologue pays for all calls. That suits a small recursive procedure, whose
// callers test for its base cases.
func (r *Region) paysOnEntry() bool {
	calls, recurs := 0, false
	for _, b := range r.blocks {
		if call := b.call(); call != nil {
			calls, recurs = calls+1, recurs || call.Entry == r.start
		}
	}
	return recurs && calls <= callsPerProcedure && r.isWhole() && r.isCallable()
}

// payForCalls puts a poll before each call that no earlier one has paid for.
func (c *compiler) payForCalls() {
	paid := make([]int, len(c.blocks)) // the calls that are paid for at the end of each block
	for i, b := range c.blocks {
		if len(b.preds) > 0 && b.source != c.osrEntries[0] && !b.source.isInbound && !b.HeadsCycle {
			paid[i] = callsPerPoll
			for _, pred := range b.preds {
				paid[i] = min(paid[i], paid[pred.Index])
			}
		}
		if last := len(b.Instrs) - 1; last >= 0 && b.Instrs[last].Op == Call {
			if paid[i] == 0 {
				b.Instrs, paid[i] = slices.Insert(b.Instrs, last, callChecks(b.Instrs[last].before)...), callsPerPoll
			}
			paid[i]--
		}
	}
}

func callChecks(at *point) []Instr {
	return []Instr{poll(at, nil, CallFuel), {Op: CheckFrame, PC: at.pc, at: at}}
}

// innermostSize returns the number of instructions in the innermost loop that head starts, or 0.
func (c *compiler) innermostSize(head *Block) (size int) {
	for _, b := range c.blocks[head.Index:][:loopLength(c.blocks[head.Index:])] {
		size += len(b.Instrs)
	}
	if !head.source.headsInnermost() {
		return 0
	}
	return size
}

func poll(at *point, wide set, fuel int) Instr {
	return Instr{Op: Poll, Args: [4]Operand{constant(int64(fuel))}, PC: at.pc, at: at, wide: wide}
}

// shortestWays returns the fewest instructions that run before each block, since the region was entered.
func (c *compiler) shortestWays() []int {
	reach := make([]int, len(c.blocks))
	for i, b := range c.blocks {
		if b.source.isInbound {
			continue
		}
		for _, pred := range b.preds {
			if way := reach[pred.Index] + pred.weight(); pred.Index < i && (reach[i] == 0 || way < reach[i]) {
				reach[i] = way
			}
		}
	}
	return reach
}

// weight returns the number of bytecode instructions that b's code comes from.
func (b *Block) weight() (n int) {
	for i := range b.Instrs {
		if i == 0 || b.Instrs[i].PC != b.Instrs[i-1].PC {
			n++
		}
	}
	return n
}
