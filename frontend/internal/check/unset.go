package check

import (
	"slices"

	"impvm/internal/source"
	"impvm/internal/tree"
)

// A flow finds where the watched variables may be read before they are set. It follows the program's text, and
// after a branch or a loop forgets what only some paths set.
//
// It does not follow calls, and errs towards silence. A call is taken to set the top-level variables that any
// procedure assigns, and a procedure to find set those that are assigned anywhere outside it.
type flow struct {
	unset map[*tree.Var]bool // the watched variables that may be unset here
	trail []*tree.Var        // those that have left unset, in order
	left  bool               // no path reaches here
	found map[*tree.Var]reading

	proc       *tree.Proc               // being followed; nil at the top level
	setter     map[*tree.Var]*tree.Proc // the only procedure to assign a variable; nil if the top level or another does
	setByCalls map[*tree.Var]bool
	called     bool
}

// A reading is a place where a variable is read.
type reading struct {
	pos  source.Pos
	proc *tree.Proc
}

// unsetReads returns the first place where each of the watched variables may be read unset.
func (c *checker) unsetReads(watched map[*tree.Var]bool) map[*tree.Var]reading {
	if len(watched) == 0 {
		return nil
	}
	f := flow{unset: watched, found: map[*tree.Var]reading{}, setter: map[*tree.Var]*tree.Proc{}, setByCalls: map[*tree.Var]bool{}}
	f.noteSetter(nil, c.program.Body)
	for _, proc := range c.unit.Procs {
		f.noteSetter(proc.Proc, proc.Body)
	}
	f.maybe(c.program.Body)
	for _, proc := range c.unit.Procs {
		f.proc = proc.Proc
		f.maybe(proc.Body)
	}
	return f.found
}

func (f *flow) noteSetter(proc *tree.Proc, body tree.Cmd) {
	for cmd := range commandsIn(body) {
		assign, ok := cmd.(*tree.Assign)
		if !ok || !f.unset[assign.Var] {
			continue
		}
		f.setByCalls[assign.Var] = proc != nil
		if other, known := f.setter[assign.Var]; !known {
			f.setter[assign.Var] = proc
		} else if other != proc {
			f.setter[assign.Var] = nil
		}
	}
}

// isSetElsewhere reports whether a call, or a caller, may have set v.
func (f *flow) isSetElsewhere(v *tree.Var) bool {
	if f.proc == nil {
		return f.called && f.setByCalls[v]
	}
	return f.setter[v] != f.proc
}

func (f *flow) setAll(vars []*tree.Var) {
	for _, v := range vars {
		f.set(v)
	}
}

func (f *flow) set(v *tree.Var) {
	if f.unset[v] {
		f.unset[v] = false
		f.trail = append(f.trail, v)
	}
}

func (f *flow) undo(mark int) {
	for _, v := range f.trail[mark:] {
		f.unset[v] = true
	}
	f.trail = f.trail[:mark]
}

// maybe follows commands that might not run.
func (f *flow) maybe(cmds ...tree.Cmd) {
	mark, left := len(f.trail), f.left
	for _, cmd := range cmds {
		f.command(cmd)
	}
	f.undo(mark)
	f.left = left
}

func (f *flow) command(cmd tree.Cmd) {
	switch cmd := cmd.(type) {
	case *tree.Assign:
		f.read(cmd.Value)
		f.set(cmd.Var)
	case *tree.Seq:
		for _, inner := range cmd.Cmds {
			f.command(inner)
		}
	case *tree.Block:
		f.command(cmd.Body)
	case *tree.If:
		f.conditional(cmd)
	case *tree.While:
		f.read(cmd.Cond)
		f.maybe(cmd.Body, cmd.Step)
	case *tree.DoWhile:
		left := f.left
		f.command(cmd.Body)
		f.read(cmd.Cond)
		f.left = left
	case *tree.For:
		f.read(cmd.From, cmd.To)
		f.maybe(cmd.Body)
	default:
		f.simpleCommand(cmd)
	}
}

func (f *flow) simpleCommand(cmd tree.Cmd) {
	switch cmd := cmd.(type) {
	case *tree.Store:
		f.read(cmd.Index, cmd.Value)
	case *tree.Declare:
		f.read(cmd.Size)
	case *tree.Print:
		for _, item := range cmd.Items {
			f.read(item.Value)
		}
	case *tree.Putc:
		f.read(cmd.Value)
	case *tree.Invoke:
		f.read(cmd.Call)
	case *tree.Return:
		f.read(cmd.Value)
		f.left = true
	case *tree.Break, *tree.Continue, *tree.Halt:
		f.left = true
	}
}

// conditional keeps what is set by every branch whose end is reached.
func (f *flow) conditional(cmd *tree.If) {
	var common []*tree.Var
	left, reached := f.left, false
	branch := func(body tree.Cmd) {
		mark := len(f.trail)
		f.command(body)
		switch {
		case f.left:
		case reached:
			common = slices.DeleteFunc(common, func(v *tree.Var) bool { return f.unset[v] })
		default:
			common, reached = slices.Clone(f.trail[mark:]), true
		}
		f.undo(mark)
		f.left = left
	}
	var rest tree.Cmd
	for chained := true; chained; cmd, chained = rest.(*tree.If) {
		f.read(cmd.Cond)
		branch(cmd.Then)
		rest = cmd.Else
	}
	branch(rest)
	f.setAll(common)
	f.left = !reached
}

func (f *flow) read(exprs ...tree.Expr) {
	for _, e := range exprs {
		first, spine := tree.LeftSpine(e, nil)
		f.operand(first)
		for _, link := range slices.Backward(spine) {
			switch link := link.(type) {
			case *tree.Binary:
				f.read(link.Y)
			case *tree.Shortcut:
				f.read(link.Y)
			}
		}
	}
}

func (f *flow) operand(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Use:
		if f.unset[e.Var] && !f.left && f.found[e.Var].pos == source.NoPos && !f.isSetElsewhere(e.Var) {
			f.found[e.Var] = reading{e.Pos, f.proc}
		}
	case *tree.Negate:
		f.read(e.X)
	case *tree.Not:
		f.read(e.X)
	case *tree.Element:
		f.read(e.Index)
	case *tree.Call:
		f.read(e.Args...)
		f.called = true
	}
}
