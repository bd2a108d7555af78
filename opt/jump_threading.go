package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// threadReach is the number of values that may lie between setting a flag and testing it.
const threadReach = 60

// Jump threading: the path from the store of a constant to a nearby branch on that variable gets a copy of the code
// in between, without the branch.
//
//	while go { if p { go = 0 }; c }   =>   while go { if p { go = 0; c; break }; c }
//
// A flag that ends a loop is then constant within it.
func threadJumps(f *ssa.Func) {
	t := threader{open: openBlocks(f)}
	tested := testedVariables(f)
	limit := 2*f.NumValues() + 10*threadReach
	for _, b := range f.Order {
		t.origin = b
		for _, store := range lastConstantStores(b, tested) {
			for i := 0; i < len(b.Succs) && f.NumValues() < limit; i++ {
				t.store, t.reach, t.copies = store, threadReach, map[*ssa.Block]*ssa.Block{}
				if old := b.Succs[i]; t.copyOf(old, nil) != nil {
					b.Redirect(old, t.copies[old], b)
				}
			}
		}
	}
}

// testedVariables returns the variables that may decide a branch.
func testedVariables(f *ssa.Func) map[int32]bool {
	tested := map[int32]bool{}
	var visit func(*ssa.Value)
	visit = func(v *ssa.Value) {
		switch v.Op {
		case ssa.Load:
			tested[v.Aux] = true
		case ssa.Branch, ssa.Compare, ssa.And, ssa.Or, ssa.OrZero, ssa.Require:
			for _, arg := range v.Args {
				visit(arg)
			}
		}
	}
	for _, b := range f.Blocks {
		visit(b.Exit)
	}
	return tested
}

func lastConstantStores(b *ssa.Block, tested map[int32]bool) (stores []*ssa.Value) {
	for _, v := range b.Values {
		stores = slices.DeleteFunc(stores, func(store *ssa.Value) bool { return overwrites(v, store.Aux) })
		if v.Op == ssa.Store && v.Args[0].Op == ssa.Const && tested[v.Aux] {
			stores = append(stores, v)
		}
	}
	return stores
}

type threader struct {
	open   map[*ssa.Block]bool
	origin *ssa.Block
	store  *ssa.Value // of the constant, in origin
	reach  int
	copies map[*ssa.Block]*ssa.Block // nil for a block that is not worth a copy, or is being looked at
}

// copyOf returns a copy of b for the paths from the store, or nil if that would save no branch.
// reentered is the loop whose back edge the path has taken; only leaving that loop is then worth a copy.
func (t *threader) copyOf(b *ssa.Block, reentered *ssa.Loop) *ssa.Block {
	if clone, seen := t.copies[b]; seen {
		return clone
	}
	t.copies[b] = nil
	if !t.mayPass(b) || b.IsHeader() && (reentered != nil || !b.Loop.Contains(t.origin)) {
		return nil
	}
	if b.IsHeader() {
		reentered = b.Loop
	}
	succs, pays := b.Succs, false
	if holds := t.evaluate(b.Exit, b); holds != nil {
		succs = succs[1-holds.Word:][:1]
		pays = reentered == nil || !reentered.Contains(succs[0])
		if pays {
			reentered = nil
		}
	}
	var onward [2]*ssa.Block
	for i, succ := range succs {
		onward[i] = t.copyOf(succ, reentered)
	}
	if pays || onward[0] != nil || onward[1] != nil {
		t.copies[b] = copyWithEdges(b, succs, onward)
	}
	return t.copies[b]
}

func (t *threader) mayPass(b *ssa.Block) bool {
	t.reach -= len(b.Values) + 1
	return t.reach >= 0 && !t.open[b] && !slices.ContainsFunc(b.Values, func(v *ssa.Value) bool { return overwrites(v, t.store.Aux) })
}

// copyWithEdges returns a copy of b that leads to succs, or to their copies where onward has them.
func copyWithEdges(b *ssa.Block, succs []*ssa.Block, onward [2]*ssa.Block) *ssa.Block {
	clone := cloneClosed(b)
	if len(succs) == 1 {
		clone.Exit.Reset(ssa.Jump)
	}
	for i, succ := range succs {
		if onward[i] != nil {
			succ = onward[i]
		}
		clone.LinkLike(succ, b)
	}
	return clone
}

// evaluate returns the constant that v has in b on the paths from the store, or nil.
func (t *threader) evaluate(v *ssa.Value, b *ssa.Block) *ssa.Value {
	switch {
	case v.Op == ssa.Const:
		return v
	case v.Block != b:
	case v.Op == ssa.Load && v.Aux == t.store.Aux:
		return t.store.Args[0]
	case v.Op == ssa.OrZero || v.Op == ssa.Require:
		return t.evaluate(v.Args[0], b)
	case v.Op == ssa.Branch || v.Op == ssa.Compare || v.Op == ssa.And || v.Op == ssa.Or:
		return evaluate(v, t.evaluate(v.Args[0], b), t.evaluate(v.Args[1], b))
	}
	return nil
}
