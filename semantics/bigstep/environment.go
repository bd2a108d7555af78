package bigstep

import (
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// A location names a cell of the store. They count from 1, so that 0 means "not bound".
type location int

// An environment binds local variables to locations, and holds the store of those locations. Scopes nest, so
// locations are allocated and freed last in, first out. A top-level variable is its own location.
type environment struct {
	globals  []runenv.Cell
	cells    []runenv.Cell
	bindings []location // for each running call, the location of each of its locals
	bound    []location // those of the last call
}

func newEnvironment(p *phrase.Program, env *runenv.Env) environment {
	bindings := make([]location, len(p.Locals))
	return environment{globals: env.Memory, bindings: bindings, bound: bindings}
}

func (e *environment) cell(v *tree.Var) *runenv.Cell {
	if v.Global {
		return &e.globals[v.Index]
	}
	return &e.cells[e.bound[v.Index]-1]
}

// allocate binds v to a new location that holds content.
func (e *environment) allocate(v *tree.Var, content runenv.Cell) {
	e.cells = append(store.Grow(e.cells, 1), content)
	e.bound[v.Index] = location(len(e.cells))
}

// free undoes the latest allocations, which were those of vars.
func (e *environment) free(vars ...*tree.Var) {
	for _, v := range vars {
		if e.bound[v.Index] != 0 {
			e.bound[v.Index] = 0
			e.cells[len(e.cells)-1] = runenv.Cell{}
			e.cells = e.cells[:len(e.cells)-1]
		}
	}
}

// enter starts the environment of a call, which sees none of its caller's locals.
func (e *environment) enter(proc *phrase.Proc, args []runenv.Cell) {
	base := len(e.bindings)
	e.bindings = store.Grow(e.bindings, len(proc.Locals))[:base+len(proc.Locals)]
	e.bound = e.bindings[base:]
	for i, v := range proc.Locals {
		if i < len(args) {
			e.allocate(v, args[i])
		} else if !v.Declared {
			e.allocate(v, runenv.Cell{})
		}
	}
}

// leave frees what enter allocated, and returns to the environment of the caller, whose locals are given.
func (e *environment) leave(proc *phrase.Proc, callerLocals []*tree.Var) {
	e.free(proc.Locals...)
	e.bindings = e.bindings[:len(e.bindings)-len(e.bound)]
	e.bound = e.bindings[len(e.bindings)-len(callerLocals):]
}
