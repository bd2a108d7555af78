package smallstep

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// contract applies the axiom for the redex in the top frame.
func (m *machine) contract() *diag.Error {
	redex := m.pop()
	switch p := redex.phrase; redex.form {
	case phrase.Variable, phrase.Input, phrase.Length, phrase.Reference: // x → M(x)
		x, err := m.memory.Evaluate(p)
		m.give(x, p)
		return err
	case phrase.Binary: // n₁ op n₂ → n₃
		y := m.take()
		z, err := m.memory.Env.Apply(p.Op, m.take(), y)
		m.give(z, p)
		return err
	case phrase.Assign: // x := n → null, M{n/x}
		m.memory.Assign(p.Var, m.take())
	case phrase.Sequence, againForm: // (null; p) → p
		m.focus = p.Y
	case phrase.If: // if true then p₁ else p₂ → p₁, and p₂ for false
		m.focus = p.Y
		if m.take().IsZero() {
			m.focus = p.Z
		}
	case phrase.While: // while b do p → if b then (p; while b do p) else null
		m.focus = p.Unfolded
	default:
		return m.extension(redex.form, p)
	}
	return nil
}

// extension holds the axioms for the rest of the language.
func (m *machine) extension(form phrase.Kind, p *phrase.Phrase) *diag.Error {
	switch form {
	case phrase.Negate, phrase.Not, phrase.Element:
		x, err := m.memory.Apply(p, m.take())
		m.give(x, p)
		return err
	case phrase.Shortcut:
		m.shortcut(p, m.take())
	case truthForm:
		m.give(num.OfBool(!m.take().IsZero()), p)
	case phrase.Store:
		x := m.take()
		return m.memory.SetElement(p.Var, m.take(), x)
	case phrase.Declare:
		m.memory.Declare(p.Var)
	case phrase.Allocate, phrase.Putc, phrase.Assert, phrase.Assume:
		return m.memory.Perform(p, m.take())
	case phrase.Print:
		return m.print(p)
	case phrase.Block:
		m.memory.Free(p.Vars...)
	case phrase.DoWhile:
		m.enter(againForm, p, p.X)
	case phrase.For:
		m.round(p)
	case roundForm:
		m.context = append(m.context, frame{phrase: p, form: phrase.For, entered: 2})
	case phrase.Break:
		m.unwindTo(p.X)
		m.discard()
	case phrase.Continue:
		m.unwindTo(p.X)
	case phrase.Invoke:
		m.take()
	case phrase.Call:
		return m.call(p)
	case bodyForm:
		m.memory.Leave()
		m.give(num.Int{}, p)
	case phrase.Return:
		m.leave(m.take())
	case phrase.Halt:
		m.context, m.values = m.context[:0], m.values[:0]
		m.memory.Halt()
	default:
		panic(phrase.Unknown(form))
	}
	return nil
}

func (m *machine) shortcut(p *phrase.Phrase, left num.Int) {
	switch {
	case p.Decides(left):
		m.give(num.OfBool(!left.IsZero()), p)
	case p.Y.Type == tree.Bool:
		m.focus = p.Y
	default:
		m.enter(truthForm, p, p.Y)
	}
}

func (m *machine) print(p *phrase.Phrase) *diag.Error {
	m.focus = p.Y
	if p.X == nil {
		return m.memory.Perform(p, num.Int{})
	}
	return m.memory.Perform(p, m.take())
}

// round is for i := n₁ to n₂ do p → (p; for i := n₁+1 to n₂ do p), M{n₁/i}; or null once n₁ is past n₂.
func (m *machine) round(loop *phrase.Phrase) {
	bound, i := m.take(), m.take()
	if !loop.InRange(i, bound) {
		m.memory.Free(loop.Var)
		return
	}
	m.memory.Assign(loop.Var, i)
	m.give(loop.Successor(i), loop)
	m.give(bound, loop)
	m.enter(roundForm, loop, loop.Z)
}

func (m *machine) call(p *phrase.Phrase) *diag.Error {
	first := len(m.values) - len(p.Args)
	if err := m.memory.Enter(p, m.values[first:], m.stackBytes()); err != nil {
		return err
	}
	m.context, m.values = store.Grow(m.context, 16), store.Grow(m.values[:first], 16)
	m.enter(bodyForm, p, p.Proc.Body)
	return nil
}

func (m *machine) leave(x num.Int) {
	for m.top().form != bodyForm {
		m.discard()
	}
	m.memory.Leave()
	m.give(x, m.pop().phrase)
}

// unwindTo drops frames down to the one in which loop waits for its next round.
func (m *machine) unwindTo(loop *phrase.Phrase) {
	for !m.top().resumes(loop) {
		m.discard()
	}
}

func (f *frame) resumes(loop *phrase.Phrase) bool {
	if f.form == phrase.Sequence || f.form == againForm {
		return loop.Resumes(f.phrase.Y)
	}
	return f.phrase == loop
}

// discard drops the top frame, and whatever it holds.
func (m *machine) discard() {
	switch top := m.pop(); top.form {
	case phrase.Block:
		m.memory.Free(top.phrase.Vars...)
	case roundForm:
		m.memory.Free(top.phrase.Var)
		m.values = m.values[:len(m.values)-2]
	}
}
