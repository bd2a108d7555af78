package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// A join is a block with several predecessors, and the state of memory at its start.
type join struct {
	*ssa.Block
	start epochs
}

// Partial redundancy elimination (PRE), in the case that inserts nothing: a value at a join becomes a phi, if every
// predecessor has just computed it.
//
//	while a[j] > x { y = a[j]; … }   =>   while (t = a[j]) > x { y = t; … }
//
// Rotation makes that common, since it puts the test before the body on both ways in.
func (n *numberer) replaceWithPhis(j join) {
	j.Values = slices.DeleteFunc(j.Values, func(v *ssa.Value) bool {
		if !v.Op.Has(ssa.Grows) && !divides(v) && (v.Op != ssa.Element || !n.readsStart(v, j)) {
			return false
		}
		var found []*ssa.Value
		for i := range j.Preds {
			found = append(found, n.findOnEdge(v, j.Block, i))
			if found[i] == nil || found[i] == v {
				return false
			}
		}
		v.Reset(ssa.Phi, found...)
		j.Phis = append(j.Phis, v)
		return true
	})
}

// readsStart reports whether no array is written between the start of j and v.
func (n *numberer) readsStart(v *ssa.Value, j join) bool {
	return n.find(operation(ssa.Element, j.start.elements, v.Args...), j.Block) == v
}

// findOnEdge returns a value that equals what v will be when b is entered from its predecessor i, or nil.
func (n *numberer) findOnEdge(v *ssa.Value, b *ssa.Block, i int) *ssa.Value {
	args := slices.Clone(v.Args)
	for k, arg := range args {
		if arg.Block == b && arg.Op != ssa.Phi {
			return nil
		} else if arg.Block == b {
			args[k] = arg.Args[i].Source()
		}
	}
	epoch := int32(0)
	if v.Op == ssa.Element {
		epoch = n.atEnd[b.Preds[i].ID].elements
	}
	return n.find(operation(v.Op, epoch, args...), b.Preds[i])
}
