package bigstep

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// A rule tells apart the rules for one kind of phrase. The name of a rule is that of the kind, with this suffix.
type rule uint8

const (
	only      rule = iota
	whenTrue       // the condition holds, or the loop has a round
	whenFalse      // it does not
	cutShort       // the left operand decides
	byBreak        // the body ends with break
	byExit         // a premise does not end normally, and so the conclusion does not
)

// resume asks for the next premise of g, or concludes it.
func (m *machine) resume(g *goal) *diag.Error {
	p := g.phrase
	switch {
	case g.last:
		return m.conclude(g.rule)
	case p.Kind == phrase.While:
		return m.while(g, p)
	case p.Kind == phrase.DoWhile:
		return m.doWhile(g, p)
	case p.Kind == phrase.Block:
		return m.block(g, p)
	case p.Kind == phrase.For && g.proved > 2:
		return m.endRound(g, p)
	case p.Kind == phrase.Call && int(g.proved) > len(p.Args):
		return m.endCall(p)
	case m.outcome != normally:
		return m.conclude(byExit)
	}
	if operand := p.Operand(int(g.proved)); operand != nil {
		return m.premise(g, operand)
	}
	if p.Kind.IsCommand() {
		return m.command(g, p)
	}
	return m.expression(g, p)
}

// expression goes on with an expression whose operands have their values.
func (m *machine) expression(g *goal, p *phrase.Phrase) *diag.Error {
	var x num.Int
	var err *diag.Error
	switch p.Kind {
	case phrase.Shortcut:
		return m.shortcut(g, p)
	case phrase.Call:
		return m.call(g, p)
	case phrase.Binary:
		right := m.take()
		x, err = m.Env.Apply(p.Op, m.take(), right)
	case phrase.Negate, phrase.Not, phrase.Element:
		x, err = m.Apply(p, m.take())
	default:
		x, err = m.Evaluate(p)
	}
	return m.yield(only, x, err)
}

// command goes on with a command whose operands have their values.
func (m *machine) command(g *goal, p *phrase.Phrase) *diag.Error {
	switch p.Kind {
	case phrase.Assign, phrase.Allocate, phrase.Putc, phrase.Assert, phrase.Assume:
		return m.complete(only, m.Perform(p, m.take()))
	case phrase.Store:
		x := m.take()
		return m.complete(only, m.SetElement(p.Var, m.take(), x))
	case phrase.Declare:
		m.Declare(p.Var)
		m.changed(p.Var)
	case phrase.Sequence:
		return m.lastPremise(g, only, p.Y)
	case phrase.If:
		if m.take().IsZero() {
			return m.lastPremise(g, whenFalse, p.Z)
		}
		return m.lastPremise(g, whenTrue, p.Y)
	case phrase.For:
		return m.round(g, p)
	case phrase.Print:
		return m.print(g, p)
	case phrase.Invoke:
		m.take()
	case phrase.Return:
		m.outcome, m.returned = returning, m.take()
	case phrase.Break:
		m.outcome = breaking
	case phrase.Continue:
		m.outcome = continuing
	case phrase.Halt:
		m.outcome = halting
	case phrase.Skip:
	default:
		panic(phrase.Unknown(p.Kind))
	}
	return m.conclude(only)
}

func (m *machine) shortcut(g *goal, p *phrase.Phrase) *diag.Error {
	x := m.take()
	switch {
	case g.proved == 2:
		return m.yield(only, num.OfBool(!x.IsZero()), nil)
	case p.Decides(x):
		return m.yield(cutShort, num.OfBool(!x.IsZero()), nil)
	}
	return m.premise(g, p.Y)
}

func (m *machine) print(g *goal, p *phrase.Phrase) *diag.Error {
	var x num.Int
	if p.X != nil {
		x = m.take()
	}
	if err := m.Perform(p, x); err != nil {
		return err
	}
	if g.node != nil {
		if err := m.recorder.claimOutput(g); err != nil {
			return err
		}
	}
	if p.Y != nil {
		return m.lastPremise(g, only, p.Y)
	}
	return m.conclude(only)
}

func (m *machine) block(g *goal, p *phrase.Phrase) *diag.Error {
	m.changed(nil)
	if g.proved > 0 {
		m.free(p.Vars...)
		return m.conclude(only)
	}
	for _, v := range p.Vars {
		m.allocate(v, runenv.Cell{})
	}
	return m.premise(g, p.X)
}

// while has the premises: the condition, the body, the step if there is one, and the loop again.
func (m *machine) while(g *goal, p *phrase.Phrase) *diag.Error {
	if by, ended := m.loopEnds(); ended {
		return m.conclude(by)
	}
	switch {
	case g.proved == 0:
		return m.premise(g, p.X)
	case g.proved == 1 && m.take().IsZero():
		return m.conclude(whenFalse)
	case g.proved == 1:
		return m.premise(g, p.Y)
	case g.proved == 2 && p.Step() != nil:
		return m.premise(g, p.Step())
	}
	return m.lastPremise(g, whenTrue, p)
}

// doWhile has the premises: the body, and the while that follows it.
func (m *machine) doWhile(g *goal, p *phrase.Phrase) *diag.Error {
	if g.proved == 0 {
		return m.premise(g, p.X)
	}
	if by, ended := m.loopEnds(); ended {
		return m.conclude(by)
	}
	return m.lastPremise(g, only, p.Y)
}

// loopEnds takes a break or a continue from the last premise, and reports whether the loop is over, and why.
func (m *machine) loopEnds() (by rule, ended bool) {
	switch m.outcome {
	case returning, halting:
		return byExit, true
	case breaking:
		m.outcome = normally
		return byBreak, true
	}
	m.outcome = normally
	return only, false
}

// round runs the body of a for, if the two values that wait for it allow.
func (m *machine) round(g *goal, p *phrase.Phrase) *diag.Error {
	bound, i := m.take(), m.take()
	if !p.InRange(i, bound) {
		return m.conclude(whenFalse)
	}
	m.values = append(m.values, store.Value{Int: bound})
	m.allocate(p.Var, runenv.Cell{Set: true, Value: i})
	m.changed(p.Var)
	return m.premise(g, p.Z)
}

func (m *machine) endRound(g *goal, p *phrase.Phrase) *diag.Error {
	next, bound := p.Successor(m.cell(p.Var).Value), m.take()
	m.free(p.Var)
	m.changed(nil)
	if by, ended := m.loopEnds(); ended {
		return m.conclude(by)
	}
	if g.node != nil {
		rest := *p
		rest.X, rest.Y = phrase.Literal(next, tree.Int, p.Pos), phrase.Literal(bound, tree.Int, p.Pos)
		return m.lastPremise(g, whenTrue, &rest)
	}
	// With nothing to record, the rest of the loop needs no phrase of its own.
	m.values, g.proved = append(m.values, store.Value{Int: next}, store.Value{Int: bound}), 2
	return m.round(g, p)
}

func (m *machine) call(g *goal, p *phrase.Phrase) *diag.Error {
	if err := m.PushCall(p, m.stackBytes()+len(p.Proc.Locals)*store.CellBytes); err != nil {
		return err
	}
	first := len(m.values) - len(p.Args)
	m.arguments = m.arguments[:0]
	for i, arg := range p.Args {
		m.arguments = append(m.arguments, m.Argument(arg, m.values[first+i].Int))
	}
	m.enter(p.Proc, m.arguments)
	m.changed(nil)
	g.proved++
	m.goals, m.values = store.Grow(m.goals, 16), store.Grow(m.values[:first], 16)
	return m.prove(p.Proc.Body)
}

func (m *machine) endCall(p *phrase.Phrase) *diag.Error {
	leave := func() {
		m.PopCall()
		m.leave(p.Proc, m.Locals())
	}
	if m.outcome == halting {
		leave()
	} else {
		m.Return(leave)
	}
	m.changed(nil)
	switch m.outcome {
	case halting:
		return m.conclude(byExit)
	case returning:
		m.outcome = normally
		return m.yield(only, m.returned, nil)
	}
	return m.yield(only, num.Int{}, nil)
}
