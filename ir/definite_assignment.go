package ir

import (
	"slices"

	"impvm/internal/tree"
)

// assignedSet is definite assignment analysis: the variables that are surely set at the point being lowered.
// A variable never becomes unset again, so what holds before a loop holds throughout it.
type assignedSet struct {
	plan            *survey
	time            int         // top-level variables that the main program sets before this are known
	globals, locals []bool      // by Index: whether it was learnt since the restart
	trail           []*tree.Var // those variables, in the order of their arrival
}

func (k *assignedSet) restart(time int) {
	k.forget(0)
	k.time = time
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
		return *k.learnt(v) || k.plan.setAt[v.Index] < k.time
	}
	return v.Declared || *k.learnt(v)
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
