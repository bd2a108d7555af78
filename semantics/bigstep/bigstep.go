// Package bigstep is the natural semantics: env ⊢ ⟨phrase, σ⟩ → result, in one judgement.
//
// The machine builds the derivation from left to right. Its stack holds the goals between the root and the
// judgement being proved; a goal either asks for its next premise or concludes. That stack is the machine's
// own and not Go's, so recursion is bounded by the run's limits alone. A last premise whose result is also
// the conclusion's, such as the rest of a loop, takes its goal's place, so a long loop needs no room at all.
//
// A command ends normally, or by break, continue, return or halt. Such an outcome concludes each goal in
// turn until a loop or a call takes it.
package bigstep

import (
	"unsafe"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/render/derivation"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// Run finds the result of p without keeping its derivation. A step is one instance of a rule.
func Run(p *tree.Program, env *runenv.Env) *diag.Error {
	return newMachine(phrase.Translate(p), env).run()
}

// A goal is a judgement whose premises are being proved.
type goal struct {
	phrase *phrase.Phrase
	node   *derivation.Node // nil unless the judgement is recorded
	proved int32            // premises asked for so far
	rule   rule             // chosen once the premises tell
	last   bool             // the premise being proved gives this goal's result
}

// An outcome is the way in which a command ends.
type outcome uint8

const (
	normally outcome = iota
	breaking
	continuing
	returning
	halting
)

type machine struct {
	store.Actions
	environment
	goals     []goal
	values    []store.Value // the results of the premises proved so far
	outcome   outcome       // of the last premise
	returned  num.Int       // with the outcome returning
	arguments []runenv.Cell // scratch space for a call
	recorder  *recorder     // nil unless a derivation is wanted

	steps   int64
	allowed int64 // steps until the next poll
}

func newMachine(p *phrase.Program, env *runenv.Env) *machine {
	m := &machine{environment: newEnvironment(p, env)}
	m.Actions = store.Actions{Env: env, Program: p, Find: m.cell}
	env.Census = func() int64 { return m.Count(m.cells, m.values) }
	return m
}

func (m *machine) run() *diag.Error {
	err := m.prove(m.Program.Main)
	for err == nil && len(m.goals) > 0 {
		err = m.resume(m.top())
	}
	m.Env.Steps = m.steps
	if err != nil {
		return m.Locate(err, m.top().phrase.Pos)
	}
	if m.outcome == normally && len(m.values) > 0 {
		m.Env.Result = runenv.Cell{Set: true, Value: m.values[0].Int}
	}
	return nil
}

// prove makes p the next goal.
func (m *machine) prove(p *phrase.Phrase) (err *diag.Error) {
	m.goals = append(m.goals, goal{})
	m.top().phrase = p // in place: copying a goal just after building it stalls the processor
	if m.allowed == 0 {
		m.allowed, err = m.Env.Poll(m.steps)
		if err != nil {
			return err
		}
	}
	m.allowed--
	m.steps++
	if m.recorder != nil {
		return m.recorder.open()
	}
	return nil
}

// premise asks for p as the next premise of g.
func (m *machine) premise(g *goal, p *phrase.Phrase) *diag.Error {
	g.proved++
	return m.prove(p)
}

// lastPremise asks for p as the premise whose result is also that of g.
func (m *machine) lastPremise(g *goal, by rule, p *phrase.Phrase) *diag.Error {
	g.rule, g.last = by, true
	if g.node == nil {
		m.goals = m.goals[:len(m.goals)-1]
	}
	return m.prove(p)
}

// conclude ends the top goal.
func (m *machine) conclude(by rule) (err *diag.Error) {
	if g := m.top(); g.node != nil {
		err = m.recorder.close(g, by)
	}
	if err == nil {
		m.goals = m.goals[:len(m.goals)-1]
	}
	return err
}

// yield ends the top goal with a value, unless the action that gave it failed.
func (m *machine) yield(by rule, x num.Int, err *diag.Error) *diag.Error {
	if err != nil {
		return err
	}
	m.values = append(m.values, store.Value{Int: x})
	return m.conclude(by)
}

// complete ends the top goal, a command, unless its action failed.
func (m *machine) complete(by rule, err *diag.Error) *diag.Error {
	if err != nil {
		return err
	}
	m.changed(m.top().phrase.Var)
	return m.conclude(by)
}

// changed tells the recorder that the store is new, and which variable was written, if any.
func (m *machine) changed(v *tree.Var) {
	if m.recorder != nil {
		m.recorder.changed(v)
	}
}

func (m *machine) top() *goal { return &m.goals[len(m.goals)-1] }

func (m *machine) take() num.Int {
	top := m.values[len(m.values)-1]
	m.values = m.values[:len(m.values)-1]
	return top.Int
}

func (m *machine) stackBytes() int {
	return len(m.goals)*int(unsafe.Sizeof(goal{})) + len(m.values)*store.ValueBytes +
		len(m.cells)*store.CellBytes + len(m.bindings)*int(unsafe.Sizeof(location(0)))
}
