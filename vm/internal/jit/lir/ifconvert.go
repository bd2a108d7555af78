package lir

import (
	"maps"
	"slices"
)

// If-conversion: a short branch becomes code that computes both arms and then chooses.
//
//	if a < b { x = x + 1 } else { y = a }   =>   t = x + 1; compare a, b; x = t if < else x; y = y if < else a

// The most that a converted branch may compute in its arms, and choose afterwards. A mispredicted branch
// costs as much as some fifty instructions, but many are predicted, and then all of this is waste.
const (
	mostArmWork = 6
	mostChoices = 3
)

// ifConvert converts inner branches first.
func (c *compiler) ifConvert() {
	gone := map[*Block]bool{}
	for _, b := range slices.Backward(c.blocks) {
		d, ok := findDiamond(b)
		if !ok || b.isWellPredicted() || !c.maySpeculate(Speculation{b.branch, armsHarmless}) || !c.convertDiamond(d) {
			continue
		}
		for _, arm := range d.arms {
			gone[arm] = true
		}
		d.join.preds = append(slices.DeleteFunc(d.join.preds, func(pred *Block) bool { return pred == b || gone[pred] }), b)
		if d.join.followsOnly(b) {
			gone[d.join] = true
			b.absorb(d.join)
		}
	}
	c.blocks = slices.DeleteFunc(c.blocks, func(b *Block) bool { return gone[b] })
	c.link()
}

func (b *Block) followsOnly(pred *Block) bool {
	return len(b.preds) == 1 && !b.source.isOSREntry && b.Index > pred.Index
}

func (b *Block) absorb(next *Block) {
	b.Instrs, b.Succs, b.Rel, b.branch = append(b.Instrs, next.Instrs...), next.Succs, next.Rel, next.branch
	for _, edge := range b.Succs {
		edge.To.preds[slices.Index(edge.To.preds, next)] = b
	}
}

// A diamond is a branch whose two ways meet again at once. One of its arms may be nil.
type diamond struct {
	top, join *Block
	arms      [2]*Block
}

func findDiamond(top *Block) (d diamond, ok bool) {
	if len(top.Succs) != 2 || top.Table() != nil {
		return d, false
	}
	var ends [2]*Block
	for i, edge := range top.Succs {
		ends[i] = edge.To
		if edge.To.followsOnly(top) && len(edge.To.Succs) == 1 {
			d.arms[i], ends[i] = edge.To, edge.To.Succs[0].To
		}
	}
	d.top, d.join = top, ends[0]
	return d, ends[0] == ends[1]
}

// convertDiamond rewrites the top of d, unless that is too much work. The arms put their results in spare
// variables, so if a check fails there the VM can still take over at the branch.
func (c *compiler) convertDiamond(d diamond) bool {
	work, outcomes := []Instr(nil), [2]map[variable]Operand{{}, {}}
	for i, arm := range d.arms {
		if len(arm.instrs()) > mostArmWork+mostChoices {
			return false
		}
		for _, in := range arm.instrs() {
			if !in.isCheap() || len(work) == mostArmWork {
				return false
			}
			work = d.hoist(work, in, outcomes[i])
		}
	}
	choices := c.choices(d, outcomes)
	if len(choices) > mostChoices {
		return false
	}
	test := len(d.top.Instrs) - 1
	converted := slices.Concat(work, d.top.Instrs[test:], choices)
	if c.world.Checks != Unchecked {
		c.verifyConversion(d, d.top.Instrs[test], converted)
	}
	d.top.Instrs = append(d.top.Instrs[:test], converted...)
	d.top.Succs = []*Edge{{To: d.join}}
	return true
}

func (b *Block) instrs() []Instr {
	if b == nil {
		return nil
	}
	return b.Instrs
}

// isCheap reports whether in is quick, and harmless whatever its operands are.
func (in *Instr) isCheap() bool {
	switch in.Op {
	case Move, Add, Sub, Mul, And, Or, Shift, Compare, Test, Flag, Choose, Guard:
		return in.assertion == nil
	}
	return false
}

// hoist adds an instruction of an arm to work, and records in outcome what holds the arm's variables now.
func (d diamond) hoist(work []Instr, in Instr, outcome map[variable]Operand) []Instr {
	for i, arg := range in.Args {
		in.Args[i] = renamed(outcome, arg)
	}
	if in.at != nil {
		in.at, in.wide, in.speculation = d.top.branch, d.top.test().wide, Speculation{d.top.branch, armsHarmless}
	}
	v, defines := in.Result.variable()
	if defines && in.Op == Move && !d.changes(in.Args[0]) {
		outcome[v] = in.Args[0]
		return work
	}
	if defines {
		in.Result = (firstSlot - 1 - variable(len(work))).operand()
		outcome[v] = in.Result
	}
	return append(work, in)
}

func renamed(outcome map[variable]Operand, x Operand) Operand {
	if v, ok := x.variable(); ok && outcome[v].Kind != None {
		return outcome[v]
	}
	return x
}

func (d diamond) changes(x Operand) bool {
	writes := func(in Instr) bool { return in.Result == x }
	return slices.ContainsFunc(d.arms[0].instrs(), writes) || slices.ContainsFunc(d.arms[1].instrs(), writes)
}

// choices returns a Choose for each variable that an arm changes and that matters afterwards.
func (c *compiler) choices(d diamond, outcomes [2]map[variable]Operand) (choices []Instr) {
	changed := maps.Clone(outcomes[0])
	maps.Copy(changed, outcomes[1])
	for _, v := range slices.Sorted(maps.Keys(changed)) {
		if z := v.operand(); c.isLiveAt(&d.join.source.point, v) {
			args := [4]Operand{renamed(outcomes[0], z), renamed(outcomes[1], z)}
			choices = append(choices, Instr{Op: Choose, Rel: d.top.Rel, Result: z, Args: args, PC: d.top.branch.pc})
		}
	}
	return choices
}
