package check

import (
	"slices"

	"impvm/internal/source"
	"impvm/internal/tree"
)

// A flow is a definite assignment analysis: it finds where the watched variables may be read before they are set.
// It follows the program's text, and after a branch or a loop forgets what only some paths set.
//
// It does not follow calls, and errs towards silence. A call is taken to set the top-level variables that any
// procedure assigns, and a procedure to find set those that are assigned anywhere outside it.
type flow struct {
	unset map[*tree.Var]bool // the watched variables that may be unset here
	trail []*tree.Var        // those that have left unset, in order
	left  bool               // no path reaches here
	found map[*tree.Var]readSite

	proc       *tree.Proc               // being followed; nil at the top level
	setter     map[*tree.Var]*tree.Proc // the only procedure to assign a variable; nil if the top level or another does
	setByCalls map[*tree.Var]bool
	called     bool
}

// A readSite is a place where a variable is read.
type readSite struct {
	pos  source.Pos
	proc *tree.Proc
}

// unsetReads returns the first place where each of the watched variables may be read unset.
func (c *checker) unsetReads(watched map[*tree.Var]bool) map[*tree.Var]readSite {
	if len(watched) == 0 {
		return nil
	}
	f := flow{unset: watched, found: map[*tree.Var]readSite{}, setter: map[*tree.Var]*tree.Proc{}, setByCalls: map[*tree.Var]bool{}}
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
	note := func(v *tree.Var) {
		if !f.unset[v] {
			return
		}
		f.setByCalls[v] = proc != nil
		if other, known := f.setter[v]; !known {
			f.setter[v] = proc
		} else if other != proc {
			f.setter[v] = nil
		}
	}
	tree.Walk(body, func(node tree.Node) bool {
		switch n := node.(type) {
		case *tree.Assign:
			note(n.Var)
		case *tree.Call:
			for _, v := range n.Results {
				note(v)
			}
		}
		return true
	})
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
func (f *flow) maybe(nodes ...tree.Node) {
	mark, left := len(f.trail), f.left
	f.follow(nodes...)
	f.undo(mark)
	f.left = left
}

func (f *flow) follow(nodes ...tree.Node) {
	for _, node := range nodes {
		tree.Walk(node, f.visit)
	}
}

// visit deals with the nodes that read, set or branch. Any other just runs its children in order.
func (f *flow) visit(node tree.Node) (descend bool) {
	switch n := node.(type) {
	case *tree.Use:
		if f.unset[n.Var] && !f.left && f.found[n.Var].pos == source.NoPos && !f.isSetElsewhere(n.Var) {
			f.found[n.Var] = readSite{n.Pos, f.proc}
		}
	case *tree.Call:
		for _, arg := range n.Args {
			f.follow(arg)
		}
		f.called = true
		f.setAll(n.Results)
	case *tree.Declare:
		f.follow(n.Size)
		f.set(n.Var)
	case *tree.Assign:
		f.follow(n.Value)
		f.set(n.Var)
	case *tree.If:
		f.conditional(n)
	case *tree.While:
		f.follow(n.Cond)
		f.maybe(n.Body, n.Step)
	case *tree.DoWhile:
		left := f.left
		f.follow(n.Body, n.Cond)
		f.left = left
	case *tree.For:
		f.follow(n.From, n.To)
		f.maybe(n.Body)
	case *tree.Return:
		f.follow(n.Value)
		f.left = true
	case *tree.Break, *tree.Continue, *tree.Halt:
		f.left = true
	default:
		return true
	}
	return false
}

// conditional keeps what is set by every branch whose end is reached.
func (f *flow) conditional(cmd *tree.If) {
	var common []*tree.Var
	left, reached := f.left, false
	branch := func(body tree.Cmd) {
		mark := len(f.trail)
		f.follow(body)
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
		f.follow(cmd.Cond)
		branch(cmd.Then)
		rest = cmd.Else
	}
	branch(rest)
	f.setAll(common)
	f.left = !reached
}
