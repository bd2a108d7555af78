package ir

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// assignedSet is definite assignment analysis: the variables that are surely set at the point being lowered.
// A variable never becomes unset again, so what holds before a loop holds throughout it.
type assignedSet struct {
	plan            *Plan
	globals, locals []bool      // by Index: whether it was learnt since the restart
	trail           []*tree.Var // those variables, in the order of their arrival

	// The rest says what holds at the start of the piece.
	proc    *ssa.Proc // nil in a planner
	request ssa.Request
}

func (k *assignedSet) restart(proc *ssa.Proc, request ssa.Request) {
	k.forget(0)
	k.proc, k.request = proc, request
}

// isSetAtStart reports whether a top-level variable has a value whenever the piece starts.
func (k *assignedSet) isSetAtStart(variable int32) bool {
	plan := k.plan
	switch {
	case k.proc == nil || int(variable) >= len(plan.setAt):
		return false
	case k.proc.Index >= 0 && plan.setAt[variable] < plan.calledAt[k.proc.Index], plan.spans.globals[variable].has(k.request.Piece):
		return true
	}
	return k.request.Run != nil && k.request.Run.IsSet(variable)
}

func (k *assignedSet) learnt(v *tree.Var) *bool {
	table := &k.locals
	if v.Global {
		table = &k.globals
	}
	for int(v.Index) >= len(*table) {
		*table = append(*table, false)
	}
	return &(*table)[v.Index]
}

func (k *assignedSet) isSet(v *tree.Var) bool {
	if v.Global {
		return *k.learnt(v) || k.isSetAtStart(v.Index)
	}
	return v.Declared || *k.learnt(v) || k.proc != nil && k.plan.spans.locals[v].has(k.request.Piece)
}

func (k *assignedSet) learn(v *tree.Var) {
	if !k.isSet(v) {
		*k.learnt(v), k.trail = true, append(k.trail, v)
	}
}

func (k *assignedSet) mark() int { return len(k.trail) }

// forget undoes what was learnt since mark, in code that may not have run.
func (k *assignedSet) forget(mark int) {
	for _, v := range k.trail[mark:] {
		*k.learnt(v) = false
	}
	k.trail = k.trail[:mark]
}

// A meet gathers what all arms of an if have learnt.
type meet struct {
	common  []*tree.Var
	reached bool
}

// leaveArm narrows m to what has been learnt since mark, if the arm gets to its end, and forgets that.
func (k *assignedSet) leaveArm(m *meet, mark int, completes bool) {
	switch {
	case completes && !m.reached:
		m.common, m.reached = append(m.common, k.trail[mark:]...), true
	case completes:
		m.common = slices.DeleteFunc(m.common, func(v *tree.Var) bool { return !*k.learnt(v) })
	}
	k.forget(mark)
}

// assignedSpans carries definite assignment across pieces. For each variable it has the longest run of pieces that
// follow an assignment to it within one body.
type assignedSpans struct {
	globals []span
	locals  map[*tree.Var]span
}

// A span is the pieces from first up to end.
type span struct{ first, end int32 }

func (s span) has(piece int32) bool { return s.first <= piece && piece < s.end }

func (s *assignedSpans) offer(v *tree.Var, offered span) {
	longer := func(old span) bool { return offered.end-offered.first > old.end-old.first }
	switch {
	case v.Global && longer(s.globals[v.Index]):
		s.globals[v.Index] = offered
	case !v.Global && longer(s.locals[v]):
		s.locals[v] = offered
	}
}

func (p *planner) learn(v *tree.Var) {
	p.assigned.learn(v)
	if len(p.learntBefore) < p.assigned.mark() {
		p.learntBefore = append(p.learntBefore, int32(len(p.pieces)))
	}
}

// forget ends the spans of what was learnt since mark.
func (p *planner) forget(mark int) {
	for i, v := range p.assigned.trail[mark:] {
		p.spans.offer(v, span{p.learntBefore[mark+i], int32(len(p.pieces))})
	}
	p.assigned.forget(mark)
	p.learntBefore = p.learntBefore[:mark]
}
