package check

import (
	"slices"
	"strings"

	"impvm/frontend/internal/diagnose"
	"impvm/internal/diag"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A suspectLoop may never end. The walk clears nearly every loop, by seeing that it assigns the variable that its
// condition starts with. The rest are searched here, with all that they call.
type suspectLoop struct {
	loop tree.Cmd
	cond tree.Expr
}

// searchBudget bounds the nodes searched in a file, since suspects may nest and share procedures.
const searchBudget = 1 << 20

// firstTested returns the binding of the variable that a condition, not yet checked, starts with. If there is none,
// it returns one that nothing will change.
func (c *checker) firstTested(cond tree.Expr) *binding {
	for {
		switch e := cond.(type) {
		case *tree.Binary:
			cond = e.X
			if _, isLiteral := e.X.(*tree.Literal); isLiteral {
				cond = e.Y
			}
		case *tree.Shortcut:
			cond = e.X
		case *tree.Not:
			cond = e.X
		case *tree.Use:
			return &c.names[e.Var.Index].binding
		default:
			return new(binding)
		}
	}
}

// warnOfEndlessLoops warns of each loop that changes nothing in its condition, and has no other way out.
func (c *checker) warnOfEndlessLoops() {
	budget := searchBudget
	for _, suspect := range c.suspects {
		s := search{budget: budget, tested: testedBy(suspect.cond), visited: map[*tree.Proc]bool{}}
		if len(s.tested) == 0 {
			continue
		}
		span, mayEnd := s.mayEnd(suspect.loop)
		budget = s.budget
		if mayEnd {
			continue
		}
		c.program.Endless = append(c.program.Endless, span)
		c.warned.Add(diag.Warning, span.Start, "this loop never ends once it repeats, because its body does not change %s", listOf(s.tested)).
			WithHint("if a later command belongs to the body, put the body in `{ … }`; to loop forever, write `while true`")
	}
}

// testedBy returns the variables of a condition, or none if it also reads input or calls.
func testedBy(cond tree.Expr) (vars []*tree.Var) {
	opaque := false
	tree.Walk(cond, func(node tree.Node) bool {
		switch e := node.(type) {
		case *tree.Use:
			vars = append(vars, e.Var)
		case *tree.Element:
			vars = append(vars, e.Array)
		case *tree.Call, *tree.Input:
			opaque = true
		}
		return true
	})
	if opaque || len(vars) > mostTested {
		return nil
	}
	return vars
}

// mostTested is the most mentions of variables in a condition that is searched for.
const mostTested = 64

func listOf(vars []*tree.Var) string {
	var names []string
	for _, v := range vars {
		if name := diagnose.Quote(v.Name); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, " or ")
}

// A search looks for anything that could end one loop.
type search struct {
	tested  []*tree.Var
	budget  int
	visited map[*tree.Proc]bool
	pending []*tree.Proc
}

func (s *search) mayEnd(loop tree.Cmd) (span source.Span, found bool) {
	span.Start = loop.Position()
	inner := map[tree.Node]bool{} // the breaks of loops within it
	tree.Walk(loop, func(node tree.Node) bool {
		if _, isSeq := node.(*tree.Seq); !isSeq {
			span.End = max(span.End, node.Position()+1)
		}
		switch node.(type) {
		case *tree.While, *tree.DoWhile, *tree.For:
			if node != loop && !inner[node] {
				s.markInside(node, inner)
			}
		case *tree.Break:
			found = found || !inner[node]
		case *tree.Return:
			found = true
		}
		found = found || s.ends(node, false)
		return !found
	})
	for ; !found && len(s.pending) > 0; s.pending = s.pending[1:] {
		tree.Walk(s.pending[0].Body, func(node tree.Node) bool {
			found = found || s.ends(node, true)
			return !found
		})
	}
	return span, found
}

// markInside marks the breaks and the loops within a loop.
func (s *search) markInside(loop tree.Node, marks map[tree.Node]bool) {
	tree.Walk(loop, func(node tree.Node) bool {
		switch node.(type) {
		case *tree.While, *tree.DoWhile, *tree.For, *tree.Break:
			marks[node] = true
		}
		s.budget--
		return s.budget > 0
	})
}

// ends reports whether a node may end the program or change the condition. It errs towards yes.
func (s *search) ends(node tree.Node, inCallee bool) bool {
	s.budget--
	changes := func(v *tree.Var) bool { return slices.Contains(s.tested, v) && (v.Global || !inCallee) }
	switch n := node.(type) {
	case *tree.Halt, *tree.Assert:
		return true
	case *tree.Assign:
		return changes(n.Var) || s.budget < 0
	case *tree.Store: // a local array may be a parameter, and so another name for any array
		return slices.ContainsFunc(s.tested, func(v *tree.Var) bool {
			return v.Type == tree.Array && (v == n.Array || !v.Global || !n.Array.Global)
		})
	case *tree.Call:
		if !s.visited[n.Proc] {
			s.visited[n.Proc], s.pending = true, append(s.pending, n.Proc)
		}
		return slices.ContainsFunc(n.Results, changes)
	}
	return s.budget < 0
}
