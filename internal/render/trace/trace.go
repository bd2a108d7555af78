// Package trace writes the transitions of a machine as they happen: as text, as JSON lines or as LaTeX.
//
// A machine describes itself through Configuration and reports each Step. Nothing is kept and nothing is
// buffered, so a trace of any length streams, and is up to date when the program waits for input.
package trace

import (
	"cmp"
	"io"
	"iter"

	"impvm/internal/diag"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Configuration is a machine between two transitions.
type Configuration interface {
	// Parts returns all but the memory.
	Parts() []Part
	// Cell returns the content of a top-level variable, or of one of Locals.
	Cell(*tree.Var) runenv.Cell
	// Locals returns the local variables of the running procedure or program. Those out of scope are unset.
	Locals() []*tree.Var
}

// A Part is one component of a configuration, such as the control stack.
type Part struct {
	Name string // its key in JSON
	Text typeset.Item
	// Items yields a stack's items, top first. It is nil for a part that is no stack.
	Items iter.Seq[typeset.Item]
}

// Stack returns the Part that is a stack.
func Stack(name string, items iter.Seq[typeset.Item]) Part {
	return Part{name, func(width int) string { return typeset.Stack(items, width) }, items}
}

// A Step is one transition.
type Step struct {
	Rule   string
	Within []string   // the rules that lead down to Rule, outermost first
	Pos    source.Pos // of what the rule acted on
	Wrote  *tree.Var  // if known; a memory too large to show keeps such variables in view
}

// Options say how a trace looks.
type Options struct {
	Format typeset.Format
	Width  int  // in columns; 0 is the format's default
	Source bool // text and LaTeX show each source line that the machine comes to

	Heading string // of a text
}

// A Writer writes the trace of one run. It is also where that run's output must go, to be shown in its place.
type Writer struct {
	out     io.Writer
	options Options
	program *tree.Program
	format  format

	env     *runenv.Env
	machine Configuration
	view    *typeset.View
	steps   int64
	line    int    // the source line of the last step
	output  []byte // the program's, since the last step
	text    []byte
}

// A format appends to the Writer's text.
type format interface {
	begin(w *Writer)
	step(w *Writer, step Step, newLine bool)
	end(w *Writer, verdict string, err *diag.Error)
}

// NewWriter returns a Writer for a run of p.
func NewWriter(out io.Writer, p *tree.Program, options Options) *Writer {
	w := &Writer{out: out, options: options, program: p}
	switch options.Format {
	case typeset.FormatJSON:
		w.format, w.options.Width = new(jsonFormat), cmp.Or(options.Width, typeset.JSONWidth)
	case typeset.FormatLaTeX:
		w.format, w.options.Width = latexFormat{}, cmp.Or(options.Width, latexWidth)
	default:
		w.format, w.options.Width = textFormat{}, cmp.Or(options.Width, typeset.TextWidth)
	}
	w.options.Width = max(w.options.Width, typeset.MinWidth)
	return w
}

// Write takes the program's output.
func (w *Writer) Write(output []byte) (int, error) {
	w.output = append(w.output, output...)
	return len(output), nil
}

// Follow writes the initial configuration of machine, and calls execute, which must report each Step.
// Then it ends the trace, with the reason if the machine did not reach a final configuration.
func (w *Writer) Follow(env *runenv.Env, machine Configuration, execute func() *diag.Error) *diag.Error {
	w.env, w.machine, w.view = env, machine, typeset.NewView(w.program.Globals, env.Memory)
	w.format.begin(w)
	if err := w.flush(); err != nil {
		return err
	}
	err := execute()
	verdict := "stuck"
	if err != nil && (err.Kind == diag.Limit || err.Kind == diag.Interrupted) {
		verdict = "stopped"
	}
	w.format.end(w, verdict, err)
	return cmp.Or(err, w.flush())
}

// Step writes a transition that the machine has just made.
func (w *Writer) Step(step Step) *diag.Error {
	if err := w.env.Flush(); err != nil {
		return err
	}
	w.steps++
	w.view.Touch(step.Wrote)
	before := w.line
	w.line = cmp.Or(w.program.Source.Line(step.Pos), before)
	w.format.step(w, step, w.options.Source && w.line != before)
	w.output = w.output[:0]
	return w.flush()
}

func (w *Writer) flush() *diag.Error {
	if len(w.text) == 0 {
		return nil
	}
	_, err := w.out.Write(w.text)
	w.text = w.text[:0]
	if err != nil {
		return runenv.WriteError(err)
	}
	return nil
}

func (w *Writer) locals() []typeset.Binding {
	return w.view.Bind(w.view.Candidates(w.machine.Locals()), w.machine.Cell)
}

func (w *Writer) memory(width int) string { return w.view.Text(w.machine.Cell, w.locals(), width) }
