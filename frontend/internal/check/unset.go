package check

import (
	"slices"

	"impvm/internal/source"
	"impvm/internal/tree"
)

// A flow finds where the watched variables may be read before they are set. It follows the program's text, and
// after a branch or a loop forgets what only some paths set.
//
// It errs towards silence across procedures: any call is taken to set the top-level variables that some procedure
// assigns, and a procedure starts with what is set at the program's first call.
type flow struct {
	unset map[*tree.Var]bool // the watched variables that may be unset here
	trail []*tree.Var        // those that have left unset, in order
	left  bool               // no path reaches here
	found map[*tree.Var]source.Pos

	setByCalls []*tree.Var
	called     bool
	atCall     []*tree.Var // the trail at the first call
}

// unsetReads returns the first place where each of the watched variables may be read unset.
func (c *checker) unsetReads(watched map[*tree.Var]bool) map[*tree.Var]source.Pos {
	f := flow{unset: watched, found: map[*tree.Var]source.Pos{}}
	for _, proc := range c.unit.Procs {
		for cmd := range commandsIn(proc.Body) {
			if assign, ok := cmd.(*tree.Assign); ok && assign.Var.Global && watched[assign.Var] {
				f.setByCalls = append(f.setByCalls, assign.Var)
			}
		}
	}
	f.command(c.program.Body)
	if f.called {
		f.undo(0)
		f.setAll(f.atCall)
	}
	for _, proc := range c.unit.Procs {
		f.left = false
		f.maybe(proc.Body)
	}
	return f.found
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
		if _, watched := f.unset[v]; watched {
			f.unset[v] = true
		}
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
		if f.unset[e.Var] && !f.left && f.found[e.Var] == source.NoPos {
			f.found[e.Var] = e.Pos
		}
	case *tree.Negate:
		f.read(e.X)
	case *tree.Not:
		f.read(e.X)
	case *tree.Element:
		f.read(e.Index)
	case *tree.Call:
		f.read(e.Args...)
		f.call()
	}
}

func (f *flow) call() {
	if f.called {
		return
	}
	for _, v := range f.setByCalls {
		delete(f.unset, v)
	}
	f.called, f.atCall = true, slices.Clone(f.trail)
}
