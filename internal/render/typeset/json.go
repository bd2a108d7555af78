package typeset

import (
	"impvm/internal/render/jsonout"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// WriteBindings writes an object. Of two bindings with one name, the later hides the earlier.
func WriteBindings(w *jsonout.Writer, bindings []Binding) {
	last := make(map[string]int, len(bindings))
	for i, b := range bindings {
		last[b.Name] = i
	}
	w.Object(func() {
		for i, b := range bindings {
			if last[b.Name] == i {
				w.Key(b.Name).Value(b.Cell, b.Type)
			}
		}
	})
}

// WriteEnvironment writes an object from names to locations.
func WriteEnvironment(w *jsonout.Writer, names []Located) {
	w.Object(func() {
		for _, n := range visible(names) {
			w.Key(n.Name).String(n.Location)
		}
	})
}

// WriteJSON writes all the top-level variables that are set, as an object.
func (view *View) WriteJSON(w *jsonout.Writer, cell func(*tree.Var) runenv.Cell) {
	w.Object(func() {
		for _, v := range view.Globals {
			if content := cell(v); content.Set {
				w.Key(v.Name).Value(content, v.Type)
			}
		}
	})
}
