package check

import (
	"fmt"
	"iter"
	"slices"

	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/syntax"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// define enters a procedure, whose Index is still its Symbol.
func (c *checker) define(proc syntax.Proc) {
	known := &c.names[proc.Index].proc
	if *known != nil && !c.isInherited(*known) {
		c.errors.Semantic(proc.Pos, "%s is already defined, on line %d", diagnose.Quote(proc.Name), c.line((*known).Pos))
		return
	}
	if *known != nil && sameParameters(*known, proc.Proc) {
		proc.Index = (*known).Index
		c.program.Procs[proc.Index] = proc.Proc
	} else {
		proc.Index = int32(len(c.program.Procs))
		c.program.Procs = append(c.program.Procs, proc.Proc)
	}
	*known = proc.Proc
}

func (c *checker) procedure(proc syntax.Proc) {
	c.proc, c.mayCapture = proc.Proc, c.unit.Around != nil
	outer := c.openScope()
	for _, param := range proc.Params {
		c.declareLocal(param, parameter)
	}
	if proc.OwnsAssigned {
		c.ownAssigned(proc.Body)
	}
	c.command(proc.Body)
	c.closeScope(outer)
	c.proc, c.mayCapture = nil, false
}

// refuseCapture reports a procedure's use of a variable of a group in which that procedure is defined.
func (c *checker) refuseCapture(word *tree.Var, pos source.Pos) {
	if slices.ContainsFunc(c.unit.Around[word.Index], func(scope source.Span) bool { return scope.Contains(c.proc.Pos) }) {
		c.errors.Semantic(pos, "%s belongs to a group around %s, and a procedure cannot use such a variable",
			diagnose.Quote(word.Name), diagnose.Quote(c.proc.Name)).WithHint("pass it as a parameter, or declare it outside every group")
	}
}

// An ownedName is a local that a procedure with a colon has because it assigns to it.
type ownedName struct {
	local  *tree.Var
	symbol int32
}

// ownAssigned makes a local of each name that a body assigns, as Python does.
func (c *checker) ownAssigned(body tree.Cmd) {
	own := func(word *tree.Var, pos source.Pos) {
		if word.Index != 0 && c.names[word.Index].scope != c.scope {
			local := &tree.Var{Name: word.Name, Pos: pos, Index: word.Index}
			c.declareLocal(local, parameter)
			c.owned = append(c.owned, ownedName{local, word.Index})
		}
	}
	tree.Walk(body, func(node tree.Node) bool {
		switch n := node.(type) {
		case *syntax.Bang:
			return false
		case *tree.Assign:
			own(n.Var, n.Pos)
		case *tree.Call:
			for use := range c.resultArguments(n) {
				own(use.Var, use.Pos)
			}
		}
		return true
	})
}

// resultArguments yields the variables that a call, which is not yet checked, gives for result parameters.
func (c *checker) resultArguments(e *tree.Call) iter.Seq[*tree.Use] {
	return func(yield func(*tree.Use) bool) {
		proc := c.names[e.Proc.Index].proc
		for i := 0; proc != nil && i < min(len(e.Args), len(proc.Params)); i++ {
			if use, ok := e.Args[i].(*tree.Use); ok && proc.Params[i].Result && !yield(use) {
				return
			}
		}
	}
}

// returned yields the value of each return in a procedure.
func returned(proc *tree.Proc) iter.Seq[tree.Expr] {
	return func(yield func(tree.Expr) bool) {
		for cmd := range tree.Commands(proc.Body) {
			if leave, ok := cmd.(*tree.Return); ok && leave.Value != nil && !yield(leave.Value) {
				return
			}
		}
	}
}

func (c *checker) call(e *tree.Call) {
	proc := c.names[e.Proc.Index].proc
	switch {
	case proc == nil:
		c.unknownProcedure(e)
		return
	case len(e.Args) != len(proc.Params):
		c.errors.Semantic(e.Pos, "%s takes %s, but is given %d", diagnose.Quote(proc.Name), arguments(len(proc.Params)), len(e.Args))
		return
	}
	e.Proc = proc
	c.called[proc.Index] = c.called[proc.Index] || proc != c.proc
	c.checkModes(e)
	for i, arg := range e.Args {
		if proc.Params[i].Result {
			c.resultArgument(e, i)
		} else if proc.Params[i].Type != tree.Array {
			e.Args[i] = c.integer(arg)
		} else if use, ok := arg.(*tree.Use); ok {
			use.Var = c.array(use.Var, use.Pos)
		} else {
			c.errors.Semantic(arg.Position(), "argument %d of %s must be the name of an array", i+1, diagnose.Quote(proc.Name))
		}
	}
}

// checkModes reports each argument that a call marks in another way than the header marks its parameter.
func (c *checker) checkModes(e *tree.Call) {
	for i, isResult := range c.unit.Modes[e] {
		param, proc := diagnose.Quote(e.Proc.Params[i].Name), diagnose.Quote(e.Proc.Name)
		if isResult && !e.Proc.Params[i].Result {
			c.errors.Semantic(e.Args[i].Position(), "this argument is marked as a result, but %s is not a result of %s", param, proc)
		} else if !isResult && e.Proc.Params[i].Result {
			c.errors.Semantic(e.Args[i].Position(), "this argument is marked as a value, but %s is a result of %s", param, proc)
		}
	}
}

// resultArgument moves the variable given for a result parameter to the call's Results.
func (c *checker) resultArgument(e *tree.Call, i int) {
	use, isVariable := e.Args[i].(*tree.Use)
	if !isVariable {
		c.errors.Semantic(e.Args[i].Position(), "argument %d of %s receives a result, so it must be a variable", i+1, diagnose.Quote(e.Proc.Name))
		return
	}
	receive := &tree.Assign{Pos: use.Pos, Var: use.Var, Value: &tree.Literal{Pos: use.Pos}}
	c.store(receive)
	e.Args[i], e.Results = receive.Value, append(e.Results, receive.Var)
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprint(n, " arguments")
}

func (c *checker) unknownProcedure(call *tree.Call) {
	e := c.errors.Semantic(call.Pos, "there is no procedure %s", diagnose.Quote(call.Proc.Name))
	if e.Message == "" {
		return // it is not shown
	}
	if v := c.names[call.Proc.Index].variable; v != nil && v.Type == tree.Array {
		e.Hint = "an element of an array is written " + diagnose.Quote(v.Name+"[i]")
	} else if v != nil {
		e.Message, e.Hint = e.Message+", only a variable, and "+diagnose.Functions.Message, diagnose.Functions.Hint
	} else if lack, found := diagnose.Lacking(call.Proc.Name); found {
		e.Message, e.Hint = e.Message+", and "+lack.Message, lack.Hint
	} else if hint := diagnose.Instead(call.Proc.Name); hint != "" {
		e.Hint = hint
	} else if nearest := diagnose.Nearest(call.Proc.Name, c.callables); nearest != "" {
		e.Hint = "did you mean " + diagnose.Quote(nearest) + "?"
	}
}

// callables yields the words that a bracket can follow.
func (c *checker) callables(yield func(string) bool) {
	for _, proc := range c.program.Procs {
		if !yield(proc.Name) {
			return
		}
	}
	for _, keyword := range []string{"print", "write", "putc", "read", "len", "return"} {
		if !yield(keyword) {
			return
		}
	}
}
