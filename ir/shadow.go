package ir

import (
	"cmp"
	"maps"
	"slices"

	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// Register promotion for code that SSA construction does not see whole: plain code, and a procedure in pieces.
// A top-level variable that the procedure uses often gets a shadow in its frame, which instructions address directly.
//
//	proc f() { while g < n { g := g + 1 }; h() }   =>   s := g; while s < n { s := s + 1 }; g := s; h(); s := g; g := s
//
// The copies around a call are made only if the callee may use the variable.

// mostShadows bounds the size of a frame, and the copies around each call.
const mostShadows = 48

// shadowsOf returns the top-level variables that have shadows in proc, in order.
func (plan *Plan) shadowsOf(proc *ssa.Proc) []int32 {
	if proc.Index < 0 || proc.Effects.Reads == (ssa.GlobalSet{}) && proc.Effects.Writes == (ssa.GlobalSet{}) {
		return nil
	}
	shadows, known := plan.shadows.Load(proc)
	if !known {
		u := usage{program: plan.Program, accesses: map[int32]float64{}, calls: map[*ssa.Proc]float64{}}
		u.estimate(plan.source.Procs[proc.Index].Body, 1)
		shadows, _ = plan.shadows.LoadOrStore(proc, u.worthShadows(proc))
	}
	return shadows.([]int32)
}

// A usage is how often a procedure is guessed to use each top-level variable, and to call each other procedure.
type usage struct {
	program  *ssa.Program
	accesses map[int32]float64
	calls    map[*ssa.Proc]float64
	callees  []*ssa.Proc // in order of appearance, so that sums round the same way each time
}

// estimate adds the uses in root. It takes a loop to run eight rounds, and the arms of a chain to be equally likely.
func (u *usage) estimate(root tree.Node, frequency float64) {
	tree.Walk(root, func(node tree.Node) bool {
		switch n := node.(type) {
		case *tree.While, *tree.DoWhile, *tree.For:
			if node != root {
				u.estimate(node, frequency)
				return false
			}
			frequency = min(8*frequency, 1e9)
		case *tree.If:
			u.estimateChain(n, frequency)
			return false
		case *tree.Use:
			u.access(n.Var, frequency)
		case *tree.Assign:
			u.access(n.Var, frequency)
		case *tree.Call:
			callee := u.program.Procs[n.Proc.Index]
			if _, known := u.calls[callee]; !known {
				u.callees = append(u.callees, callee)
			}
			u.calls[callee] += frequency
		}
		return true
	})
}

func (u *usage) estimateChain(c *tree.If, frequency float64) {
	arms, last := armsOf(c)
	each := frequency / float64(len(arms)+1)
	for i, arm := range arms {
		if i == 0 {
			u.estimate(arm.Cond, frequency)
		} else {
			u.estimate(arm.Cond, each)
		}
		u.estimate(arm.Then, each)
	}
	u.estimate(last, each)
}

func (u *usage) access(v *tree.Var, frequency float64) {
	if v.Global && v.Type != tree.Array {
		u.accesses[v.Index] += frequency
	}
}

// worthShadows returns the most used variables, less those for which the copies would cost about as much.
func (u *usage) worthShadows(proc *ssa.Proc) []int32 {
	globals := slices.SortedFunc(maps.Keys(u.accesses), func(x, y int32) int {
		return cmp.Or(cmp.Compare(u.accesses[y], u.accesses[x]), cmp.Compare(x, y))
	})
	globals = slices.DeleteFunc(globals[:min(len(globals), mostShadows)], func(global int32) bool {
		copies, isWritten := 1.0, proc.Effects.Writes.Has(global)
		if isWritten {
			copies++
		}
		for _, callee := range u.callees {
			if isWritten && callee.Effects.Sees(global) {
				copies += u.calls[callee]
			}
			if callee.Effects.Writes.Has(global) {
				copies += u.calls[callee]
			}
		}
		return u.accesses[global] < 1.25*copies
	})
	slices.Sort(globals)
	return globals
}

// shadow returns the variable that stands for the ith of l.shadows.
func (l *lowerer) shadow(i int) int32 { return l.f.Homes - int32(len(l.shadows)-i) }

// loadShadows copies in what callee may have changed, or without one everything.
func (l *lowerer) loadShadows(callee *ssa.Proc, pos source.Pos) {
	for i, global := range l.shadows {
		if callee == nil || callee.Effects.Writes.Has(global) {
			l.store(l.shadow(i), l.load(global, pos), pos)
		}
	}
}

// storeShadows copies out what may have changed, if callee may use it or there is none.
func (l *lowerer) storeShadows(callee *ssa.Proc, pos source.Pos) {
	for i, global := range l.shadows {
		if l.f.Proc.Effects.Writes.Has(global) && (callee == nil || callee.Effects.Sees(global)) {
			l.store(global, l.load(l.shadow(i), pos), pos)
		}
	}
}
