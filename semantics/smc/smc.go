// Package smc is the SMC machine: a control stack, a stack of results, and a memory.
//
// A transition looks at the top of the control stack. A phrase there is taken apart: its operands go on top,
// and under them a token that says what to do with their values. A token takes those values from the results
// stack. SIMP's rules are followed one for one, and the rest of the language gets rules in the same manner;
// docs/semantics.md lists them all.
//
// This is the baseline that the VM is measured against and the oracle that it is tested against, so it is
// plain, but not slow: variables are resolved, and no transition allocates unless an integer is long.
package smc

import (
	"unsafe"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// Run runs p to its final configuration.
func Run(p *tree.Program, env *runenv.Env) *diag.Error {
	m := newMachine(phrase.Translate(p), env)
	return m.run(m.advance)
}

// Observe is Run, but calls changed after each transition that may write a variable or an element, as the end of a
// call with result parameters does.
func Observe(p *tree.Program, env *runenv.Env, changed func()) *diag.Error {
	m := newMachine(phrase.Translate(p), env)
	return m.run(func(int64) *diag.Error {
		top := m.top()
		err := m.advance(1)
		if err == nil && (top.writes() != nil || top.form == frameToken || top.form == returnToken) {
			changed()
		}
		return err
	})
}

// An item of the control stack is a whole phrase, whose form is its kind, or one of its tokens.
type item struct {
	form   phrase.Kind
	phrase *phrase.Phrase
}

const (
	unaryToken    = phrase.Kinds + iota // -, ¬ or a[]
	binaryToken                         // op, bop, ∧ or ∨
	shortcutToken                       // and, or: the left operand is ready
	truthToken                          // their right operand is ready
	callToken                           // the arguments are ready
	frameToken                          // the end of a procedure's body
	assignToken                         // :=
	storeToken                          // a[] :=
	performToken                        // print, putc, new, assert or assume
	endToken                            // the end of a block
	ifToken
	whileToken
	forToken  // the bounds are ready
	nextToken // the end of a round
	dropToken
	returnToken
)

// writes returns the variable that the item's transition may write, or nil.
func (it item) writes() *tree.Var {
	switch it.form {
	case assignToken, storeToken, performToken, forToken, nextToken, phrase.Declare:
		return it.phrase.Var
	}
	return nil
}

type machine struct {
	control []item
	// A command among the results stands for the parts of it that the rules put there: the location of an
	// assignment, the two branches of an if, or the condition and the body of a while.
	results []store.Value
	memory  *store.Store
	steps   int64
}

func newMachine(p *phrase.Program, env *runenv.Env) *machine {
	m := &machine{memory: store.New(p, env)}
	m.push(p.Main)
	env.Census = func() int64 { return m.memory.Census(m.results) }
	return m
}

// run polls the limits, and between polls lets advance make some of the transitions that they allow.
func (m *machine) run(advance func(allowed int64) *diag.Error) (err *diag.Error) {
	env := m.memory.Env
	for err == nil && len(m.control) > 0 {
		var allowed int64
		allowed, err = env.Poll(m.steps)
		if err != nil {
			m.memory.Locate(err, m.top().phrase.Pos)
		} else {
			err = advance(allowed)
		}
	}
	if err == nil && len(m.results) > 0 {
		env.Result = runenv.Cell{Set: true, Value: m.results[0].Int}
	}
	env.Steps = m.steps
	return err
}

func (m *machine) top() item { return m.control[len(m.control)-1] }

func (m *machine) push(p *phrase.Phrase) { m.control = append(m.control, whole(p)) }

func (m *machine) pop() item {
	top := m.top()
	m.control = m.control[:len(m.control)-1]
	return top
}

func (m *machine) take() store.Value {
	top := m.results[len(m.results)-1]
	m.results = m.results[:len(m.results)-1]
	return top
}

func (m *machine) stackBytes() int {
	return len(m.control)*int(unsafe.Sizeof(item{})) + len(m.results)*store.ValueBytes
}
