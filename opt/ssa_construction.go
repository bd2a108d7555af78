package opt

import (
	"slices"

	"impvm/internal/ssa"
)

// SSA construction (mem2reg), after Cytron et al.: phis go on the iterated dominance frontiers of the stores.
//
//	store x, a … store x, b … v = load x   =>   v = phi a, b
//
// A variable that other code can see is external: a top-level one, or any that belongs to a procedure in
// several pieces. It is loaded at the entry and stored at the exits, and brought up to date around the calls
// that touch it. Where that would cost more than it saves, it stays in memory.
func promoteVariables(f *ssa.Func) {
	p := promoter{f: f, byNumber: map[int32]*variable{}, phis: make([][]*variable, f.NumBlocks())}
	p.survey()
	p.chooseVariables()
	frontiers := dominanceFrontiers(f)
	for _, v := range p.variables {
		p.placePhis(v, frontiers)
	}
	p.rename(f.Entry())
	f.Promoted = true
}

type variable struct {
	number    int32
	external  bool
	stored    bool
	inMemory  bool
	inLoop    bool
	crosses   bool // some block reads what another wrote
	frequency int  // of its loads and stores
	definedIn []*ssa.Block
	current   *ssa.Value
}

type promoter struct {
	f         *ssa.Func
	byNumber  map[int32]*variable
	variables []*variable // in order of appearance
	externals []*variable
	calls     []*ssa.Value
	phis      [][]*variable // by block: those of its last phis
	undo      []definition
}

type definition struct {
	*variable
	value *ssa.Value
}

// frequency guesses how often a block runs.
func frequency(b *ssa.Block) int { return 1 << (3 * min(b.Depth(), 8)) }

func (p *promoter) survey() {
	for value := range p.f.Values {
		if value.Op == ssa.Call {
			p.calls = append(p.calls, value)
		}
		if value.Op != ssa.Load && value.Op != ssa.Store {
			continue
		}
		v := p.variable(value.Aux)
		v.frequency, v.inLoop = v.frequency+frequency(value.Block), v.inLoop || value.Block.Loop != nil
		definedHere := len(v.definedIn) > 0 && v.definedIn[len(v.definedIn)-1] == value.Block
		if value.Op == ssa.Load {
			v.crosses = v.crosses || !definedHere
		} else if !definedHere {
			v.stored, v.definedIn = true, append(v.definedIn, value.Block)
		}
	}
}

func (p *promoter) variable(number int32) *variable {
	if p.byNumber[number] == nil {
		homes := len(p.f.Program.Globals)
		if !p.f.Whole {
			homes = int(p.f.Homes)
		}
		p.byNumber[number] = &variable{number: number, external: int(number) < homes}
		p.variables = append(p.variables, p.byNumber[number])
	}
	return p.byNumber[number]
}

func (p *promoter) chooseVariables() {
	for _, v := range p.variables {
		v.inMemory = v.external && !p.isWorthPromoting(v)
		if v.external && !v.inMemory {
			v.crosses, p.externals = true, append(p.externals, v)
		}
	}
	p.variables = slices.DeleteFunc(p.variables, func(v *variable) bool { return v.inMemory })
}

// isWorthPromoting weighs an external variable's accesses against those that promotion would add.
// It also records the calls that define the variable.
func (p *promoter) isWorthPromoting(v *variable) bool {
	cost := 0
	for _, call := range p.calls {
		if p.needsStore(call, v) {
			cost += frequency(call.Block)
		}
		if overwrites(call, v.number) {
			cost, v.definedIn = cost+frequency(call.Block), append(v.definedIn, call.Block)
		}
	}
	if p.f.Proc == p.f.Program.Main || !p.f.Program.IsGlobal(v.number) {
		return 3*cost < v.frequency && (p.f.Whole || v.inLoop) // instructions address it directly, so an access costs little
	}
	if v.stored {
		cost++
	}
	return cost+1 < v.frequency
}

// needsStore reports whether v's home must be up to date at a call or an exit.
func (p *promoter) needsStore(at *ssa.Value, v *variable) bool {
	if !v.stored || at.Op == ssa.Goto {
		return v.stored
	}
	return p.f.Program.IsGlobal(v.number) && (at.Op != ssa.Call || p.f.Program.Procs[at.Aux].Effects.Sees(v.number))
}

func dominanceFrontiers(f *ssa.Func) [][]*ssa.Block {
	frontiers := make([][]*ssa.Block, f.NumBlocks())
	for _, join := range f.Order {
		for _, b := range join.Preds {
			for ; b != join.Idom; b = b.Idom {
				if frontier := frontiers[b.ID]; len(frontier) > 0 && frontier[len(frontier)-1] == join {
					break
				}
				frontiers[b.ID] = append(frontiers[b.ID], join)
			}
		}
	}
	return frontiers
}

func (p *promoter) placePhis(v *variable, frontiers [][]*ssa.Block) {
	for work := v.definedIn; v.crosses && len(work) > 0; work = work[1:] {
		for _, join := range frontiers[work[0].ID] {
			if placed := p.phis[join.ID]; len(placed) == 0 || placed[len(placed)-1] != v {
				phi := join.Add(ssa.Phi, join.Exit.Site)
				phi.Args = append(phi.Args, make([]*ssa.Value, len(join.Preds))...)
				p.phis[join.ID], work = append(placed, v), append(work, join)
			}
		}
	}
}

// newPhis returns the phis of b that match p.phis.
func (p *promoter) newPhis(b *ssa.Block) []*ssa.Value { return b.Phis[len(b.Phis)-len(p.phis[b.ID]):] }

func (p *promoter) define(v *variable, value *ssa.Value) {
	p.undo = append(p.undo, definition{v, v.current})
	v.current = value
}

// rename rewrites b and the blocks that it dominates.
func (p *promoter) rename(b *ssa.Block) {
	mark, values := len(p.undo), p.f.Scratch.Values.Clone(b.Values)
	b.Values = b.Values[:0]
	if b == p.f.Entry() {
		p.defineAtEntry(b)
	}
	for i, phi := range p.newPhis(b) {
		p.define(p.phis[b.ID][i], phi)
	}
	for _, value := range values {
		p.renameValue(value)
	}
	if len(b.Succs) == 0 {
		p.storeExternals(b.Exit)
	}
	for _, succ := range b.Succs {
		edge := succ.PredIndex(b)
		for i, phi := range p.newPhis(succ) {
			phi.Args[edge] = p.phis[succ.ID][i].current
		}
	}
	for _, child := range b.Dominated {
		p.rename(child)
	}
	for ; len(p.undo) > mark; p.undo = p.undo[:len(p.undo)-1] {
		old := p.undo[len(p.undo)-1]
		old.current = old.value
	}
}

func (p *promoter) defineAtEntry(entry *ssa.Block) {
	for _, v := range p.variables {
		v.current = p.f.Short(0)
		if local := v.number - int32(len(p.f.Program.Globals)); v.external {
			p.reload(v, entry, entry.Exit.Site)
		} else if int(local) < p.f.Proc.Params {
			v.current = entry.Add(ssa.Param, entry.Exit.Site)
			v.current.Aux = local
		}
	}
}

func (p *promoter) renameValue(value *ssa.Value) {
	switch {
	case value.Op == ssa.Load && !p.byNumber[value.Aux].inMemory:
		value.Replace(p.byNumber[value.Aux].current)
	case value.Op == ssa.Store && !p.byNumber[value.Aux].inMemory:
		value.Op = ssa.Copy
		p.define(p.byNumber[value.Aux], value)
	case value.Op == ssa.Call:
		p.storeExternals(value)
	}
	value.Block.Adopt(value)
	if value.Op == ssa.Call {
		for _, v := range p.externals {
			if overwrites(value, v.number) {
				p.reload(v, value.Block, value.Site)
			}
		}
	}
}

// storeExternals brings homes up to date. A variable whose current value is a Load has not changed since.
func (p *promoter) storeExternals(at *ssa.Value) {
	for _, v := range p.externals {
		if v.current.Op != ssa.Load && p.needsStore(at, v) {
			at.Block.Add(ssa.Store, at.Site, v.current).Aux = v.number
		}
	}
}

func (p *promoter) reload(v *variable, b *ssa.Block, site ssa.Site) {
	p.define(v, b.Add(ssa.Load, site))
	v.current.Aux = v.number
}
