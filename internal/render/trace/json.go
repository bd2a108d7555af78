package trace

import (
	"impvm/internal/diag"
	"impvm/internal/render/jsonout"
	"impvm/internal/render/typeset"
)

// jsonFormat writes one object for each transition, and one more if the run ends with an error.
type jsonFormat struct {
	// The members that describe the last configuration. A failed transition may leave the machine in none.
	configuration []byte
}

func (f *jsonFormat) begin(w *Writer) { f.describe(w) }

func (f *jsonFormat) describe(w *Writer) {
	object := &jsonout.Writer{Text: f.configuration[:0]}
	for _, part := range w.machine.Parts() {
		object.Optional(part.Name, part.Text(w.options.Width))
	}
	w.view.WriteJSON(object.Key("memory"), w.machine.Cell)
	if locals := w.locals(); len(locals) > 0 {
		typeset.WriteBindings(object.Key("locals"), locals)
	}
	f.configuration = object.Text
}

func (f *jsonFormat) step(w *Writer, step Step, _ bool) {
	f.describe(w)
	f.line(w, func(object *jsonout.Writer) {
		object.Key("step").Int64(w.steps)
		object.Optional("rule", step.Rule)
		if len(step.Within) > 0 {
			object.Key("within").List(func() {
				for _, rule := range step.Within {
					object.String(rule)
				}
			})
		}
		object.Key("line").Int(w.line)
		if w.options.Source && step.Pos > 0 {
			object.Optional("source", sourceLine(w.program.Source, step.Pos, w.options.Width))
		}
		object.Optional("output", string(w.output))
	})
}

func (f *jsonFormat) end(w *Writer, verdict string, err *diag.Error) {
	if err != nil {
		f.line(w, func(object *jsonout.Writer) {
			object.Key("rule").String(verdict)
			object.Key("error").Diagnostic(w.program.Source, err)
		})
	}
}

// line writes an object that ends with the last configuration.
func (f *jsonFormat) line(w *Writer, members func(*jsonout.Writer)) {
	object := &jsonout.Writer{Text: w.text}
	object.Object(func() {
		members(object)
		object.Raw(f.configuration)
	})
	w.text = append(object.Text, '\n')
}
