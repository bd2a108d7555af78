package ir

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

func (l *lowerer) expression(e tree.Expr) *ssa.Value {
	switch e := e.(type) {
	case *tree.Literal:
		return l.f.Const(e.Value)
	case *tree.Use:
		return l.use(e)
	case *tree.Negate:
		return l.add(ssa.Sub, e.Pos, l.f.Short(0), l.expression(e.X))
	case *tree.Not:
		return l.binary(num.Equal, l.expression(e.X), l.f.Short(0), e.Pos)
	case *tree.Input:
		if e.IsBool {
			return l.add(ssa.ReadBool, e.Pos)
		}
		return l.add(ssa.Read, e.Pos)
	case *tree.Element:
		index := l.expression(e.Index)
		return l.addNamed(ssa.Element, e.Array.Name, e.Pos, l.handle(e.Array, e.Pos), index)
	case *tree.Length:
		return l.add(ssa.Length, e.Pos, l.declaredHandle(e.Array, e.Pos))
	case *tree.Call:
		return l.call(e)
	case *tree.Binary, *tree.Shortcut:
		return l.chain(e)
	}
	panic(tree.Unknown(e))
}

// chain lowers e with all the Binary and Shortcut nodes down its left side.
func (l *lowerer) chain(e tree.Expr) *ssa.Value {
	outer := len(l.spine)
	e, l.spine = tree.LeftSpine(e, l.spine)
	x := l.expression(e)
	for i := len(l.spine) - 1; i >= outer; i-- {
		x = l.link(x, l.spine[i])
	}
	l.spine = l.spine[:outer]
	return x
}

// link lowers a Binary or a Shortcut whose left operand is x.
func (l *lowerer) link(x *ssa.Value, e tree.Expr) *ssa.Value {
	if binary, ok := e.(*tree.Binary); ok {
		return l.binary(binary.Op, x, l.expression(binary.Y), binary.Pos)
	}
	return l.shortcut(x, e.(*tree.Shortcut))
}

func (l *lowerer) binary(op num.Op, x, y *ssa.Value, pos source.Pos) *ssa.Value {
	if op == num.Monus {
		return l.monus(x, y, pos)
	}
	if l.plain {
		if v := l.simplified(op, x, y); v != nil {
			return v
		}
	}
	if op == num.Sub && y.IsShortConst() && y.Word != num.MinShort {
		op, y = num.Add, l.f.Short(-y.Word)
	}
	v := l.add(ssa.OpOf(op), pos, x, y)
	if op.IsComparison() {
		v.Rel = op
	}
	return v
}

// shortcut returns the truth value of e, whose left operand is x.
func (l *lowerer) shortcut(x *ssa.Value, e *tree.Shortcut) *ssa.Value {
	right, end := l.f.NewBlock(), l.f.NewBlock()
	decided, open := int64(0), num.NotEqual
	if e.Op == num.Or {
		decided, open = 1, num.Equal
	}
	l.branch(open, x, l.f.Short(0), right, end, e.Pos)
	l.place(right, e.Pos)
	y := l.expression(e.Y)
	if e.Y.Type() != tree.Bool {
		y = l.binary(num.NotEqual, y, l.f.Short(0), e.Pos)
	}
	l.place(end, e.Pos)
	return l.add(ssa.Phi, e.Pos, l.f.Short(decided), y)
}

func (l *lowerer) use(e *tree.Use) *ssa.Value {
	if e.Var.Type == tree.Array {
		return l.declaredHandle(e.Var, e.Pos)
	}
	x := l.load(l.variable(e.Var), e.Pos)
	switch {
	case l.assigned.isSet(e.Var):
		return x
	case l.source.Strict:
		return l.addNamed(ssa.Require, e.Var.Name, e.Pos, x)
	}
	return l.add(ssa.OrZero, e.Pos, x)
}

func (l *lowerer) handle(array *tree.Var, pos source.Pos) *ssa.Value {
	if !array.Global {
		return l.load(l.variable(array), pos)
	}
	return l.f.Short(l.plan.handles[array])
}

// declaredHandle is handle for uses that have no bounds check to find that the array does not exist yet.
func (l *lowerer) declaredHandle(array *tree.Var, pos source.Pos) *ssa.Value {
	handle := l.handle(array, pos)
	if !l.assigned.isSet(array) {
		l.addNamed(ssa.RequireArray, array.Name, pos, handle)
	}
	return handle
}

func (l *lowerer) call(e *tree.Call) *ssa.Value {
	args := make([]*ssa.Value, len(e.Args))
	for i, arg := range e.Args {
		args[i] = l.expression(arg)
	}
	if e.Results != nil {
		return l.callForResults(e, args)
	}
	return l.emitCall(e, args)
}

func (l *lowerer) emitCall(e *tree.Call, args []*ssa.Value) *ssa.Value {
	callee := l.plan.Program.Procs[e.Proc.Index]
	l.storeShadows(callee, e.Pos)
	v := l.add(ssa.Call, e.Pos, args...)
	v.Aux = callee.Index
	l.loadShadows(callee, e.Pos)
	return v
}

// condition jumps to yes if e holds, and otherwise to no.
func (l *lowerer) condition(e tree.Expr, yes, no *ssa.Block) {
	switch e := e.(type) {
	case *tree.Not:
		l.condition(e.X, no, yes)
		return
	case *tree.Shortcut:
		l.shortcuts(e, yes, no)
		return
	case *tree.Binary:
		if e.Op.IsComparison() {
			l.compare(e.Op, l.expression(e.X), l.expression(e.Y), yes, no, e.Pos)
			return
		}
	}
	l.compare(num.NotEqual, l.expression(e), l.f.Short(0), yes, no, e.Position())
}

// shortcuts lowers, as a condition, a Shortcut and those down its left side.
func (l *lowerer) shortcuts(e tree.Expr, yes, no *ssa.Block) {
	type operand struct {
		tree.Expr
		start, yes, no *ssa.Block
	}
	var later []operand
	for link, ok := e.(*tree.Shortcut); ok; link, ok = e.(*tree.Shortcut) {
		right := operand{link.Y, l.f.NewBlock(), yes, no}
		later, e = append(later, right), link.X
		if link.Op == num.And {
			yes = right.start
		} else {
			no = right.start
		}
	}
	l.condition(e, yes, no)
	for _, right := range slices.Backward(later) {
		l.place(right.start, right.Position())
		l.condition(right.Expr, right.yes, right.no)
	}
}
