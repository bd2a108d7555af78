package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// If-conversion: a branch that only chooses one value becomes code that computes both and selects.
//
//	if a < b { m = a } else { m = b }   =>   m = select a < b, a, b
//	if a < b { n = n + 1 }              =>   n = n + (a < b)
//
// A dispatch costs a few cycles and a mispredicted branch some twenty, but most branches are predicted. So it
// converts where that adds no instruction, and beyond that only tests of low bits, which tend to be random.
func convertToSelects(f *ssa.Func) {
	for _, b := range slices.Backward(f.Order) {
		if d, ok := findDiamond(b); ok && d.isWorthConverting() {
			d.convert()
		}
	}
}

// A diamond is a branch whose two ways meet again at once, with different values for one phi.
type diamond struct {
	top, join *ssa.Block
	last      [2]*ssa.Block // on each way, the block before join: an arm, or top
	work      []*ssa.Value  // in the arms
	phi       *ssa.Value
	choices   [2]*ssa.Value
}

func findDiamond(top *ssa.Block) (d diamond, ok bool) {
	if top.Exit.Op != ssa.Branch {
		return d, false
	}
	d.top = top
	var ends [2]*ssa.Block
	for i, succ := range top.Succs {
		d.last[i], ends[i] = top, succ
		if len(succ.Preds) == 1 && len(succ.Phis) == 0 && succ.Exit.Op == ssa.Jump {
			d.last[i], ends[i], d.work = succ, succ.Succs[0], append(d.work, succ.Values...)
		}
	}
	d.join = ends[0]
	if ends[1] != d.join {
		return d, false
	}
	i, j := d.join.PredIndex(d.last[0]), d.join.PredIndex(d.last[1])
	for _, phi := range d.join.Phis {
		if phi.Args[i] != phi.Args[j] {
			if d.phi != nil {
				return d, false
			}
			d.phi, d.choices = phi, [2]*ssa.Value{phi.Args[i], phi.Args[j]}
		}
	}
	return d, d.phi != nil
}

func (d *diamond) isWorthConverting() bool {
	if slices.ContainsFunc(d.work, mustStayInArm) {
		return false
	}
	tested := d.top.Exit.Args[0]
	isParity := tested.Op == ssa.Mask && tested.Args[1].Is(1) || tested.Op == ssa.Rem && tested.Args[1].Is(2)
	return len(d.work) == 0 || d.countingSide() >= 0 || isParity && len(d.work) <= 3
}

func mustStayInArm(v *ssa.Value) bool {
	return !v.Op.Has(ssa.Pure) || v.MayFail() || isCostly(v)
}

// countingSide returns the way that does nothing but add 1 to what the other gives, or -1.
func (d *diamond) countingSide() int {
	for i, v := range d.choices {
		if len(d.work) == 1 && v == d.work[0] && v.Op == ssa.Add && v.Args[0] == d.choices[1-i] && v.Args[1].Is(1) {
			return i
		}
	}
	return -1
}

func (d *diamond) convert() {
	top, test := d.top, d.top.Exit
	var result *ssa.Value
	if side := d.countingSide(); side >= 0 {
		outcome := top.Add(ssa.Compare, test.Site, test.Args...)
		outcome.Rel = test.Rel
		if side == 1 {
			outcome.Rel = test.Rel.Negated()
		}
		result = top.Add(ssa.Add, d.work[0].Site, d.choices[1-side], outcome)
	} else {
		for _, v := range d.work {
			top.Adopt(v)
		}
		result = top.Add(ssa.Select, test.Site, test.Args[0], test.Args[1], d.choices[0], d.choices[1])
		result.Rel = test.Rel
	}
	d.phi.Args[d.join.PredIndex(d.last[0])] = result
	for _, arm := range d.last {
		if arm != top {
			arm.Values = nil
		}
	}
	top.FoldBranch(true)
}
