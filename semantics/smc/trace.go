package smc

import (
	"slices"

	"impvm/internal/diag"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
	"impvm/semantics/internal/store"
)

// Trace is Run, and writes each configuration to w, which must be env's output.
func Trace(p *tree.Program, env *runenv.Env, w *trace.Writer) *diag.Error {
	t := newTracer(p, env)
	return w.Follow(env, t, func() *diag.Error {
		return t.run(func(int64) *diag.Error {
			step := t.nextStep()
			if err := t.advance(1); err != nil {
				return err
			}
			return w.Step(step)
		})
	})
}

// A tracer describes a machine from the outside, so that an untraced run pays nothing for it.
type tracer struct {
	*machine
	style phrase.Style
}

func newTracer(p *tree.Program, env *runenv.Env) *tracer {
	return &tracer{newMachine(phrase.Translate(p), env), phrase.Style{Read: "!", Skip: "skip", True: "True", False: "False", Times: "*"}}
}

// nextStep tells which rule applies.
func (t *tracer) nextStep() trace.Step {
	top := t.top()
	return trace.Step{Rule: top.phrase.RuleName() + t.ruleSuffix(top), Pos: top.phrase.Pos, Wrote: top.writes()}
}

func (t *tracer) ruleSuffix(top item) string {
	p := top.phrase
	result := func(depth int) store.Value { return t.results[len(t.results)-1-depth] }
	switch top.form {
	case ifToken, whileToken:
		return choose(!result(0).Int.IsZero(), "-true", "-false")
	case forToken:
		return choose(p.InRange(result(1).Int, result(0).Int), "-true", "-false")
	case nextToken:
		return choose(p.InRange(p.Successor(t.memory.Cell(p.Var).Value), result(0).Int), "-next", "-end")
	case shortcutToken:
		return choose(p.Decides(result(0).Int), "-cut", "-on")
	case endToken, frameToken:
		return "-end"
	case phrase.Sequence, phrase.DoWhile, phrase.Block, phrase.Break, phrase.Continue:
		return ""
	}
	return choose(top.form < phrase.Kinds && (p.X != nil || p.Kind == phrase.Call), "-split", "")
}

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

func (t *tracer) Cell(v *tree.Var) runenv.Cell { return *t.memory.Cell(v) }

func (t *tracer) Locals() []*tree.Var { return t.memory.Locals() }

func (t *tracer) Parts() []trace.Part {
	return []trace.Part{trace.Stack("control", t.controlItems), trace.Stack("results", t.resultItems)}
}

func (t *tracer) controlItems(yield func(typeset.Item) bool) {
	for _, it := range slices.Backward(t.control) {
		shown := t.style.Item(it.phrase)
		if it.form >= phrase.Kinds {
			shown = typeset.Word(t.token(it))
		}
		if !yield(shown) {
			return
		}
	}
}

func (t *tracer) token(it item) string {
	switch p := it.phrase; it.form {
	case binaryToken, shortcutToken:
		return t.style.Operator(p)
	case unaryToken:
		if p.Kind == phrase.Element {
			return p.Var.Name + "[]"
		}
		return choose(p.Kind == phrase.Not, "¬", "neg")
	case truthToken:
		return "truth"
	case callToken:
		return "call " + p.Proc.Name
	case frameToken:
		return "end " + p.Proc.Name
	case assignToken:
		return ":="
	case storeToken:
		return p.Var.Name + "[]:="
	case endToken:
		return "end"
	case forToken:
		return "for " + p.Var.Name
	case nextToken:
		return "next " + p.Var.Name
	case dropToken:
		return "drop"
	default:
		if p.Kind == phrase.Allocate {
			return "new " + p.Var.Name
		}
		return p.Kind.String()
	}
}

func (t *tracer) resultItems(yield func(typeset.Item) bool) {
	for _, result := range slices.Backward(t.results) {
		for _, shown := range t.resultParts(result) {
			if !yield(shown) {
				return
			}
		}
	}
}

func (t *tracer) resultParts(result store.Value) []typeset.Item {
	switch p := result.From; p.Kind {
	case phrase.Assign, phrase.Reference:
		return []typeset.Item{typeset.Word(p.Var.Name)}
	case phrase.If:
		return []typeset.Item{t.style.Item(p.Y), t.style.Item(p.Z)}
	case phrase.While:
		return []typeset.Item{t.style.Item(p.X), t.style.Item(p.Y)}
	}
	return []typeset.Item{func(width int) string { return t.style.Constant(result.Int, result.From.Type, width) }}
}
