package check

import (
	"impvm/frontend/internal/diagnose"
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
	changed  bool // since the innermost loop that tests it began
}

// A role is the way in which a variable came to be.
type role uint8

const (
	undeclared role = iota
	declared
	inferred  // declared by var, with no type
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
	c.called = make([]bool, len(c.program.Procs))
}

func (c *checker) declareGlobal(declare *tree.Declare) {
	v := declare.Var
	switch known := &c.names[v.Index].binding; {
	case known.variable == nil:
		*known = binding{variable: v, role: roleOf(v)}
		c.addGlobal(v)
	case known.role != inherited:
		c.declaredTwice(v, known.variable)
		declare.Var = known.variable
	case !v.Declared && known.variable.Type != tree.Array:
		declare.Var = known.variable
	case known.variable.Type != v.Type:
		c.errors.Semantic(v.Pos, "%s already has the type %s", diagnose.Quote(v.Name), known.variable.Type)
		fallthrough
	default:
		declare.Var, known.role = known.variable, declared
	}
	c.globals[declare.Var.Index].set = true
}

// roleOf returns the role of a variable that a declaration makes.
func roleOf(v *tree.Var) role {
	if v.Declared {
		return declared
	}
	return inferred
}

func (c *checker) declaredTwice(v, first *tree.Var) {
	c.errors.Semantic(v.Pos, "%s is already declared in this scope, on line %d", diagnose.Quote(v.Name), c.line(first.Pos))
}

func (c *checker) addGlobal(v *tree.Var) {
	v.Index, v.Global = int32(len(c.program.Globals)), true
	c.program.Globals = append(c.program.Globals, v)
	c.globals = append(c.globals, facts{open: !v.Declared})
}

// resolve returns the binding of a word, which is a new top-level variable if it has none.
func (c *checker) resolve(word *tree.Var, pos source.Pos) *binding {
	known := &c.names[word.Index].binding
	if known.variable == nil || c.mayCapture {
		c.resolveOutside(word, pos)
	}
	return known
}

func (c *checker) resolveOutside(word *tree.Var, pos source.Pos) {
	known := &c.names[word.Index].binding
	if c.mayCapture && known.scope == 0 {
		c.refuseCapture(word, pos)
	}
	if known.variable == nil {
		known.variable = &tree.Var{Name: word.Name, Pos: pos}
		c.addGlobal(known.variable)
	}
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
	*known = binding{variable: v, scope: c.scope, role: role}
	locals := &c.program.Locals
	if c.proc != nil {
		locals = &c.proc.Locals
	}
	v.Index = int32(len(*locals))
	*locals = append(*locals, v)
}
