package ir

import (
	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
)

func (l *lowerer) command(c tree.Cmd) {
	switch c := c.(type) {
	case *tree.Assign:
		l.store(l.variable(c.Var), l.operand(c, c.Value), c.Pos)
		l.assigned.learn(c.Var)
	case *tree.Store:
		index, value := l.expression(c.Index), l.expression(c.Value)
		l.addNamed(ssa.SetElement, c.Array.Name, c.Pos, l.handle(c.Array, c.Pos), index, value)
	case *tree.Seq:
		l.sequence(c)
	case *tree.Block:
		outside := len(l.arrays)
		l.command(c.Body)
		l.release(outside, c.Pos)
		l.arrays = l.arrays[:outside]
	case *tree.Declare:
		l.declare(c)
	case *tree.If:
		l.ifChain(c)
	case *tree.While:
		l.while(c)
	case *tree.DoWhile:
		l.doWhile(c)
	case *tree.For:
		l.forLoop(c)
	case *tree.Print:
		l.print(c)
	case *tree.Putc:
		l.add(ssa.Putc, c.Pos, l.expression(c.Value))
	case *tree.Assert:
		l.assert(c)
	case *tree.Invoke:
		l.expression(c.Call)
	case *tree.Return:
		l.returnFrom(c)
	case *tree.Break:
		l.endRound(l.loops[len(l.loops)-1].exit, c.Pos)
	case *tree.Continue:
		l.endRound(l.loops[len(l.loops)-1].next, c.Pos)
	case *tree.Halt:
		l.exit(ssa.Halt, c.Pos)
	case *tree.Skip, nil:
	default:
		panic(tree.Unknown(c))
	}
}

func (l *lowerer) sequence(c *tree.Seq) {
	heavy := l.plan.heavy[c]
	for _, element := range c.Cmds {
		if l.block == nil {
			return
		}
		// A loop after much straight-line code starts afresh, so that the optimizer can take it alone.
		if heavy && (l.isFull() || !l.f.HasLoop && isLoop(element) && l.f.NumValues() > l.plan.bounds.weight/4) {
			l.place(l.newLabel(true), element.Position())
		}
		l.command(element)
	}
}

func isLoop(c tree.Node) bool {
	switch c.(type) {
	case *tree.While, *tree.DoWhile, *tree.For:
		return true
	}
	return false
}

func (l *lowerer) declare(c *tree.Declare) {
	variable, name := l.variable(c.Var), c.Var.Name
	switch {
	case c.Size != nil && c.Var.Global:
		l.addNamed(ssa.DeclareArray, name, c.Pos, l.f.Short(l.plan.handles[c.Var]), l.expression(c.Size))
	case c.Size != nil:
		l.store(variable, l.addNamed(ssa.NewArray, name, c.Pos, l.expression(c.Size)), c.Pos)
		l.arrays = append(l.arrays, c.Var)
	case c.Var.Global:
		l.store(variable, l.add(ssa.OrZero, c.Pos, l.load(variable, c.Pos)), c.Pos)
	default:
		l.store(variable, l.f.Short(0), c.Pos)
	}
	l.assigned.learn(c.Var)
}

// release frees the local arrays beyond the first kept.
func (l *lowerer) release(kept int, pos source.Pos) {
	if l.block != nil && len(l.arrays) > kept {
		l.add(ssa.Release, pos, l.handle(l.arrays[kept], pos))
	}
}

func (l *lowerer) endRound(to *label, pos source.Pos) {
	l.release(l.loops[len(l.loops)-1].arrays, pos)
	l.jump(to, pos)
}

func (l *lowerer) returnFrom(c *tree.Return) {
	result := l.f.Short(0)
	if c.Value != nil {
		result = l.operand(c, c.Value)
	}
	l.release(0, c.Pos)
	l.exit(ssa.Return, c.Pos, result)
}

// ifChain lowers an if with its whole chain of else-ifs.
func (l *lowerer) ifChain(c *tree.If) {
	heavy := l.plan.heavy[c]
	end, mark := l.newLabel(heavy), l.assigned.mark()
	var arms meet
	rest := tree.Cmd(c)
	for arm, ok := c, true; ok; arm, ok = rest.(*tree.If) {
		then, otherwise := l.newLabel(false), l.newLabel(heavy && (l.isFull() || l.plan.heavy[arm.Then]))
		l.condition(arm.Cond, then, otherwise)
		l.place(then, arm.Pos)
		l.command(arm.Then)
		l.assigned.leaveArm(&arms, mark, l.block != nil)
		l.jump(end, arm.Pos)
		l.place(otherwise, arm.Pos)
		rest = arm.Else
	}
	l.command(rest)
	l.assigned.leaveArm(&arms, mark, l.block != nil)
	if arms.reached {
		l.place(end, c.Pos)
	}
	for _, v := range arms.common {
		l.assigned.learn(v)
	}
}

// loopLabels are the places of a loop, in the order of its code.
type loopLabels struct{ body, next, test, exit *label }

func (l *lowerer) newLoop(c tree.Cmd) loopLabels {
	far := l.plan.heavy[c]
	return loopLabels{l.newLabel(far), l.newLabel(far), l.newLabel(far), l.newLabel(far)}
}

// loop lowers a body, then what ends its round, then the test.
func (l *lowerer) loop(at loopLabels, pos source.Pos, body tree.Cmd, step, test func()) {
	l.loops = append(l.loops, loop{at.exit, at.next, len(l.arrays)})
	mark := l.assigned.mark()
	l.place(at.body, pos)
	l.f.HasLoop = l.f.HasLoop || at.body.far == 0
	l.command(body)
	l.assigned.forget(mark)
	l.place(at.next, pos)
	step()
	l.assigned.forget(mark)
	l.place(at.test, pos)
	test()
	l.loops = l.loops[:len(l.loops)-1]
	l.place(at.exit, pos)
}

func (l *lowerer) while(c *tree.While) {
	at := l.newLoop(c)
	l.jump(at.test, c.Pos)
	l.loop(at, c.Pos, c.Body, func() { l.command(c.Step) }, func() { l.condition(c.Cond, at.body, at.exit) })
}

func (l *lowerer) doWhile(c *tree.DoWhile) {
	at := l.newLoop(c)
	l.loop(at, c.Pos, c.Body, func() {}, func() { l.condition(c.Cond, at.body, at.exit) })
}

// forLoop keeps its bound in a hidden variable unless it is a literal.
func (l *lowerer) forLoop(c *tree.For) {
	counter, by, within := l.variable(c.Var), int64(1), num.LessEqual
	if c.Down {
		by, within = -1, num.GreaterEqual
	}
	l.store(counter, l.expression(c.From), c.Pos)
	bound := func() *ssa.Value { return l.expression(c.To) }
	if _, isLiteral := c.To.(*tree.Literal); !isLiteral {
		hidden := l.newHidden()
		defer func() { l.nextHome-- }()
		l.store(hidden, l.expression(c.To), c.Pos)
		bound = func() *ssa.Value { return l.load(hidden, c.Pos) }
	}
	at := l.newLoop(c)
	l.jump(at.test, c.Pos)
	l.loop(at, c.Pos, c.Body,
		func() { l.store(counter, l.add(ssa.Add, c.Pos, l.load(counter, c.Pos), l.f.Short(by)), c.Pos) },
		func() { l.branch(within, l.load(counter, c.Pos), bound(), at.body, at.exit, c.Pos) })
}

func (l *lowerer) print(c *tree.Print) {
	for _, item := range c.Items {
		if l.isFull() && l.plan.heavy[c] {
			l.place(l.newLabel(true), c.Pos)
		}
		if item.Value == nil {
			l.addNamed(ssa.PrintText, item.Text, c.Pos)
			continue
		}
		x, op := l.operand(c, item.Value), ssa.Print
		if item.Spaced {
			l.addNamed(ssa.PrintText, " ", c.Pos)
		}
		if item.Value.Type() == tree.Bool {
			op = ssa.PrintBool
		}
		l.add(op, c.Pos, x)
	}
	if c.Newline {
		l.addNamed(ssa.PrintText, "\n", c.Pos)
	}
}
