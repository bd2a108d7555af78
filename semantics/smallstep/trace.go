package smallstep

import (
	"slices"
	"strconv"

	"impvm/internal/diag"
	"impvm/internal/num"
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
		return t.run(func() *diag.Error {
			step := t.nextStep()
			if err := t.contract(); err != nil {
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
	return &tracer{newMachine(phrase.Translate(p), env), phrase.Style{Skip: "null", True: "true", False: "false", Times: "*"}}
}

// maxWithin is the number of rules above an axiom that a step names.
const maxWithin = 32

// nextStep names the axiom for the redex, and the rules that lead down to it.
func (t *tracer) nextStep() trace.Step {
	redex, outer := t.top(), t.context[:len(t.context)-1]
	step := trace.Step{Rule: t.axiom(redex), Pos: redex.phrase.Pos, Wrote: redex.writes()}
	if len(outer) > maxWithin {
		step.Within, outer = []string{typeset.Ellipsis}, outer[len(outer)-maxWithin:]
	}
	for _, f := range outer {
		step.Within = append(step.Within, f.congruence())
	}
	return step
}

// writes returns the variable that the frame's axiom may write, or nil.
func (f *frame) writes() *tree.Var {
	if f.phrase.Kind.IsCommand() {
		return f.phrase.Var
	}
	return nil
}

// A family of rules is numbered as in the textbook: first those that take a step inside an operand, then the axioms.
type family struct {
	name        string
	congruences int
}

func familyOf(kind phrase.Kind) family {
	return [...]family{
		phrase.Variable: {"Variable", 0}, phrase.Binary: {"Composite", 2}, phrase.Assign: {"Assignment", 1},
		phrase.Sequence: {"Sequence", 1}, phrase.If: {"Conditional", 1}, phrase.While: {"Iteration", 0},

		phrase.Negate: {"Negation", 1}, phrase.Not: {"Not", 1}, phrase.Shortcut: {"Shortcut", 1},
		phrase.Input: {"Read", 0}, phrase.Element: {"Element", 1}, phrase.Length: {"Length", 0},
		phrase.Reference: {"Array", 0}, phrase.Call: {"Call", 2}, phrase.Store: {"Store", 2},
		phrase.Block: {"Block", 1}, phrase.Declare: {"Declaration", 0}, phrase.Allocate: {"New", 1},
		phrase.DoWhile: {"Do", 0}, phrase.For: {"For", 2}, phrase.Print: {"Print", 1}, phrase.Putc: {"Putc", 1},
		phrase.Invoke: {"Invoke", 1}, phrase.Return: {"Return", 1}, phrase.Break: {"Break", 0},
		phrase.Continue: {"Continue", 0}, phrase.Halt: {"Halt", 0}, phrase.Assert: {"Assert", 1}, phrase.Assume: {"Assume", 1},
	}[kind]
}

func (f family) rule(number int) string {
	if f.congruences == 0 {
		return f.name
	}
	return f.name + " " + strconv.Itoa(number)
}

// readsAs returns the kind of phrase that a frame is when written out.
func (f *frame) readsAs() phrase.Kind {
	switch f.form {
	case truthForm:
		return phrase.Binary
	case roundForm, againForm:
		return phrase.Sequence
	}
	return f.phrase.Kind
}

func (f *frame) congruence() string {
	number := int(f.entered)
	if f.form == phrase.Call {
		number = 1
	} else if f.form == bodyForm {
		number = 2
	}
	return familyOf(f.readsAs()).rule(number)
}

func (t *tracer) axiom(redex *frame) string {
	value := func(depth int) num.Int { return t.values[len(t.values)-1-depth].Int }
	second := false // of the family's axioms
	switch p := redex.phrase; redex.form {
	case phrase.If:
		second = value(0).IsZero()
	case phrase.Shortcut:
		second = !p.Decides(value(0))
	case phrase.For:
		second = !p.InRange(value(1), value(0))
	case bodyForm:
		second = true
	}
	f := familyOf(redex.readsAs())
	if second {
		return f.rule(f.congruences + 2)
	}
	return f.rule(f.congruences + 1)
}

func (t *tracer) Cell(v *tree.Var) runenv.Cell { return *t.memory.Cell(v) }

func (t *tracer) Locals() []*tree.Var { return t.memory.Locals() }

func (t *tracer) Parts() []trace.Part { return []trace.Part{{Name: "phrase", Text: t.text}} }

// text writes the whole phrase. If the place of the last step would then be out of sight, it writes only the
// frames nearest to that place, after an ellipsis.
func (t *tracer) text(width int) string {
	const prefix, columnsPerFrame = typeset.Ellipsis + " ", 5
	frames := min(len(t.context), width/columnsPerFrame)
	if frames == len(t.context) {
		return t.style.Text(t.plug(frames, width), width)
	}
	return prefix + t.style.Text(t.plug(frames/2, width), width-typeset.Width(prefix))
}

// plug rebuilds the phrase that the innermost frames make around the focus.
func (t *tracer) plug(frames, width int) *phrase.Phrase {
	values := valueStack(t.values)
	inner := t.focus
	if inner == nil && t.holdsValue() {
		inner = values.pop()
	} else if inner == nil {
		inner = &phrase.Phrase{Kind: phrase.Skip}
	}
	for _, f := range slices.Backward(t.context[len(t.context)-frames:]) {
		inner = f.around(inner, &values, width)
	}
	return inner
}

// holdsValue reports whether a hole with no phrase in it holds a value rather than null.
func (t *tracer) holdsValue() bool {
	if len(t.context) == 0 {
		return len(t.values) > 0
	}
	top := t.top()
	return top.form == truthForm || top.form < phrase.Kinds && top.form != phrase.Sequence && top.form != phrase.Block
}

type valueStack []store.Value

func (s *valueStack) pop() *phrase.Phrase { return asPhrase(s.popMany(1)[0]) }

func (s *valueStack) popMany(n int) []store.Value {
	top := (*s)[len(*s)-n:]
	*s = (*s)[:len(*s)-n]
	return top
}

func asPhrase(v store.Value) *phrase.Phrase {
	if v.From.Kind == phrase.Reference {
		return v.From
	}
	return phrase.Literal(v.Int, v.From.Type, v.From.Pos)
}

// around returns the frame's phrase with inner in its hole, and the values that it has finished with.
func (f *frame) around(inner *phrase.Phrase, values *valueStack, width int) *phrase.Phrase {
	p := *f.phrase
	switch {
	case f.form == truthForm:
		return &phrase.Phrase{Kind: phrase.Binary, Op: num.NotEqual, X: inner, Y: new(phrase.Phrase)}
	case f.form == roundForm:
		p.Y = values.pop()
		p.X = values.pop()
		return &phrase.Phrase{Kind: phrase.Sequence, X: inner, Y: &p}
	case f.form == againForm:
		p.Kind, p.X = phrase.Sequence, inner
	case f.form == bodyForm:
		p.Kind, p.X = phrase.Running, inner
	case f.form == phrase.Call:
		p.Detail = &phrase.Detail{Proc: p.Proc, Args: f.arguments(inner, values, width), Results: p.Results}
	case f.entered == 2:
		p.Y, p.X = inner, values.pop()
	default:
		p.X = inner
	}
	return &p
}

// arguments is around for a call. It leaves out those that are sure to lie beyond the width.
func (f *frame) arguments(inner *phrase.Phrase, values *valueStack, width int) []*phrase.Phrase {
	done := values.popMany(int(f.entered) - 1)
	args := slices.Clone(f.phrase.Args[:min(len(f.phrase.Args), width/2)])
	for i := range args {
		if i < len(done) {
			args[i] = asPhrase(done[i])
		} else if i == len(done) {
			args[i] = inner
		}
	}
	return args
}
