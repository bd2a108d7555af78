package opt

import "impvm/internal/ssa"

// A cloner copies code into a function.
type cloner struct {
	f      *ssa.Func
	values map[*ssa.Value]*ssa.Value
}

func newCloner(f *ssa.Func) *cloner { return &cloner{f, map[*ssa.Value]*ssa.Value{}} }

// block returns a copy of b without edges, whose arguments are still the original ones; see relink.
func (c *cloner) block(b *ssa.Block) *ssa.Block {
	clone := c.f.AddBlock()
	for v := range b.All {
		var copied *ssa.Value
		if v == b.Exit {
			copied = clone.NewValue(v.Op, v.Site, v.Args...)
			clone.Exit = copied
		} else {
			copied = clone.Add(v.Op, v.Site, v.Args...)
		}
		copied.Rel, copied.Aux = v.Rel, v.Aux
		c.values[v] = copied
	}
	return clone
}

// relink points the arguments in clone at the copies of those that were copied.
func (c *cloner) relink(clone *ssa.Block) {
	for v := range clone.All {
		for i, arg := range v.Args {
			if copied := c.values[arg]; copied != nil {
				v.Args[i] = copied
			}
		}
	}
}

// cloneClosed returns a copy of a closed block, without edges.
func cloneClosed(b *ssa.Block) *ssa.Block {
	c := newCloner(b.Func)
	clone := c.block(b)
	c.relink(clone)
	clone.Loop = b.Loop
	return clone
}

// openBlocks returns the blocks that are not closed. A closed block has no phis and keeps its values to itself,
// so a copy of it can take over some of its edges.
func openBlocks(f *ssa.Func) map[*ssa.Block]bool {
	open := map[*ssa.Block]bool{}
	for v := range f.Values {
		for _, arg := range v.Args {
			if !arg.IsConstOrUnset() && (arg.Block != v.Block || v.Op == ssa.Phi) {
				open[arg.Block] = true
			}
		}
		if v.Op == ssa.Phi {
			open[v.Block] = true
		}
	}
	return open
}
