package check

import (
	"slices"

	"impvm/internal/tree"
)

// inherit enters the top-level variables and the procedures of the REPL's earlier entries.
func (c *checker) inherit() {
	most := len(c.unit.Words)
	if c.Earlier == nil {
		c.program.Globals, c.globals = make([]*tree.Var, 0, most), make([]facts, 0, most)
		return
	}
	c.globals = make([]facts, 0, most+len(c.Earlier.Globals))
	symbols := make(map[string]int, len(c.unit.Words))
	for symbol, word := range c.unit.Words {
		symbols[word.Text] = symbol
	}
	c.program.Globals, c.program.Procs = slices.Clone(c.Earlier.Globals), slices.Clone(c.Earlier.Procs)
	for _, v := range c.Earlier.Globals {
		c.globals = append(c.globals, facts{set: true, preset: true})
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
	return slices.EqualFunc(a.Params, b.Params, func(x, y *tree.Var) bool { return x.Type == y.Type && x.Result == y.Result })
}

// relink makes the earlier procedures call those that this entry has replaced. They still belong to the earlier
// program, so they are copied, as is whatever then calls the copies.
func (c *checker) relink() {
	if c.Earlier == nil || slices.Equal(c.Earlier.Procs, c.program.Procs[:len(c.Earlier.Procs)]) {
		return
	}
	procs := c.program.Procs
	for i, proc := range procs {
		copied := *proc
		copied.Body = tree.Clone(proc.Body)
		procs[i] = &copied
	}
	retarget := func(node tree.Node) bool {
		if call, ok := node.(*tree.Call); ok {
			call.Proc = procs[call.Proc.Index]
		}
		return true
	}
	for _, proc := range procs {
		tree.Walk(proc.Body, retarget)
	}
	tree.Walk(c.program.Body, retarget)
	tree.Walk(c.program.Result, retarget)
}

// showResult makes an entry that is one call an expression, if the procedure gives a value that the user will want.
func (c *checker) showResult() {
	invoke, isCall := c.program.Body.(*tree.Invoke)
	if c.Earlier == nil || !isCall {
		return
	}
	for range returned(invoke.Call.Proc) {
		c.program.Body, c.program.Result = &tree.Skip{Pos: invoke.Call.Pos}, invoke.Call
	}
}
