package derivation

import (
	"bufio"

	"impvm/internal/render/typeset"
)

// drawJSON writes the root's object, which also holds the error if there is one.
func (t *Tree) drawJSON(w *bufio.Writer) {
	object := typeset.Object(nil)
	if t.Err != nil {
		object.Error(t.source, t.Err)
	}
	t.members(&object, t.Root)
	w.Write(append(object.End(), '\n'))
}

func (t *Tree) members(object *typeset.JSON, node *Node) {
	object.String("rule", node.Rule)
	object.Int("line", int64(t.source.Line(node.Pos)))
	object.String("phrase", node.Phrase(t.Width))
	object.Raw("before", node.Before.JSON)
	if node.After != nil {
		object.Raw("after", node.After.JSON)
	}
	if node.Value.Set {
		object.Value("value", node.Value, node.Type)
	}
	object.String("exit", node.Exit)
	object.String("output", node.Output)
	if node.Elided {
		object.Bool("elided", true)
	}
	object.List("premises", len(node.Premises), func(i int) {
		premise := typeset.Object(object.Text)
		t.members(&premise, node.Premises[i])
		object.Text = premise.End()
	})
}
