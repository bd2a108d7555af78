package check

import (
	"impvm/frontend/internal/diagnose"
	"impvm/frontend/internal/syntax"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A name is what a word means at the point being checked. Procedures and variables do not hide each other.
type name struct {
	binding
	proc *tree.Proc
}

type binding struct {
	variable *tree.Var
	scope    int32 // that declares it
	role     role
}

// A role is the way in which a variable came to be.
type role uint8

const (
	undeclared role = iota
	declared
	parameter // or a name that a procedure with a colon assigns: an integer that converts what it is given
	counter   // of a for loop
	inherited // from an earlier entry of the REPL
)

// A shadow is a binding that a scope hides.
type shadow struct {
	symbol int32
	binding
}

// enterTopLevel makes procedures and top-level declarations known before any use of them.
func (c *checker) enterTopLevel() {
	for _, cmd := range c.unit.Commands {
		if declare, ok := cmd.(*tree.Declare); ok {
			c.declareGlobal(declare)
		}
	}
	for _, proc := range c.unit.Procs {
		c.define(proc)
	}
}

func (c *checker) declareGlobal(declare *tree.Declare) {
	v := declare.Var
	switch known := &c.names[v.Index].binding; {
	case known.variable == nil:
		*known = binding{variable: v, role: declared}
		c.addGlobal(v)
	case known.role != inherited:
		c.declaredTwice(v, known.variable)
		declare.Var = known.variable
	case known.variable.Type != v.Type:
		c.errors.Semantic(v.Pos, "%s already has the type %s", diagnose.Quote(v.Name), known.variable.Type)
		fallthrough
	default:
		declare.Var, known.role = known.variable, declared
	}
	c.globals[declare.Var.Index].set = true
}

func (c *checker) declaredTwice(v, first *tree.Var) {
	c.errors.Semantic(v.Pos, "%s is already declared in this scope, on line %d", diagnose.Quote(v.Name), c.line(first.Pos))
}

func (c *checker) addGlobal(v *tree.Var) {
	v.Index, v.Global = int32(len(c.program.Globals)), true
	c.program.Globals = append(c.program.Globals, v)
	c.globals = append(c.globals, global{open: !v.Declared})
}

// resolve returns the binding of a word, which is a new top-level variable if it has none.
func (c *checker) resolve(word *tree.Var, pos source.Pos) *binding {
	known := &c.names[word.Index].binding
	if known.variable == nil {
		known.variable = &tree.Var{Name: word.Name, Pos: pos}
		c.addGlobal(known.variable)
	}
	return known
}

// A savedScope is where to go back to when a scope ends.
type savedScope struct {
	scope    int32
	shadowed int
}

func (c *checker) openScope() savedScope {
	outer := savedScope{c.scope, len(c.shadowed)}
	c.scopes++
	c.scope = c.scopes
	return outer
}

func (c *checker) closeScope(outer savedScope) {
	for i := len(c.shadowed) - 1; i >= outer.shadowed; i-- {
		c.names[c.shadowed[i].symbol].binding = c.shadowed[i].binding
	}
	c.scope, c.shadowed = outer.scope, c.shadowed[:outer.shadowed]
}

// declareLocal binds a variable, whose Index is still its Symbol, until the innermost scope ends.
func (c *checker) declareLocal(v *tree.Var, role role) {
	known := &c.names[v.Index].binding
	if known.scope == c.scope {
		c.declaredTwice(v, known.variable)
	}
	c.shadowed = append(c.shadowed, shadow{v.Index, *known})
	*known = binding{v, c.scope, role}
	locals := &c.program.Locals
	if c.proc != nil {
		locals = &c.proc.Locals
	}
	v.Index = int32(len(*locals))
	*locals = append(*locals, v)
}

// define enters a procedure, whose Index is still its Symbol.
func (c *checker) define(proc syntax.Proc) {
	known := &c.names[proc.Index].proc
	if proc.Nested {
		c.errors.Semantic(proc.Pos, "a procedure can only be defined at the top level")
	}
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
	c.proc = proc.Proc
	outer := c.openScope()
	for _, param := range proc.Params {
		c.declareLocal(param, parameter)
	}
	if proc.OwnsAssigned {
		c.ownAssigned(proc.Body)
	}
	c.command(proc.Body)
	c.closeScope(outer)
	c.proc = nil
}

// ownAssigned makes a local of each name that a body assigns, as Python does.
func (c *checker) ownAssigned(body tree.Cmd) {
	for cmd := range tree.Commands(body) {
		if assign, ok := cmd.(*tree.Assign); ok && c.names[assign.Var.Index].scope != c.scope {
			c.declareLocal(&tree.Var{Name: assign.Var.Name, Pos: assign.Pos, Index: assign.Var.Index}, parameter)
		}
	}
}
