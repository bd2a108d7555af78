package smc

import (
	"slices"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// advance makes up to allowed transitions. It holds SIMP's own rules, which are most of any run, and keeps
// the two stacks in locals for them; extension holds the others.
func (m *machine) advance(allowed int64) (err *diag.Error) {
	c, r := m.control, m.results
	left := allowed
	for ; left > 0 && len(c) > 0; left-- {
		top := c[len(c)-1]
		c = c[:len(c)-1]
		switch p := top.phrase; top.form {
		case phrase.Constant: // ⟨n·c, r, m⟩ → ⟨c, n·r, m⟩
			r = append(r, store.Value{Int: p.Value, From: p})
		case phrase.Variable: // ⟨!l·c, r, m⟩ → ⟨c, m(l)·r, m⟩
			cell := m.memory.Cell(p.Var)
			if !cell.Set && m.memory.Program.Strict {
				m.control, m.results, m.steps = c, r, m.steps+allowed-left
				return m.memory.Locate(runenv.UnsetError(p.Var.Name), p.Pos)
			}
			r = append(r, store.Value{Int: cell.Value, From: p})
		case phrase.Binary: // ⟨(E₁ op E₂)·c, r, m⟩ → ⟨E₁·E₂·op·c, r, m⟩
			c = append(c, item{binaryToken, p}, whole(p.Y), whole(p.X))
		case binaryToken: // ⟨op·c, n₂·n₁·r, m⟩ → ⟨c, n·r, m⟩
			x, y := &r[len(r)-2], &r[len(r)-1]
			z, ok := p.Op.Quick(x.Int, y.Int)
			if !ok {
				m.control, m.results = c, r
				z, err = m.memory.Env.Apply(p.Op, x.Int, y.Int)
				if err != nil {
					m.steps += allowed - left
					return m.memory.Locate(err, p.Pos)
				}
			}
			*x, r = store.Value{Int: z, From: p}, r[:len(r)-1]
		case phrase.Skip: // ⟨skip·c, r, m⟩ → ⟨c, r, m⟩
		case phrase.Assign: // ⟨(l := E)·c, r, m⟩ → ⟨E·:=·c, l·r, m⟩
			c, r = append(c, item{assignToken, p}, whole(p.X)), append(r, store.Value{From: p})
		case assignToken: // ⟨:=·c, n·l·r, m⟩ → ⟨c, r, m[l ↦ n]⟩
			m.memory.Assign(p.Var, r[len(r)-1].Int)
			r = r[:len(r)-2]
		case phrase.Sequence: // ⟨(C₁; C₂)·c, r, m⟩ → ⟨C₁·C₂·c, r, m⟩
			c = append(c, whole(p.Y), whole(p.X))
		case phrase.If: // ⟨(if B then C₁ else C₂)·c, r, m⟩ → ⟨B·if·c, C₁·C₂·r, m⟩
			c, r = append(c, item{ifToken, p}, whole(p.X)), append(r, store.Value{From: p})
		case ifToken: // ⟨if·c, True·C₁·C₂·r, m⟩ → ⟨C₁·c, r, m⟩, and C₂ for False
			branch := p.Y
			if r[len(r)-1].Int.IsZero() {
				branch = p.Z
			}
			c, r = append(c, whole(branch)), r[:len(r)-2]
		case phrase.While: // ⟨(while B do C)·c, r, m⟩ → ⟨B·while·c, B·C·r, m⟩
			c, r = append(c, item{whileToken, p}, whole(p.X)), append(r, store.Value{From: p})
		case whileToken: // ⟨while·c, True·B·C·r, m⟩ → ⟨C·(while B do C)·c, r, m⟩, and ⟨c, r, m⟩ for False
			if !r[len(r)-1].Int.IsZero() {
				c = append(c, whole(p.Z), whole(p.Y))
			}
			r = r[:len(r)-2]
		default:
			m.control, m.results = c, r
			err = m.extension(top.form, p)
			if err != nil {
				m.steps += allowed - left
				return m.memory.Locate(err, p.Pos)
			}
			c, r = m.control, m.results
		}
	}
	m.control, m.results, m.steps = c, r, m.steps+allowed-left
	return nil
}

func whole(p *phrase.Phrase) item { return item{p.Kind, p} }

// extension makes the transition for an item that was just popped.
func (m *machine) extension(form phrase.Kind, p *phrase.Phrase) *diag.Error {
	switch form {
	case phrase.Negate, phrase.Not, phrase.Element:
		m.split(unaryToken, p, p.X)
	case unaryToken:
		x, err := m.memory.Apply(p, m.take().Int)
		m.give(x, p)
		return err
	case phrase.Input, phrase.Length, phrase.Reference:
		x, err := m.memory.Evaluate(p)
		m.give(x, p)
		return err
	case phrase.Shortcut:
		m.split(shortcutToken, p, p.X)
	case shortcutToken:
		m.shortcut(p, m.take().Int)
	case truthToken:
		m.give(num.OfBool(!m.take().Int.IsZero()), p)
	case phrase.Store:
		m.split(storeToken, p, p.X, p.Y)
	case storeToken:
		x := m.take().Int
		return m.memory.SetElement(p.Var, m.take().Int, x)
	case phrase.Declare:
		m.memory.Declare(p.Var)
	case phrase.Allocate, phrase.Putc, phrase.Assert, phrase.Assume:
		m.split(performToken, p, p.X)
	case phrase.Print:
		return m.print(p)
	case performToken:
		return m.memory.Perform(p, m.take().Int)
	case phrase.Block:
		m.split(endToken, p, p.X)
	case endToken:
		m.memory.Free(p.Vars...)
	case phrase.DoWhile:
		m.push(p.Y)
		m.push(p.X)
	case phrase.For:
		m.split(forToken, p, p.X, p.Y)
	case forToken:
		bound := m.take()
		m.round(p, m.take().Int, bound)
	case nextToken:
		m.round(p, p.Successor(m.memory.Cell(p.Var).Value), m.take())
	case phrase.Break:
		m.unwindTo(p.X)
		m.discard()
	case phrase.Continue:
		m.unwindTo(p.X)
	case phrase.Invoke:
		m.split(dropToken, p, p.X)
	case dropToken:
		m.take()
	case phrase.Call:
		m.split(callToken, p, p.Args...)
	case callToken:
		return m.call(p)
	case frameToken:
		m.memory.Leave()
		m.give(num.Int{}, p)
	case phrase.Return:
		m.split(returnToken, p, p.X)
	case returnToken:
		m.leave(m.take().Int)
	case phrase.Halt:
		m.control, m.results = m.control[:0], m.results[:0]
		m.memory.Halt()
	default:
		panic(phrase.Unknown(form))
	}
	return nil
}

// split takes p apart: its parts will run in order, and then its token.
func (m *machine) split(token phrase.Kind, p *phrase.Phrase, parts ...*phrase.Phrase) {
	m.control = append(m.control, item{token, p})
	for _, part := range slices.Backward(parts) {
		m.push(part)
	}
}

func (m *machine) give(x num.Int, from *phrase.Phrase) {
	m.results = append(m.results, store.Value{Int: x, From: from})
}

func (m *machine) shortcut(p *phrase.Phrase, left num.Int) {
	if p.Decides(left) {
		m.give(num.OfBool(!left.IsZero()), p)
	} else {
		m.split(truthToken, p, p.Y)
	}
}

func (m *machine) print(p *phrase.Phrase) *diag.Error {
	if p.Y != nil {
		m.push(p.Y)
	}
	if p.X == nil {
		return m.memory.Perform(p, num.Int{})
	}
	m.split(performToken, p, p.X)
	return nil
}

// round starts the round of a for in which its variable is i. The bound waits among the results.
func (m *machine) round(loop *phrase.Phrase, i num.Int, bound store.Value) {
	if !loop.InRange(i, bound.Int) {
		m.memory.Free(loop.Var)
		return
	}
	m.memory.Assign(loop.Var, i)
	m.results = append(m.results, bound)
	m.split(nextToken, loop, loop.Z)
}

func (m *machine) call(p *phrase.Phrase) *diag.Error {
	first := len(m.results) - len(p.Args)
	if err := m.memory.Enter(p, m.results[first:], m.stackBytes()); err != nil {
		return err
	}
	m.control, m.results = store.Grow(m.control, 16), store.Grow(m.results[:first], 16)
	m.split(frameToken, p, p.Proc.Body)
	return nil
}

func (m *machine) leave(x num.Int) {
	for m.top().form != frameToken {
		m.discard()
	}
	m.memory.Leave()
	m.give(x, m.pop().phrase)
}

func (m *machine) unwindTo(loop *phrase.Phrase) {
	for !loop.Resumes(m.top().phrase) {
		m.discard()
	}
}

// discard drops the top item without running it, and whatever it holds.
func (m *machine) discard() {
	switch top := m.pop(); top.form {
	case endToken:
		m.memory.Free(top.phrase.Vars...)
	case nextToken:
		m.memory.Free(top.phrase.Var)
		m.take()
	}
}
