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
		c.globals = append(c.globals, global{set: true})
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

func (c *checker) relink() {}
