package ir

import "impvm/internal/tree"

// A heavy else-if chain is planned as its tests, in one piece, and then a piece for each arm. So the assembler can make
// one jump table of the tests, however long the arms are, and only the arms that run are compiled.
//
//	if x = 1 { A } else if x = 2 { B }; C   =>   0: if x = 1 goto 1; if x = 2 goto 2; goto 3     1: A; goto 3     2: B; goto 3     3: C
//
// An arm that only goes on testing the same variable, as in a decision tree, stays with the tests.
type dispatch struct {
	starts map[tree.Cmd]*piece // of each arm
	arms   []tree.Cmd
	end    *piece
	room   int // the weight of the tests that may still join these
}

// widestDispatch is how many times as heavy as other pieces one of tests against constants may be.
const widestDispatch = 16

func (p *planner) ifChain(c *tree.If) {
	arms, last := armsOf(c)
	d := &dispatch{starts: make(map[tree.Cmd]*piece, len(arms)), end: new(piece)}
	for len(arms) > 0 {
		arms = arms[p.emitTests(arms, d):]
	}
	d.gather(last, nil)
	p.jump(d.starts[last])
	mark := p.assigned.mark()
	for _, arm := range d.arms {
		p.place(d.starts[arm], arm.Position())
		p.nested(arm)
		p.forget(mark)
		p.jump(d.end)
	}
	p.place(d.end, c.Pos)
}

// emitTests emits the tests of as many arms as a piece can take, and returns how many that is.
func (p *planner) emitTests(arms []*tree.If, d *dispatch) (count int) {
	p.makeRoom(weigh(arms[0].Cond), arms[0].Pos)
	room, spare := p.room(), widestDispatch*p.bounds.weight
	d.room = room + spare
	for ; count < len(arms); count++ {
		arm := arms[count]
		weight, subject := weigh(arm.Cond), subjectOf(arm.Cond)
		if count > 0 && (weight > d.room || weight > d.room-spare && !isConstantTest(arm.Cond)) {
			break
		}
		d.room -= weight
		d.gather(arm.Then, subject)
	}
	p.emit(room+spare-d.room, func(l *lowerer) { l.decide(arms[:count], d) })
	return count
}

// gather finds the arms in c, which a test of subject leads to.
func (d *dispatch) gather(c tree.Cmd, subject *tree.Var) {
	switch inner, isIf := c.(*tree.If); {
	case isIf && subject != nil && subjectOf(inner.Cond) == subject && d.room > 0:
		arms, last := armsOf(inner)
		for _, arm := range arms {
			d.room -= weigh(arm.Cond)
			d.gather(arm.Then, subject)
		}
		d.gather(last, nil)
	case isSkip(c):
		d.starts[c] = d.end
	case d.starts[c] == nil:
		d.starts[c], d.arms = new(piece), append(d.arms, c)
	}
}

// decide lowers the tests of some links of a chain. Their else is the code that follows.
func (l *lowerer) decide(arms []*tree.If, d *dispatch) {
	for _, arm := range arms {
		otherwise := l.f.NewBlock()
		if start := d.starts[arm.Then]; start != nil {
			l.condition(arm.Cond, l.departure(start), otherwise)
		} else {
			then := l.f.NewBlock()
			l.condition(arm.Cond, then, otherwise)
			l.place(then, arm.Pos)
			inner, last := armsOf(arm.Then.(*tree.If))
			l.decide(inner, d)
			l.jump(l.departure(d.starts[last]), arm.Pos)
		}
		l.place(otherwise, arm.Pos)
	}
}

// armsOf returns the links of an else-if chain, and its last else.
func armsOf(c *tree.If) (arms []*tree.If, last tree.Cmd) {
	for ok := true; ok; c, ok = last.(*tree.If) {
		arms, last = append(arms, c), c.Else
	}
	return arms, last
}

func isSkip(c tree.Cmd) bool {
	_, ok := c.(*tree.Skip)
	return ok
}

// isConstantTest reports whether e starts by comparing something with a literal.
func isConstantTest(e tree.Expr) bool {
	for link, ok := e.(*tree.Shortcut); ok; link, ok = e.(*tree.Shortcut) {
		e = link.X
	}
	test, ok := e.(*tree.Binary)
	return ok && test.Op.IsComparison() && (isLiteral(test.X) || isLiteral(test.Y))
}

// subjectOf returns the variable in e, if that has nothing but it, literals and operators.
func subjectOf(e tree.Expr) (subject *tree.Var) {
	alone := true
	tree.Walk(e, func(node tree.Node) bool {
		switch n := node.(type) {
		case *tree.Use:
			alone, subject = alone && (subject == nil || subject == n.Var), n.Var
		case *tree.Element, *tree.Length, *tree.Call, *tree.Input:
			alone = false
		}
		return alone
	})
	if !alone {
		return nil
	}
	return subject
}

func isLiteral(e tree.Expr) bool {
	_, ok := e.(*tree.Literal)
	return ok
}
