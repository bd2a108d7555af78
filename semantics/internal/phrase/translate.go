package phrase

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/tree"
)

// Translate returns the phrases of a program.
func Translate(p *tree.Program) *Program {
	t := translator{procs: make([]Proc, len(p.Procs))}
	for i, proc := range p.Procs {
		t.procs[i] = Proc{Name: proc.Name, Locals: proc.Locals, Body: t.command(proc.Body)}
	}
	main := t.command(p.Body)
	if p.Result != nil && main.Kind == Skip {
		main = t.expression(p.Result)
	} else if p.Result != nil {
		main = t.sequence(main, t.expression(p.Result))
	}
	return &Program{Program: p, Main: main, slabs: append(t.full, t.slab)}
}

type translator struct {
	procs []Proc
	loop  *Phrase  // the innermost
	slab  []Phrase // allocating in bulk keeps neighbours together
	full  [][]Phrase
}

const maxSlab = 1024

func (t *translator) add(p Phrase) *Phrase {
	if len(t.slab) == cap(t.slab) {
		t.full = append(t.full, t.slab)
		t.slab = make([]Phrase, 0, min(2*cap(t.slab)+16, maxSlab))
	}
	t.slab = append(t.slab, p)
	return &t.slab[len(t.slab)-1]
}

func (t *translator) expression(e tree.Expr) *Phrase {
	var few [4]tree.Expr
	first, spine := tree.LeftSpine(e, few[:0])
	left := t.add(t.operand(first))
	left.Pos, left.Type = first.Position(), first.Type()
	for _, link := range slices.Backward(spine) {
		left = t.add(Phrase{Pos: link.Position(), Type: link.Type(), X: left})
		switch link := link.(type) {
		case *tree.Binary:
			left.Kind, left.Op, left.Y = Binary, link.Op, t.expression(link.Y)
		case *tree.Shortcut:
			left.Kind, left.Op, left.Y = Shortcut, link.Op, t.expression(link.Y)
		}
	}
	return left
}

func (t *translator) operand(e tree.Expr) Phrase {
	switch e := e.(type) {
	case *tree.Literal:
		return Phrase{Kind: Constant, Value: e.Value}
	case *tree.Use:
		if e.Var.Type == tree.Array {
			return Phrase{Kind: Reference, Var: e.Var}
		}
		return Phrase{Kind: Variable, Var: e.Var}
	case *tree.Negate:
		return Phrase{Kind: Negate, X: t.expression(e.X)}
	case *tree.Not:
		return Phrase{Kind: Not, X: t.expression(e.X)}
	case *tree.Input:
		return Phrase{Kind: Input}
	case *tree.Element:
		return Phrase{Kind: Element, Var: e.Array, X: t.expression(e.Index)}
	case *tree.Length:
		return Phrase{Kind: Length, Var: e.Array}
	case *tree.Call:
		args := make([]*Phrase, len(e.Args))
		for i, arg := range e.Args {
			args[i] = t.expression(arg)
		}
		return Phrase{Kind: Call, Detail: &Detail{Proc: &t.procs[e.Proc.Index], Args: args, Results: e.Results}}
	}
	panic(tree.Unknown(e))
}

func (t *translator) command(c tree.Cmd) *Phrase {
	switch c := c.(type) {
	case *tree.Seq:
		return t.commands(c.Cmds)
	case *tree.If:
		return t.conditional(c)
	case *tree.While:
		return t.while(c)
	case *tree.DoWhile:
		loop := t.while(&tree.While{Pos: c.Pos, Cond: c.Cond, Body: c.Body})
		return t.add(Phrase{Kind: DoWhile, Pos: c.Pos, X: loop.Y, Y: loop})
	case *tree.For:
		return t.count(c)
	case *tree.Print:
		return t.print(c)
	}
	p := t.add(t.simple(c))
	p.Pos = c.Position()
	return p
}

func (t *translator) simple(c tree.Cmd) Phrase {
	switch c := c.(type) {
	case *tree.Skip:
		return Phrase{Kind: Skip}
	case *tree.Assign:
		return Phrase{Kind: Assign, Var: c.Var, X: t.expression(c.Value)}
	case *tree.Store:
		return Phrase{Kind: Store, Var: c.Array, X: t.expression(c.Index), Y: t.expression(c.Value)}
	case *tree.Block:
		return Phrase{Kind: Block, X: t.command(c.Body), Detail: &Detail{Vars: c.Vars}}
	case *tree.Declare:
		if c.Size == nil {
			return Phrase{Kind: Declare, Var: c.Var}
		}
		return Phrase{Kind: Allocate, Var: c.Var, X: t.expression(c.Size)}
	case *tree.Putc:
		return Phrase{Kind: Putc, X: t.expression(c.Value)}
	case *tree.Assert:
		if c.Assumed {
			return Phrase{Kind: Assume, X: t.expression(c.Cond)}
		}
		return Phrase{Kind: Assert, X: t.expression(c.Cond)}
	case *tree.Invoke:
		return Phrase{Kind: Invoke, X: t.expression(c.Call)}
	case *tree.Return:
		if c.Value == nil {
			return Phrase{Kind: Return, X: t.add(Phrase{Kind: Constant, Pos: c.Pos})}
		}
		return Phrase{Kind: Return, X: t.expression(c.Value)}
	case *tree.Break:
		return Phrase{Kind: Break, X: t.loop}
	case *tree.Continue:
		return Phrase{Kind: Continue, X: t.loop}
	case *tree.Halt:
		return Phrase{Kind: Halt}
	}
	panic(tree.Unknown(c))
}

func (t *translator) sequence(first, second *Phrase) *Phrase {
	return t.add(Phrase{Kind: Sequence, Pos: first.Pos, X: first, Y: second})
}

func (t *translator) commands(cmds []tree.Cmd) (all *Phrase) {
	rest := &all
	for _, c := range cmds[:len(cmds)-1] {
		*rest = t.sequence(t.command(c), nil)
		rest = &(*rest).Y
	}
	*rest = t.command(cmds[len(cmds)-1])
	return all
}

func (t *translator) conditional(c tree.Cmd) (chain *Phrase) {
	rest := &chain
	for link, ok := c.(*tree.If); ok; link, ok = c.(*tree.If) {
		*rest = t.add(Phrase{Kind: If, Pos: link.Pos, X: t.expression(link.Cond), Y: t.command(link.Then)})
		rest, c = &(*rest).Z, link.Else
	}
	*rest = t.command(c)
	return chain
}

func (t *translator) while(c *tree.While) *Phrase {
	loop := t.add(Phrase{Kind: While, Pos: c.Pos, X: t.expression(c.Cond)})
	loop.Y, loop.Z = t.within(loop, c.Body), loop
	if c.Step != nil {
		loop.Z = t.sequence(t.within(loop, c.Step), loop)
	}
	done := t.add(Phrase{Kind: Skip, Pos: c.Pos})
	loop.Detail = &Detail{Unfolded: t.add(Phrase{Kind: If, Pos: c.Pos, X: loop.X, Y: t.sequence(loop.Y, loop.Z), Z: done})}
	return loop
}

func (t *translator) count(c *tree.For) *Phrase {
	loop := t.add(Phrase{Kind: For, Op: num.Add, Pos: c.Pos, Var: c.Var, X: t.expression(c.From), Y: t.expression(c.To)})
	if c.Down {
		loop.Op = num.Sub
	}
	loop.Z = t.within(loop, c.Body)
	return loop
}

func (t *translator) within(loop *Phrase, body tree.Cmd) *Phrase {
	outer := t.loop
	t.loop = loop
	defer func() { t.loop = outer }()
	return t.command(body)
}

func (t *translator) print(c *tree.Print) (rest *Phrase) {
	items := c.Items
	if len(items) == 0 {
		items = []tree.Item{{}}
	}
	for _, item := range slices.Backward(items) {
		detail := &Detail{Text: item.Text, Spaced: item.Spaced, Newline: c.Newline && rest == nil}
		rest = t.add(Phrase{Kind: Print, Pos: c.Pos, Y: rest, Detail: detail})
		if item.Value != nil {
			rest.X = t.expression(item.Value)
		}
	}
	return rest
}
