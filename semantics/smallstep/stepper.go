package smallstep

import (
	"slices"

	"impvm/internal/diag"
	"impvm/internal/render/trace"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// NewStepper returns the machine in its initial configuration for p.
func NewStepper(p *tree.Program, env *runenv.Env) trace.Stepper { return newTracer(p, env) }

func (t *tracer) Ended() bool { return len(t.context) == 0 && !t.hasWorkInFocus() }

func (t *tracer) hasWorkInFocus() bool {
	return t.focus != nil && t.focus.Kind != phrase.Skip && t.focus.Kind != phrase.Constant
}

func (t *tracer) Next() source.Pos {
	if t.hasWorkInFocus() {
		return t.focus.Start()
	}
	for _, f := range slices.Backward(t.context) {
		if f.form == phrase.Sequence || f.form == againForm {
			return f.phrase.Y.Start()
		}
		if f.form != phrase.Block {
			return f.phrase.Pos
		}
	}
	return source.NoPos
}

func (t *tracer) Preview() trace.Step {
	t.refocus()
	return t.nextStep()
}

func (t *tracer) Advance() (trace.Transition, *diag.Error) {
	t.refocus()
	redex := t.top()
	transition := trace.Transition{Pos: redex.phrase.Pos, Wrote: redex.writes(), Role: redex.role()}
	if err := t.contract(); err != nil {
		return transition, t.memory.Locate(err, transition.Pos)
	}
	return transition, nil
}

func (f *frame) role() trace.Role {
	switch f.form {
	case phrase.Call:
		return trace.Calls
	case bodyForm, phrase.Return:
		return trace.Returns
	case phrase.Sequence, phrase.While, phrase.DoWhile, phrase.Block, roundForm, againForm:
		return trace.Splits
	}
	if !f.phrase.Kind.IsCommand() || f.form == phrase.Print && f.phrase.Y != nil {
		return trace.Computes
	}
	return trace.Completes
}
