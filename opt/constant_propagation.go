package opt

import "impvm/internal/ssa"

// Sparse conditional constant propagation (SCCP), after Wegman and Zadeck.
//
//	x = 1; while … { if x != 1 { x = 2 } }; print x   =>   while … {}; print 1
//
// It starts from the hope that no block runs and every value is constant, and gives up only what it must.
func foldConstants(f *ssa.Func) {
	p := propagator{state: f.Scratch.Values.Make(f.NumValues()), users: findUsers(f), taken: make([][2]bool, f.NumBlocks())}
	p.reached = f.Scratch.Marks.Make(f.NumBlocks())
	p.reach(f.Entry())
	for len(p.work) > 0 {
		v := p.work[len(p.work)-1]
		p.work = p.work[:len(p.work)-1]
		p.visit(v)
	}
	for _, b := range f.Order {
		if p.reached[b.ID] {
			p.rewrite(b)
		}
	}
}

type propagator struct {
	state   []*ssa.Value // by ID: nil while nothing is known, then a constant, then the value itself
	users   users
	reached []bool
	taken   [][2]bool // by block and successor
	work    []*ssa.Value
}

func (p *propagator) reach(b *ssa.Block) {
	if p.reached[b.ID] {
		p.work = append(p.work, b.Phis...)
		return
	}
	p.reached[b.ID] = true
	p.work = append(p.work, b.Exit)
	for v := range b.All {
		if v != b.Exit {
			p.visit(v)
		}
	}
}

func (p *propagator) get(v *ssa.Value) *ssa.Value {
	if v.IsConstOrUnset() {
		return v
	}
	return p.state[v.ID]
}

func (p *propagator) visit(v *ssa.Value) {
	if p.state[v.ID] == v {
		return
	}
	state := p.compute(v)
	if state == nil || state == p.state[v.ID] {
		return
	}
	if p.state[v.ID] != nil {
		state = v
	}
	p.state[v.ID] = state
	for _, user := range p.users.of(v) {
		if p.reached[user.Block.ID] && (user.Block != v.Block || user.Op == ssa.Phi || p.state[user.ID] != nil) {
			p.work = append(p.work, user)
		}
	}
	if b := v.Block; v == b.Exit {
		for i, succ := range b.Succs {
			if !p.taken[b.ID][i] && !state.Is(int64(i)) {
				p.taken[b.ID][i] = true
				p.reach(succ)
			}
		}
	}
}

func (p *propagator) compute(v *ssa.Value) *ssa.Value {
	if v.Op == ssa.Phi {
		return p.meet(v)
	}
	if !v.Op.Has(ssa.Pure|ssa.Compares) || v.Op == ssa.Select {
		return v
	}
	var args [2]*ssa.Value
	for i, arg := range v.Args {
		if state := p.get(arg); state.IsConstOrUnset() {
			args[i] = state
		}
	}
	if constant := evaluate(v, args[0], args[1]); constant != nil {
		return constant
	}
	return v
}

func (p *propagator) meet(phi *ssa.Value) (met *ssa.Value) {
	for i, pred := range phi.Block.Preds {
		taken := p.taken[pred.ID]
		if !taken[0] && pred.Succs[0] == phi.Block || !taken[1] && pred.Succs[0] != phi.Block {
			continue
		}
		state := p.get(phi.Args[i])
		if !state.IsConstOrUnset() || met != nil && met != state {
			return phi
		}
		met = state
	}
	return met
}

// rewrite replaces the constant values of b. A phi keeps its place, for copy propagation to remove.
func (p *propagator) rewrite(b *ssa.Block) {
	for v := range b.All {
		for i, arg := range v.Args {
			if state := p.get(arg); state != nil && state.IsConstOrUnset() {
				v.Args[i] = state
			}
		}
		if state := p.state[v.ID]; state.IsConstOrUnset() && v.Op == ssa.Branch {
			b.FoldBranch(state.Is(1))
		} else if state.IsConstOrUnset() && v.Op != ssa.Phi {
			v.Replace(state)
		}
	}
}
