package bigstep

import (
	"cmp"
	"slices"
	"strconv"

	"impvm/internal/diag"
	"impvm/internal/render/derivation"
	"impvm/internal/render/jsonout"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// Derive is Run, and builds the derivation in t, which must be env's output. After a run-time error, t holds
// as much as could be derived.
func Derive(p *tree.Program, env *runenv.Env, t *derivation.Tree) *diag.Error {
	m := newMachine(phrase.Translate(p), env)
	m.recorder = &recorder{machine: m, tree: t, view: typeset.NewView(p.Globals, env.Memory)}
	m.recorder.style = phrase.Style{Skip: "skip", True: "true", False: "false", Times: "×"}
	if t.Abbreviates() {
		m.recorder.style.Names = map[*phrase.Phrase]string{}
		m.recorder.abbreviator = &abbreviator{style: &m.recorder.style, tree: t, source: p.Source.Text, counts: map[string]int{}}
	}
	t.Err = m.run()
	if t.Err != nil {
		m.recorder.abandon(t.Err)
	}
	return t.Err
}

// A recorder keeps the judgements of the first levels. A recorded goal is never replaced by its last premise,
// so its level is its height on the machine's stack.
type recorder struct {
	machine *machine
	tree    *derivation.Tree
	style   phrase.Style
	view    *typeset.View
	state   *derivation.State // nil after a change

	abbreviator *abbreviator // nil unless long phrases are named
}

// open records the goal that was just pushed, if it is high enough in the tree.
func (r *recorder) open() *diag.Error {
	goals := r.machine.goals
	level := len(goals)
	var parent *derivation.Node
	if level > 1 {
		parent = goals[level-2].node
	}
	if r.tree.Depth > 0 && level > r.tree.Depth {
		goals[r.tree.Depth-1].node.Elided = true
		return r.tree.CheckOutput()
	}
	p := goals[level-1].phrase
	node := &derivation.Node{Rule: p.RuleName(), Pos: p.Pos, Before: r.current()}
	node.Phrase = func(width int) string { return r.style.Text(p, width) }
	goals[level-1].node = node
	return r.tree.Add(parent, node, level)
}

// close records the result of g.
func (r *recorder) close(g *goal, by rule) *diag.Error {
	m, node := r.machine, g.node
	node.Rule += [...]string{whenTrue: "-true", whenFalse: "-false", cutShort: "-cut", byBreak: "-break", byExit: "-exit"}[by]
	node.After = r.current()
	r.abbreviate(g.phrase)
	node.Exit = [...]string{breaking: "break", continuing: "continue", returning: "return", halting: "halt"}[m.outcome]
	switch p := g.phrase; {
	case m.outcome == returning:
		node.Value = runenv.Cell{Set: true, Value: m.returned}
	case p.Kind == phrase.Reference:
		node.Type = tree.Array
	case m.outcome == normally && !p.Kind.IsCommand():
		node.Value, node.Type = runenv.Cell{Set: true, Value: m.values[len(m.values)-1].Int}, p.Type
	}
	return cmp.Or(r.claimOutput(g), r.tree.Charge(len(node.After.JSON)+3*int(node.Value.Value.Bytes())))
}

func (r *recorder) claimOutput(g *goal) *diag.Error {
	return cmp.Or(r.machine.Env.Flush(), r.tree.Claim(g.node))
}

// abandon ends the judgements that a failed run left open. The deepest gets the output so far.
func (r *recorder) abandon(err *diag.Error) {
	for _, g := range slices.Backward(r.machine.goals) {
		if g.node != nil {
			g.node.Stopped = err.Kind == diag.Limit
			r.abbreviate(g.phrase)
			r.claimOutput(&g)
		}
	}
}

func (r *recorder) abbreviate(p *phrase.Phrase) {
	if r.abbreviator != nil {
		r.abbreviator.consider(p)
	}
}

func (r *recorder) changed(v *tree.Var) {
	r.state = nil
	r.view.Touch(v)
}

// current describes the environment and the store as they are now.
func (r *recorder) current() *derivation.State {
	if r.state != nil {
		return r.state
	}
	cell := func(v *tree.Var) runenv.Cell { return *r.machine.cell(v) }
	names, contents := r.locations()
	r.state = new(derivation.State)
	if r.tree.Format == typeset.FormatJSON {
		r.state.JSON = r.describe(cell, names, contents)
		return r.state
	}
	r.state.Store = r.view.Text(cell, contents, r.tree.StoreWidth())
	if len(names) > 0 {
		r.state.Environment = typeset.Environment(names, r.tree.StoreWidth())
	}
	return r.state
}

// locations returns the locals in scope with their locations, and the contents of those. A shadowed local is
// listed too, before the one that hides it. The locations of callers are left out, as nothing can reach them.
func (r *recorder) locations() (names []typeset.Located, contents []typeset.Binding) {
	m := r.machine
	for _, v := range r.view.Candidates(m.Locals()) {
		if at := m.bound[v.Index]; at != 0 {
			name := "L" + strconv.Itoa(int(at))
			names = append(names, typeset.Located{Name: v.Name, Location: name})
			if cell := *m.cell(v); cell.Set {
				contents = append(contents, typeset.Binding{Name: name, Type: v.Type, Cell: cell})
			}
		}
	}
	return names, contents
}

func (r *recorder) describe(cell func(*tree.Var) runenv.Cell, names []typeset.Located, contents []typeset.Binding) []byte {
	w := new(jsonout.Writer)
	w.Object(func() {
		r.view.WriteJSON(w.Key("memory"), cell)
		if len(names) > 0 {
			typeset.WriteEnvironment(w.Key("environment"), names)
			typeset.WriteBindings(w.Key("locations"), contents)
		}
	})
	return w.Text
}
