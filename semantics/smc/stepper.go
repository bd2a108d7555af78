package smc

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

func (t *tracer) Ended() bool { return len(t.control) == 0 }

func (t *tracer) Next() source.Pos {
	for _, it := range slices.Backward(t.control) {
		if it.form != endToken {
			return it.phrase.Start()
		}
	}
	return source.NoPos
}

func (t *tracer) Preview() trace.Step { return t.nextStep() }

func (t *tracer) Advance() (trace.Transition, *diag.Error) {
	top, control, results := t.top(), len(t.control), len(t.results)
	transition := trace.Transition{Pos: top.phrase.Pos, Wrote: top.writes(), Role: top.role()}
	err := t.advance(1)
	popped := max(1, control-len(t.control)) // a rule that unwinds pushes nothing
	transition.Control = trace.Change{Popped: popped, Pushed: len(t.control) - control + popped}
	transition.Results = top.resultsChange(len(t.results) - results)
	return transition, err
}

func (it item) role() trace.Role {
	switch it.form {
	case callToken:
		return trace.Calls
	case frameToken, returnToken:
		return trace.Returns
	case phrase.Skip, phrase.Declare, phrase.Break, phrase.Continue, phrase.Halt,
		assignToken, storeToken, ifToken, whileToken, forToken, nextToken, dropToken:
		return trace.Completes
	case phrase.Print, performToken:
		if it.form == phrase.Print && it.phrase.X != nil {
			return trace.Splits
		}
		if it.phrase.Y == nil {
			return trace.Completes
		}
	}
	if it.form < phrase.Kinds && (it.phrase.X != nil || it.form == phrase.Call) {
		return trace.Splits
	}
	return trace.Computes
}

// resultsChange tells what the item's transition did to the results, given how much they grew.
func (it item) resultsChange(growth int) trace.Change {
	givesValue := false
	switch it.form {
	case phrase.If, phrase.While: // one result stands for two parts
		growth++
	case ifToken, whileToken:
		growth--
	case unaryToken, binaryToken, truthToken, frameToken, returnToken:
		givesValue = true
	case shortcutToken:
		givesValue = growth == 0
	case forToken:
		givesValue = growth == -1 // the bound
	}
	pushed := max(growth, 0)
	if givesValue {
		pushed = 1
	}
	return trace.Change{Popped: pushed - growth, Pushed: pushed}
}
