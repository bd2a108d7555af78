package derivation

import (
	"bufio"

	"impvm/internal/render/jsonout"
)

// drawJSON writes the root's object, which also holds the error if there is one.
func (t *Tree) drawJSON(w *bufio.Writer) {
	w.WriteString(jsonout.Line(func(object *jsonout.Writer) {
		if t.Err != nil {
			object.Key("error").Diagnostic(t.source, t.Err)
		}
		t.members(object, t.Root)
	}))
}

func (t *Tree) members(w *jsonout.Writer, node *Node) {
	w.Optional("rule", node.Rule)
	w.Key("line").Int(t.source.Line(node.Pos))
	w.Optional("phrase", node.Phrase(t.Width))
	w.Key("before").Raw(node.Before.JSON)
	if node.After != nil {
		w.Key("after").Raw(node.After.JSON)
	}
	if node.Value.Set {
		w.Key("value").Value(node.Value, node.Type)
	}
	w.Optional("exit", node.Exit)
	w.Optional("output", node.Output)
	if node.Elided {
		w.Key("elided").Bool(true)
	}
	w.Key("premises").List(func() {
		for _, premise := range node.Premises {
			w.Object(func() { t.members(w, premise) })
		}
	})
}
