package opt

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/opt/internal/poly"
)

// The limits of the search for closed forms.
const (
	closedFormRuns = 200 // through one loop's body, of which many only find a way out
	closedFormLaps = 4   // of an inner loop, within one run

	// Fuel counts the values run and the proofs tried in one function.
	closedFormFuel, closedFormFuelPerValue = 20_000, 10
)

// Closed forms of counting loops, by loop acceleration: a loop leaps to its last round.
//
//	do { s += i; i += 1 } while i <= n   =>   k = n - i; s += k*i + k*(k-1)/2; i += k;  s += i; i += 1
//
// Each path around a loop without effects is run on symbols. If its variables are polynomials in the number of
// rounds, and its tests are linear in it, then the last round that takes the path is known, and so is the state in
// which that round starts. The loop gets code that checks the path's tests and leaps to that state.
//
// The last round runs as it was written. So it sets just the variables that the loop would have set, and where the
// count is unbounded or the test is stepped over, the loop goes on. Where neither can happen its back edge is removed.
// Inner loops go first: what is left of them is a few paths through the loop around them.
func closeCountingLoops(f *ssa.Func) {
	c := closer{fuel: closedFormFuel + closedFormFuelPerValue*f.NumValues(), blocked: map[*ssa.Block]bool{}}
	deepest := 0
	for _, loop := range f.Loops {
		deepest = max(deepest, loop.Depth)
	}
	for depth := deepest; depth > 0; depth-- {
		c.users = users{}
		for _, loop := range f.Loops {
			if loop.Depth == depth && !c.close(loop) && loop.Parent != nil {
				c.blocked[loop.Parent.Header] = true
			}
		}
		f.Analyze()
	}
	if c.changed {
		propagateCopies(f)
		removeUnsetChecks(f)
		removeDeadCode(f)
		hoistInvariants(f) // the leaps have their own
	}
}

type closer struct {
	fuel    int
	blocked map[*ssa.Block]bool // the headers of loops around one that has no closed form
	users   users               // found when first needed
	changed bool
}

// close gives a loop its leaps, and reports whether it has any.
func (c *closer) close(loop *ssa.Loop) bool {
	exit := lastExit(loop)
	if exit == nil || c.blocked[loop.Header] || slices.ContainsFunc(loop.Blocks, isImpure) {
		return false
	}
	if c.users.starts == nil {
		c.users = findUsers(loop.Header.Func)
	}
	l := newSymbolicLoop(c, loop, exit.Site)
	paths := l.findPaths()
	leaps := slices.DeleteFunc(slices.Clone(paths), func(p *path) bool { return !p.leaps })
	if len(leaps) == 0 || l.mayAlternate(paths) {
		return false
	}
	if !l.mayGetStuck && !slices.ContainsFunc(paths, func(p *path) bool { return !p.endsLoop }) {
		removeBackEdges(loop)
	}
	l.emitLeaps(leaps)
	c.changed = true
	return true
}

func isImpure(b *ssa.Block) bool {
	return slices.ContainsFunc(b.Values, func(v *ssa.Value) bool { return !v.Op.Has(ssa.Pure) })
}

// lastExit returns the last branch that can leave a loop, or nil.
func lastExit(loop *ssa.Loop) *ssa.Value {
	for _, b := range slices.Backward(loop.Blocks) {
		if leavesLoop(b, loop) {
			return b.Exit
		}
	}
	return nil
}

func removeBackEdges(loop *ssa.Loop) {
	for _, latch := range slices.Clone(loop.Header.Preds) {
		if loop.Contains(latch) && leavesLoop(latch, loop) {
			latch.FoldBranch(latch.Succs[0] != loop.Header)
		}
	}
}

// mayAlternate reports whether the loop may change between paths again and again, as Euclid's algorithm does. Its
// leaps could then be too short to pay. A test on counters, which all paths step alike, changes its outcome only once.
func (l *symbolicLoop) mayAlternate(paths []*path) bool {
	isIrregular := func(x poly.Var) bool {
		return l.isPhi(x) && slices.ContainsFunc(paths, func(p *path) bool { return !p.next[x].Equal(paths[0].next[x].Poly) })
	}
	unsettled := slices.DeleteFunc(slices.Clone(paths), func(p *path) bool { return !slices.ContainsFunc(p.endedBy, isIrregular) })
	return slices.ContainsFunc(unsettled, func(p *path) bool {
		return p.leaps && slices.ContainsFunc(unsettled, func(q *path) bool { return p != q && parting(p, q).HasFunc(isIrregular) })
	})
}

// parting returns the test at which two paths part, or 0 if they only leap differently.
func parting(p, q *path) poly.Poly {
	i := 0
	for p.choices[i].holds == q.choices[i].holds {
		i++
	}
	return p.choices[i].test
}
