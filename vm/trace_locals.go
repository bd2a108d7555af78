package vm

import (
	"math"

	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// locals tells a trace which local variables hold a value. The machine never clears a slot, so a local counts
// from when it is written until the machine leaves the text of its scope.
type locals struct {
	program *tree.Program // nil if locals do not keep their own slots
	scopes  map[*tree.Var]extent
	set     map[int]bool // by slot
}

// An extent is the text from start up to end.
type extent struct{ start, end source.Pos }

func newLocals(p *tree.Program) *locals {
	l := &locals{program: p, scopes: map[*tree.Var]extent{}, set: map[int]bool{}}
	if p != nil {
		l.findScopes(p.Body, math.MaxInt32)
		for _, proc := range p.Procs {
			l.findScopes(proc.Body, math.MaxInt32)
		}
	}
	return l
}

// findScopes visits a command whose text stops before end.
func (l *locals) findScopes(c tree.Cmd, end source.Pos) {
	for link, ok := c.(*tree.If); ok; link, ok = c.(*tree.If) {
		l.findScopes(link.Then, before(link.Then, link.Else, end))
		c = link.Else
	}
	switch c := c.(type) {
	case *tree.Seq:
		for i, cmd := range c.Cmds[:len(c.Cmds)-1] {
			l.findScopes(cmd, before(cmd, c.Cmds[i+1], end))
		}
		l.findScopes(c.Cmds[len(c.Cmds)-1], end)
	case *tree.Block:
		for _, v := range c.Vars {
			l.scopes[v] = extent{v.Pos, end}
		}
		l.findScopes(c.Body, end)
	case *tree.For:
		l.scopes[c.Var] = extent{c.Pos, end}
		l.findScopes(c.Body, end)
	case *tree.While:
		l.findScopes(c.Body, end)
		l.findScopes(c.Step, c.Body.Position())
	case *tree.DoWhile:
		l.findScopes(c.Body, end)
	}
}

// before returns where the text of c stops: at next, unless that is an unwritten else.
func before(c, next tree.Cmd, end source.Pos) source.Pos {
	if next.Position() > c.Position() {
		return next.Position()
	}
	return end
}

// of returns the locals of proc, by slot.
func (l *locals) of(proc *bytecode.Proc) []*tree.Var {
	switch {
	case l.program == nil:
		return nil
	case proc.Index < 0:
		return l.program.Locals
	}
	return l.program.Procs[proc.Index].Locals
}

// enter starts a frame at base, in which only the parameters are set.
func (l *locals) enter(proc *bytecode.Proc, base int) {
	for i := range l.of(proc) {
		l.set[base+i] = i < int(proc.Params)
	}
}

// holds reports whether v, in the given slot, has a value when the machine is at pos.
func (l *locals) holds(v *tree.Var, slot int, pos source.Pos) bool {
	if scope, ok := l.scopes[v]; ok && (pos < scope.start || pos >= scope.end) {
		delete(l.set, slot)
	}
	return l.set[slot]
}
