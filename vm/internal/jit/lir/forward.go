package lir

import "slices"

// Store-to-load forwarding around a loop (predictive commoning). The first round is peeled, and the others take
// from a register what the round before has stored, so the recurrence need not wait for memory.
//
//	do { x = a[i-1]; …; a[i] = y; i += 1 } while c   =>   …; t = y; while c { x = t; …; a[i] = y; t = y; i += 1 }

// largestPeeled is the size of the largest loop, in instructions, whose time a load's latency may decide.
const largestPeeled = 48

// peelForForwarding returns the steady rounds of a loop of one block, or nil if it has nothing to forward.
func (c *compiler) peelForForwarding(body []*Block) *Block {
	first := body[0]
	if len(body) > 1 || !first.testsCondition() || !slices.Contains(first.preds, first) || len(first.Instrs) > largestPeeled {
		return nil
	}
	load, store, ok := c.findRecurrence(first.Instrs)
	if !ok {
		return nil
	}
	in := &first.Instrs[store]
	keep := Instr{Op: Move, Result: forwarded.operand(), Args: [4]Operand{in.Args[2]}, PC: in.PC}
	first.Instrs = slices.Insert(first.Instrs, store+1, keep)

	steady := secondRound(body)[0]
	for _, edge := range steady.Succs {
		if edge.To == first {
			edge.To = steady
		}
	}
	in = &steady.Instrs[load]
	*in = Instr{Op: Move, Result: in.Result, Args: [4]Operand{forwarded.operand()}, PC: in.PC}
	return steady
}

// findRecurrence returns the position of a loop's only store, and of a load that reads that element in the next round.
func (c *compiler) findRecurrence(round []Instr) (load, store int, ok bool) {
	store = slices.IndexFunc(round, changesElements)
	if store < 0 || round[store].Op != SetElement || slices.ContainsFunc(round[store+1:], changesElements) {
		return 0, 0, false
	}
	values := affineValues{numbers: map[affineTerm]int{}, of: map[Operand]affine{}}
	var stored [2]affine
	for i := range round {
		if i == store {
			stored = c.elementOf(&round[i], &values)
		}
		values.run(&round[i])
	}
	for i := range round[:store] {
		if round[i].Op == Element && c.elementOf(&round[i], &values) == stored {
			return i, store, true
		}
		values.run(&round[i])
	}
	return 0, 0, false
}

func changesElements(in Instr) bool {
	return in.Op == SetElement || in.Op == NewArray || in.Op == Release
}

// elementOf returns the handle and the index that an access names.
func (c *compiler) elementOf(in *Instr, values *affineValues) [2]affine {
	array, _ := c.array(variable(in.Args[0].N))
	index := values.sum(Add, values.read(in.Args[1]), values.read(array.first))
	index.offset += int64(in.Offset)
	return [2]affine{values.read(array.handle), index}
}

// An affine value is a numbered one, or none for 0, plus a constant. Equal ones are equal words.
type affine struct {
	number int
	offset int64
}

type affineTerm struct {
	op   Op
	x, y affine
}

// affineValues is value numbering that sees through the addition of constants.
type affineValues struct {
	numbers map[affineTerm]int
	of      map[Operand]affine
	count   int
}

func (v *affineValues) fresh() int {
	v.count++
	return v.count
}

func (v *affineValues) number(op Op, x, y affine) int {
	t := affineTerm{op, x, y}
	if v.numbers[t] == 0 {
		v.numbers[t] = v.fresh()
	}
	return v.numbers[t]
}

func (v *affineValues) read(x Operand) affine {
	if x.Kind != unplaced {
		return affine{offset: x.N}
	}
	if _, ok := v.of[x]; !ok {
		v.of[x] = affine{number: v.fresh()}
	}
	return v.of[x]
}

// sum does Add or Sub.
func (v *affineValues) sum(op Op, x, y affine) affine {
	z := affine{x.number, x.offset + y.offset}
	if op == Sub {
		z.offset = x.offset - y.offset
	} else if x.number < y.number {
		x, y, z.number = y, x, y.number
	}
	if y.number != 0 {
		z.number = v.number(op, affine{number: x.number}, affine{number: y.number})
	}
	return z
}

func (v *affineValues) run(in *Instr) {
	x, y := v.read(in.Args[0]), v.read(in.Args[1])
	z := affine{number: v.fresh()}
	switch in.Op {
	case Move:
		z = x
	case Mul:
		z.number = v.number(Mul, x, y)
	case Add, Sub:
		z = v.sum(in.Op, x, y)
	}
	v.of[in.Result] = z
}
