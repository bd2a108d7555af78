package debugger

import (
	"slices"

	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A Memory is the variables that are set. If they are very many, it is Partial and has those written last.
type Memory struct {
	Cells   []Cell `json:"cells"`
	Partial bool   `json:"partial"`
}

// A Cell is a variable and its content.
type Cell struct {
	Name  string  `json:"name"`
	Value string  `json:"value"`
	Local bool    `json:"local,omitzero"`
	Was   *string `json:"was,omitzero"` // if the last transition wrote it; empty if it was unset

	variable *tree.Var
}

const valueWidth = 80

// memory describes the variables in view, as content gives them for one of the machines.
func (r *run) memory(content func(*tree.Var) runenv.Cell, previous Memory) (memory Memory) {
	globals := r.view.Candidates(r.program.Globals)
	if len(globals) == len(r.program.Globals) {
		globals = r.view.Globals
	} else {
		memory.Partial = true
	}
	for _, v := range slices.Concat(globals, r.view.Candidates(r.machine.Locals())) {
		if cell := content(v); cell.Set {
			value := typeset.Value(cell, v.Type, valueWidth)
			memory.Cells = append(memory.Cells, Cell{typeset.Clip(v.Name, valueWidth), value, !v.Global, r.was(v, value, previous), v})
		}
	}
	return memory
}

func (r *run) was(v *tree.Var, value string, previous Memory) *string {
	before := ""
	if i := slices.IndexFunc(previous.Cells, func(c Cell) bool { return c.variable == v }); i >= 0 {
		before = previous.Cells[i].Value
	}
	switch {
	case r.at == 0, !v.Global && r.last.Role == trace.Returns: // the caller's locals are only back in view
		return nil
	case !v.Global && r.last.Role == trace.Calls:
		return new("")
	case before != value, v == r.last.Wrote && r.last.Role == trace.Completes:
		return &before
	}
	return nil
}
