// Package smallstep is the structured transition semantics: ⟨phrase, memory⟩ → ⟨phrase′, memory′⟩.
//
// Each transition is one axiom, applied at the bottom of a chain of rules such as "if e → e′ then
// x := e → x := e′". Rebuilding the phrase and searching it again would make a step cost as much as the
// program is deep. So the machine keeps the phrase open at the place of the last step: a context, with one
// frame for each rule of that chain, and a focus in its hole. That is an evaluation context, and finding the
// next redex from there is refocusing. Only a trace plugs the two together again.
package smallstep

import (
	"unsafe"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// Run reduces p to null, or to a value.
func Run(p *tree.Program, env *runenv.Env) *diag.Error {
	m := newMachine(phrase.Translate(p), env)
	return m.run(m.contract)
}

// A frame is a phrase with a hole in place of one operand. The operands before the hole are values.
type frame struct {
	phrase  *phrase.Phrase
	form    phrase.Kind // the phrase's kind, or one of the forms below
	entered int32       // operands, counting the one in the hole
}

// These forms arise only during a run.
const (
	truthForm = phrase.Kinds + iota // □ ≠ 0, the end of a Shortcut with an integer on its right
	roundForm                       // □; for i := n₁ to n₂ do p
	bodyForm                        // f⟦□⟧, a running call
	againForm                       // □; while b do p, the start of a DoWhile
)

type machine struct {
	context []frame
	values  []store.Value  // the operands that the frames have finished with
	focus   *phrase.Phrase // nil when the hole holds null, or the last of values
	memory  *store.Store
	steps   int64
}

func newMachine(p *phrase.Program, env *runenv.Env) *machine {
	m := &machine{focus: p.Main, memory: store.New(p, env)}
	env.Census = func() int64 { return m.memory.Census(m.values) }
	return m
}

// run calls step for each redex, within the limits.
func (m *machine) run(step func() *diag.Error) *diag.Error {
	env := m.memory.Env
	defer func() { env.Steps = m.steps }()
	for allowed := int64(0); m.refocus(); allowed-- {
		var err *diag.Error
		redex := m.top().phrase
		if allowed == 0 {
			allowed, err = env.Poll(m.steps)
		}
		if err == nil {
			err = step()
		}
		if err != nil {
			return m.memory.Locate(err, redex.Pos)
		}
		m.steps++
	}
	if len(m.values) > 0 {
		env.Result = runenv.Cell{Set: true, Value: m.values[0].Int}
	}
	return nil
}

// refocus moves to the next redex, which it leaves as the top frame with all its operands evaluated.
// It reports false in a terminal configuration.
func (m *machine) refocus() bool {
	for {
		switch p := m.focus; {
		case p == nil, p.Kind == phrase.Skip:
		case p.Kind == phrase.Constant:
			m.give(p.Value, p)
		default:
			m.context = append(m.context, frame{phrase: p, form: p.Kind})
		}
		m.focus = nil
		if len(m.context) == 0 {
			return false
		}
		top := m.top()
		if top.form >= phrase.Kinds {
			return true
		}
		m.focus = top.phrase.Operand(int(top.entered))
		if m.focus == nil {
			return true
		}
		top.entered++
	}
}

func (m *machine) top() *frame { return &m.context[len(m.context)-1] }

func (m *machine) pop() frame {
	top := *m.top()
	m.context = m.context[:len(m.context)-1]
	return top
}

// enter puts the focus on inner, in the hole of a run-time form of p.
func (m *machine) enter(form phrase.Kind, p, inner *phrase.Phrase) {
	m.context, m.focus = append(m.context, frame{phrase: p, form: form, entered: 1}), inner
}

func (m *machine) give(x num.Int, from *phrase.Phrase) {
	m.values = append(m.values, store.Value{Int: x, From: from})
}

func (m *machine) take() num.Int {
	top := m.values[len(m.values)-1]
	m.values = m.values[:len(m.values)-1]
	return top.Int
}

func (m *machine) stackBytes() int {
	return len(m.context)*int(unsafe.Sizeof(frame{})) + len(m.values)*store.ValueBytes
}
