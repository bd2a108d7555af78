package check

import (
	"slices"

	"impvm/internal/tree"
)

// inherit enters the top-level variables and the procedures of the REPL's earlier entries.
func (c *checker) inherit() {
	if c.Earlier == nil {
		return
	}
	symbols := make(map[string]int, len(c.unit.Words))
	for symbol, word := range c.unit.Words {
		symbols[word.Text] = symbol
	}
	c.program.Globals, c.program.Procs = slices.Clone(c.Earlier.Globals), slices.Clone(c.Earlier.Procs)
	for _, v := range c.Earlier.Globals {
		c.globals = append(c.globals, global{set: true, preset: true})
		if symbol, mentioned := symbols[v.Name]; mentioned {
			c.names[symbol].binding = binding{variable: v, role: inherited}
		}
	}
	for _, proc := range c.Earlier.Procs {
		if symbol, mentioned := symbols[proc.Name]; mentioned {
			c.names[symbol].proc = proc
		}
	}
}

func (c *checker) isInherited(proc *tree.Proc) bool {
	return c.Earlier != nil && int(proc.Index) < len(c.Earlier.Procs) && c.Earlier.Procs[proc.Index] == proc
}

func sameParameters(a, b *tree.Proc) bool {
	return slices.EqualFunc(a.Params, b.Params, func(x, y *tree.Var) bool { return x.Type == y.Type })
}

// relink makes the earlier procedures call those that this entry has replaced. They still belong to the earlier
// program, so they are copied, as is whatever then calls the copies.
func (c *checker) relink() {
	if c.Earlier == nil || slices.Equal(c.Earlier.Procs, c.program.Procs[:len(c.Earlier.Procs)]) {
		return
	}
	l := linker(c.program.Procs)
	for i, proc := range l {
		copied := *proc
		l[i] = &copied
	}
	for _, proc := range l {
		proc.Body = l.command(proc.Body)
	}
	c.program.Body, c.program.Result = l.command(c.program.Body), l.expression(c.program.Result)
}

// A linker copies trees, and points each call in them at the procedure that it holds under the callee's Index.
type linker []*tree.Proc

func (l linker) command(cmd tree.Cmd) tree.Cmd {
	switch c := cmd.(type) {
	case *tree.Assign:
		return &tree.Assign{Pos: c.Pos, Var: c.Var, Value: l.expression(c.Value)}
	case *tree.Store:
		return &tree.Store{Pos: c.Pos, Array: c.Array, Index: l.expression(c.Index), Value: l.expression(c.Value)}
	case *tree.Seq:
		return &tree.Seq{Cmds: mapped(c.Cmds, l.command)}
	case *tree.Block:
		return &tree.Block{Pos: c.Pos, Vars: c.Vars, Body: l.command(c.Body)}
	case *tree.Declare:
		return &tree.Declare{Pos: c.Pos, Var: c.Var, Size: l.expression(c.Size)}
	case *tree.If:
		return l.conditional(c)
	case *tree.While:
		return &tree.While{Pos: c.Pos, Cond: l.expression(c.Cond), Body: l.command(c.Body), Step: l.command(c.Step)}
	case *tree.DoWhile:
		return &tree.DoWhile{Pos: c.Pos, Body: l.command(c.Body), Cond: l.expression(c.Cond)}
	case *tree.For:
		return &tree.For{Pos: c.Pos, Down: c.Down, Var: c.Var, From: l.expression(c.From), To: l.expression(c.To), Body: l.command(c.Body)}
	case *tree.Print:
		return &tree.Print{Pos: c.Pos, Newline: c.Newline, Items: mapped(c.Items, l.item)}
	case *tree.Putc:
		return &tree.Putc{Pos: c.Pos, Value: l.expression(c.Value)}
	case *tree.Invoke:
		return &tree.Invoke{Call: l.call(c.Call)}
	case *tree.Return:
		return &tree.Return{Pos: c.Pos, Value: l.expression(c.Value)}
	}
	return cmd
}

func (l linker) conditional(c *tree.If) (first tree.Cmd) {
	link, rest := &first, tree.Cmd(nil)
	for chained := true; chained; c, chained = rest.(*tree.If) {
		copied := &tree.If{Pos: c.Pos, Cond: l.expression(c.Cond), Then: l.command(c.Then)}
		*link, link, rest = copied, &copied.Else, c.Else
	}
	*link = l.command(rest)
	return first
}

func (l linker) item(item tree.Item) tree.Item {
	item.Value = l.expression(item.Value)
	return item
}

func (l linker) expression(e tree.Expr) tree.Expr {
	first, spine := tree.LeftSpine(e, nil)
	x := l.operand(first)
	for _, link := range slices.Backward(spine) {
		switch e := link.(type) {
		case *tree.Binary:
			x = &tree.Binary{Pos: e.Pos, Op: e.Op, X: x, Y: l.expression(e.Y)}
		case *tree.Shortcut:
			x = &tree.Shortcut{Pos: e.Pos, Op: e.Op, X: x, Y: l.expression(e.Y)}
		}
	}
	return x
}

func (l linker) operand(operand tree.Expr) tree.Expr {
	switch e := operand.(type) {
	case *tree.Negate:
		return &tree.Negate{Pos: e.Pos, X: l.expression(e.X)}
	case *tree.Not:
		return &tree.Not{Pos: e.Pos, X: l.expression(e.X)}
	case *tree.Element:
		return &tree.Element{Pos: e.Pos, Array: e.Array, Index: l.expression(e.Index)}
	case *tree.Call:
		return l.call(e)
	}
	return operand
}

func (l linker) call(e *tree.Call) *tree.Call {
	return &tree.Call{Pos: e.Pos, Proc: l[e.Proc.Index], Args: mapped(e.Args, l.expression)}
}

func mapped[T any](items []T, f func(T) T) []T {
	results := make([]T, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// showResult makes an entry that is one call an expression, if the procedure gives a value that the user will want.
func (c *checker) showResult() {
	invoke, isCall := c.program.Body.(*tree.Invoke)
	if c.Earlier == nil || !isCall {
		return
	}
	for cmd := range commandsIn(invoke.Call.Proc.Body) {
		if leave, ok := cmd.(*tree.Return); ok && leave.Value != nil {
			c.program.Body, c.program.Result = &tree.Skip{Pos: invoke.Call.Pos}, invoke.Call
			return
		}
	}
}
