package equiv

import (
	"slices"

	"impvm/internal/tree"
)

// liveAtStart returns the top-level variables that p may read before it assigns them. The starting values of the
// others cannot steer a run. This is definite assignment, and errs towards live: a loop's body assigns nothing.
func liveAtStart(p *tree.Program) map[*tree.Var]bool {
	inProcs := newLiveness(nil)
	for _, proc := range p.Procs {
		inProcs.maybe(proc.Body)
	}
	l := newLiveness(inProcs.live)
	l.walk(p.Body)
	l.walk(p.Result)
	return l.live
}

type liveness struct {
	live, assigned map[*tree.Var]bool
	readByCalls    map[*tree.Var]bool
	trail          []*tree.Var // assigned, in order
}

func newLiveness(readByCalls map[*tree.Var]bool) *liveness {
	return &liveness{live: map[*tree.Var]bool{}, assigned: map[*tree.Var]bool{}, readByCalls: readByCalls}
}

func (l *liveness) walk(root tree.Node) {
	tree.Walk(root, func(node tree.Node) bool {
		switch n := node.(type) {
		case *tree.Use:
			l.read(n.Var)
		case *tree.Call:
			for v := range l.readByCalls {
				l.read(v)
			}
			return true
		case *tree.Assign:
			l.walk(n.Value)
			l.assign(n.Var)
		case *tree.If:
			l.branches(n)
		case *tree.While:
			l.walk(n.Cond)
			l.maybe(n.Body)
			l.maybe(n.Step)
		case *tree.DoWhile:
			l.maybe(n.Body)
			l.walk(n.Cond)
		case *tree.For:
			l.walk(n.From)
			l.walk(n.To)
			l.maybe(n.Body)
		default:
			return true
		}
		return false
	})
}

func (l *liveness) read(v *tree.Var) {
	if v.Global && !l.assigned[v] {
		l.live[v] = true
	}
}

func (l *liveness) assign(v *tree.Var) {
	if !l.assigned[v] {
		l.assigned[v], l.trail = true, append(l.trail, v)
	}
}

// maybe walks a command that may not run, and returns what it would have assigned.
func (l *liveness) maybe(c tree.Cmd) []*tree.Var {
	mark := len(l.trail)
	l.walk(c)
	undone := slices.Clone(l.trail[mark:])
	for _, v := range undone {
		delete(l.assigned, v)
	}
	l.trail = l.trail[:mark]
	return undone
}

// branches assigns what every arm of a chain of ifs assigns.
func (l *liveness) branches(first *tree.If) {
	arms, assigning := 1, map[*tree.Var]int{}
	var last tree.Cmd
	for arm := first; arm != nil; arm, _ = last.(*tree.If) {
		l.walk(arm.Cond)
		for _, v := range l.maybe(arm.Then) {
			assigning[v]++
		}
		arms, last = arms+1, arm.Else
	}
	for _, v := range l.maybe(last) {
		if assigning[v]+1 == arms {
			l.assign(v)
		}
	}
}

// leadingReads returns the variables into which p, whatever happens, reads the first words of its input.
// They are all that it reads if complete is set.
func leadingReads(p *tree.Program) (into []*tree.Var, complete bool) {
	complete = !slices.ContainsFunc(p.Procs, func(proc *tree.Proc) bool { return readsInput(proc.Body) })
	tree.Walk(p.Body, func(node tree.Node) bool {
		switch n := node.(type) {
		case *tree.Seq, *tree.Block:
			return true
		case *tree.Assign:
			if _, isRead := n.Value.(*tree.Input); isRead && complete {
				into = append(into, n.Var)
				return false
			}
		}
		complete = complete && !readsInput(node)
		return false
	})
	return into, complete && !readsInput(p.Result)
}

func readsInput(root tree.Node) (found bool) {
	tree.Walk(root, func(node tree.Node) bool {
		_, isRead := node.(*tree.Input)
		found = found || isRead
		return !found
	})
	return found
}
