package trace

import (
	"impvm/internal/diag"
	"impvm/internal/render/typeset"
)

// jsonFormat writes one object for each transition, and one more if the run ends with an error.
type jsonFormat struct {
	// The members that describe the last configuration. A failed transition may leave the machine in none.
	configuration []byte
}

func (f *jsonFormat) begin(w *Writer) { f.describe(w) }

func (f *jsonFormat) describe(w *Writer) {
	object := typeset.JSON{Text: f.configuration[:0]}
	for _, part := range w.machine.Parts() {
		object.String(part.Name, part.Text(w.options.Width))
	}
	object.Key("memory")
	object.Text = w.view.AppendJSON(object.Text, w.machine.Cell)
	if locals := w.locals(); len(locals) > 0 {
		object.Bindings("locals", locals)
	}
	f.configuration = object.Text
}

func (f *jsonFormat) step(w *Writer, step Step, _ bool) {
	f.describe(w)
	object := typeset.Object(w.text)
	object.Int("step", w.steps)
	object.String("rule", step.Rule)
	object.Strings("within", step.Within)
	object.Int("line", int64(w.line))
	if w.options.Source && step.Pos > 0 {
		object.String("source", sourceLine(w.program.Source, step.Pos, w.options.Width))
	}
	object.String("output", string(w.output))
	f.finish(w, object)
}

func (f *jsonFormat) end(w *Writer, verdict string, err *diag.Error) {
	if err == nil {
		return
	}
	object := typeset.Object(w.text)
	object.String("rule", verdict)
	object.Error(w.program.Source, err)
	f.finish(w, object)
}

func (f *jsonFormat) finish(w *Writer, object typeset.JSON) {
	object.Text = append(append(object.Text, ", "...), f.configuration...)
	w.text = append(object.End(), '\n')
}
