package opt

import (
	"slices"

	"impvm/internal/source"
	"impvm/internal/ssa"
)

// The limits of inlining. Weights are in nodes of the syntax tree.
const (
	inlineWeight       = 50  // anywhere
	inlineWeightInLoop = 250 // for a procedure that is not already running
	inlineDepth        = 4
	inlineGrowth       = 2500 // values that one function may gain
)

// Inlining of small procedures.
//
//	proc sq(x) { return x * x }  …  y = sq(a)   =>   x = a; y = x * x
//
// A small recursive one is also inlined into itself once, which halves its calls.
func inlineCalls(f *ssa.Func) {
	limit := f.NumValues() + inlineGrowth
	unrollRecursion(f)
	f.Analyze()
	inLoop := map[*ssa.Block]bool{}
	for i := 0; i < len(f.Blocks) && f.NumValues() < limit; i++ {
		b := f.Blocks[i]
		hot := b.Loop != nil || inLoop[b]
		at := slices.IndexFunc(b.Values, func(v *ssa.Value) bool { return v.Op == ssa.Call && isWorthInlining(v, hot) })
		if at < 0 {
			continue
		}
		known := len(f.Blocks)
		inlineBlocks(b.Values[at], f.Program.Body(f.Program.Procs[b.Values[at].Aux]).Blocks)
		for _, added := range f.Blocks[known:] {
			inLoop[added] = hot
		}
	}
	inlineBaseCases(f, limit)
}

func isWorthInlining(call *ssa.Value, inLoop bool) bool {
	f := call.Block.Func
	callee, depth := f.Program.Procs[call.Aux], 0
	for site := call.Site; site < 0; site = f.Inlined[^site].Call {
		if f.Inlined[^site].Proc != f.Proc.Index {
			depth++
		}
		if depth == inlineDepth || f.Inlined[^site].Proc == callee.Index {
			return false
		}
	}
	small := callee.Weight <= inlineWeight || callee.Weight <= inlineWeightInLoop && inLoop && callee != f.Proc
	return small && f.Program.Body(callee) != nil
}

// inlineBlocks cuts a block at a call, and puts blocks of the callee in between. An edge to any other makes the call.
func inlineBlocks(call *ssa.Value, blocks []*ssa.Block) {
	b := call.Block
	f, at := b.Func, slices.Index(b.Values, call)
	rest := f.AddBlock()
	for _, v := range b.Values[at:] {
		rest.Adopt(v)
	}
	b.Values = b.Values[:at]
	b.MoveExitTo(rest)

	in := inliner{cloner: newCloner(f), call: call, body: f.Program.Body(f.Program.Procs[call.Aux]), rest: rest}
	in.result, in.firstLocal = f.NewVariable(), f.NumVariables
	for range in.body.Proc.Locals {
		f.NewVariable()
	}
	for i, arg := range call.Args {
		b.Add(ssa.Store, call.Site, arg).Aux = in.firstLocal + int32(i)
	}
	b.JumpTo(in.copyBlocks(blocks), call.Site)
	call.Reset(ssa.Load)
	call.Aux = in.result
}

type inliner struct {
	*cloner
	call               *ssa.Value
	body               *ssa.Func
	rest               *ssa.Block // where returns lead
	result, firstLocal int32
}

// copyBlocks returns the entry of the copy.
func (in *inliner) copyBlocks(blocks []*ssa.Block) *ssa.Block {
	clones := make([]*ssa.Block, in.body.NumBlocks())
	for _, b := range blocks {
		clones[b.ID] = in.block(b)
	}
	for _, b := range blocks {
		clone := clones[b.ID]
		for _, pred := range b.Preds {
			if clones[pred.ID] != nil {
				clone.Preds = append(clone.Preds, clones[pred.ID])
				continue
			}
			for _, phi := range clone.Phis {
				phi.Args = slices.Delete(phi.Args, len(clone.Preds), len(clone.Preds)+1)
			}
		}
		for _, succ := range b.Succs {
			clone.Succs = append(clone.Succs, clones[succ.ID])
			if clones[succ.ID] == nil {
				clone.Succs[len(clone.Succs)-1] = in.callFrom(clone)
			}
		}
		for v := range clone.All {
			in.translate(v)
		}
		in.relink(clone)
		if exit := clone.Exit; exit.Op == ssa.Return {
			clone.Add(ssa.Store, exit.Site, exit.Args[0]).Aux = in.result
			clone.JumpTo(in.rest, exit.Site)
		}
	}
	return clones[in.body.Entry().ID]
}

// callFrom returns a new successor of pred that makes the call after all.
func (in *inliner) callFrom(pred *ssa.Block) *ssa.Block {
	b, site := in.f.AddBlock(), in.call.Site
	call := b.Add(ssa.Call, site, in.call.Args...)
	call.Aux, b.Preds = in.call.Aux, append(b.Preds, pred)
	b.Add(ssa.Store, site, call).Aux = in.result
	b.JumpTo(in.rest, site)
	return b
}

// translate gives a copied value the caller's constants, variables and site.
func (in *inliner) translate(v *ssa.Value) {
	program := in.f.Program
	v.Site = in.f.Inline(source.Pos(v.Site), in.body.Proc, in.call.Site)
	if v.Op.Has(ssa.Named) {
		v.Aux = in.f.Intern(in.body.Strings[v.Aux])
	}
	if (v.Op == ssa.Load || v.Op == ssa.Store) && !program.IsGlobal(v.Aux) {
		v.Aux += in.firstLocal - int32(len(program.Globals))
	}
	for i, arg := range v.Args {
		switch arg.Op {
		case ssa.Const:
			v.Args[i] = in.f.Const(in.body.Int(arg))
		case ssa.Unset:
			v.Args[i] = in.f.Unset()
		}
	}
}
