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
		l.assign(c, l.expression(c.Value))
	case *tree.Store:
		index, value := l.expression(c.Index), l.expression(c.Value)
		l.addNamed(ssa.SetElement, c.Array.Name, c.Pos, l.handle(c.Array, c.Pos), index, value)
	case *tree.Seq:
		l.sequence(c.Cmds)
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
		l.loop(c.Pos, c.Body, l.entryOf(c.Cond), func(l *lowerer) { l.command(c.Step) }, testOf(c.Cond))
	case *tree.DoWhile:
		l.loop(c.Pos, c.Body, atBody, func(*lowerer) {}, testOf(c.Cond))
	case *tree.For:
		l.forLoop(c)
	case *tree.Print:
		l.print(c.Items, c.Newline, c.Pos)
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
		l.storeShadows(nil, c.Pos)
		l.exit(ssa.Halt, c.Pos)
	case *tree.Skip, nil:
	default:
		panic(tree.Unknown(c))
	}
}

func (l *lowerer) assign(c *tree.Assign, x *ssa.Value) {
	l.store(l.variable(c.Var), x, c.Pos)
	l.assigned.learn(c.Var)
}

func (l *lowerer) sequence(commands []tree.Cmd) {
	for i := 0; i < len(commands) && l.block != nil; i++ {
		l.command(commands[i])
	}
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

func (l *lowerer) endRound(to *ssa.Block, pos source.Pos) {
	l.release(l.loops[len(l.loops)-1].arrays, pos)
	l.jump(to, pos)
}

func (l *lowerer) returnFrom(c *tree.Return) {
	result := l.f.Short(0)
	if c.Value != nil {
		result = l.expression(c.Value)
	}
	l.returnValue(result, c.Pos)
}

func (l *lowerer) returnValue(x *ssa.Value, pos source.Pos) {
	x = l.sendResults(x, pos)
	l.release(0, pos)
	l.storeShadows(nil, pos)
	l.exit(ssa.Return, pos, x)
}

// ifChain lowers an if with its whole chain of else-ifs.
func (l *lowerer) ifChain(c *tree.If) {
	end, mark := l.f.NewBlock(), l.assigned.mark()
	var arms meet
	rest := tree.Cmd(c)
	for arm, ok := c, true; ok; arm, ok = rest.(*tree.If) {
		l.arm(arm, &arms, end)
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

// arm lowers an if without its else, which is the code that follows.
func (l *lowerer) arm(c *tree.If, arms *meet, end *ssa.Block) {
	then, otherwise, mark := l.f.NewBlock(), l.f.NewBlock(), l.assigned.mark()
	l.condition(c.Cond, then, otherwise)
	l.place(then, c.Pos)
	l.command(c.Then)
	l.assigned.leaveArm(arms, mark, l.block != nil)
	l.jump(end, c.Pos)
	l.place(otherwise, c.Pos)
}

// A test ends the current block with a jump to one of two.
type test func(l *lowerer, yes, no *ssa.Block)

func testOf(e tree.Expr) test {
	return func(l *lowerer, yes, no *ssa.Block) { l.condition(e, yes, no) }
}

// A loopEntry is the way into a loop.
type loopEntry uint8

const (
	atBody loopEntry = iota
	atTest
	afterCopyOfTest
)

// entryOf returns the way into a loop that tests first. A for loop has no condition.
func (l *lowerer) entryOf(condition tree.Expr) loopEntry {
	if l.plain && isRepeatable(condition) {
		return afterCopyOfTest
	}
	return atTest
}

// loop lowers a body, then the step that ends its round, then the test.
func (l *lowerer) loop(pos source.Pos, body tree.Cmd, entry loopEntry, step func(*lowerer), holds test) {
	top, next, bottom, exit := l.f.NewBlock(), l.f.NewBlock(), l.f.NewBlock(), l.f.NewBlock()
	header := top
	switch entry {
	case atTest:
		header = bottom
		l.jump(bottom, pos)
	case afterCopyOfTest:
		holds(l, top, exit)
	}
	l.loopCount++
	header.LoopNumber = l.loopCount
	l.loops = append(l.loops, loop{exit, next, len(l.arrays)})
	mark := l.assigned.mark()
	l.place(top, pos)
	l.command(body)
	l.assigned.forget(mark)
	if !l.plain || len(next.Preds) > 0 || l.block == nil {
		l.place(next, pos)
	}
	step(l)
	l.assigned.forget(mark)
	if !l.plain || entry == atTest {
		l.place(bottom, pos)
	}
	holds(l, top, exit)
	l.loops = l.loops[:len(l.loops)-1]
	l.place(exit, pos)
}

func (l *lowerer) forLoop(c *tree.For) {
	loop := counting{c, l.nextHome}
	loop.start(l)
	l.nextHome += loop.hidden()
	l.loop(c.Pos, c.Body, l.entryOf(nil), loop.step, loop.test)
	l.nextHome -= loop.hidden()
}

// counting is the parts of a for loop. Its bound is kept in a hidden variable, unless it is a literal.
type counting struct {
	*tree.For
	bound int32
}

// hidden returns the number of hidden variables that the loop needs.
func (c counting) hidden() int32 {
	if isLiteral(c.To) {
		return 0
	}
	return 1
}

func (c counting) start(l *lowerer) {
	l.store(l.variable(c.Var), l.expression(c.From), c.Pos)
	if c.hidden() > 0 {
		l.store(c.bound, l.expression(c.To), c.Pos)
	}
}

func (c counting) step(l *lowerer) {
	counter, by := l.variable(c.Var), int64(1)
	if c.Down {
		by = -1
	}
	l.store(counter, l.add(ssa.Add, c.Pos, l.load(counter, c.Pos), l.f.Short(by)), c.Pos)
}

func (c counting) test(l *lowerer, yes, no *ssa.Block) {
	within, counter := num.LessEqual, l.load(l.variable(c.Var), c.Pos)
	if c.Down {
		within = num.GreaterEqual
	}
	if c.hidden() > 0 {
		l.branch(within, counter, l.load(c.bound, c.Pos), yes, no, c.Pos)
	} else {
		l.branch(within, counter, l.expression(c.To), yes, no, c.Pos)
	}
}

func (l *lowerer) print(items []tree.Item, newline bool, pos source.Pos) {
	for _, item := range items {
		if item.Value == nil {
			l.addNamed(ssa.PrintText, item.Text, pos)
		} else {
			l.printValue(item, l.expression(item.Value), pos)
		}
	}
	if newline {
		l.addNamed(ssa.PrintText, "\n", pos)
	}
}

func (l *lowerer) printValue(item tree.Item, x *ssa.Value, pos source.Pos) {
	if item.Spaced {
		l.addNamed(ssa.PrintText, " ", pos)
	}
	if item.Value.Type() == tree.Bool {
		l.add(ssa.PrintBool, pos, x)
	} else {
		l.add(ssa.Print, pos, x)
	}
}
