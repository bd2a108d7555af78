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
		case *tree.Element:
			return &c.names[e.Array.Index].binding
		default:
			return new(binding)
		}
	}
}

// warnOfEndlessLoops warns of each loop that changes nothing in its condition, and has no other way out.
func (c *checker) warnOfEndlessLoops() {
	s := search{budget: searchBudget, visited: map[*tree.Proc]bool{}}
	for _, suspect := range c.suspects {
		s.tested = testedBy(suspect.cond)
		if len(s.tested) == 0 || s.mayEnd(suspect.loop) {
			continue
		}
		span := spanOf(suspect.loop)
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
	pending []tree.Cmd // the loop, and the bodies of what it calls
}

func (s *search) mayEnd(loop tree.Cmd) (found bool) {
	clear(s.visited)
	s.pending = append(s.pending[:0], loop)
	for i := 0; !found && i < len(s.pending); i++ {
		tree.Walk(s.pending[i], func(node tree.Node) bool {
			found = found || s.ends(node, i > 0)
			return !found
		})
	}
	return found || isLeftByBreak(loop)
}

func isLeftByBreak(loop tree.Cmd) (found bool) {
	tree.Walk(loop, func(node tree.Node) bool {
		switch node.(type) {
		case *tree.While, *tree.DoWhile, *tree.For:
			return node == loop
		case *tree.Break:
			found = true
		}
		return true
	})
	return found
}

// spanOf returns the positions of a loop and of all that is in it.
func spanOf(loop tree.Cmd) source.Span {
	span := source.Span{Start: loop.Position()}
	tree.Walk(loop, func(node tree.Node) bool {
		span.End = max(span.End, node.Position()+1)
		return true
	})
	return span
}

// ends reports whether a node may end the program or change the condition. It errs towards yes.
func (s *search) ends(node tree.Node, inCallee bool) bool {
	s.budget--
	if s.budget < 0 {
		return true
	}
	changes := func(v *tree.Var) bool { return slices.Contains(s.tested, v) && (v.Global || !inCallee) }
	switch n := node.(type) {
	case *tree.Halt, *tree.Assert:
		return true
	case *tree.Return:
		return !inCallee
	case *tree.Assign:
		return changes(n.Var)
	case *tree.Store: // a local array may be a parameter, and so another name for any array
		return slices.ContainsFunc(s.tested, func(v *tree.Var) bool {
			return v.Type == tree.Array && (v == n.Array || !v.Global || !n.Array.Global)
		})
	case *tree.Call:
		if !s.visited[n.Proc] {
			s.visited[n.Proc], s.pending = true, append(s.pending, n.Proc.Body)
		}
		return slices.ContainsFunc(n.Results, changes)
	}
	return false
}
