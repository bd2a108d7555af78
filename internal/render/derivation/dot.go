package derivation

import (
	"bufio"
	"fmt"

	"impvm/internal/render/dot"
)

// A dotDrawing puts the root at the bottom, as on paper, and has room to write each state in full.
type dotDrawing struct {
	*bufio.Writer
	width int
	nodes int
}

func (t *Tree) drawDOT(w *bufio.Writer) {
	w.WriteString(`digraph derivation {
	graph [rankdir=BT, ordering=out, ranksep=0.3, fontname="DejaVu Sans"];
	node [shape=box, style=rounded, fontname="DejaVu Sans", fontsize=11];
	edge [dir=back, arrowsize=0.6];
`)
	if t.Err != nil {
		fmt.Fprintf(w, "\tlabel=%s;\n", dot.Centred(t.failure()))
	}
	(&dotDrawing{Writer: w, width: t.Width}).node(t.Root)
	w.WriteString("}\n")
}

// node draws a subtree and returns the number of its root.
func (d *dotDrawing) node(node *Node) int {
	id := d.nodes
	d.nodes++
	lines, style := []string{"[" + node.Rule + "]", node.question(inFull{}, d.width), "→ " + node.answer(inFull{}, d.width)}, ""
	if node.Elided {
		lines, style = append([]string{"⋮"}, lines...), `, style="rounded,dashed"`
	}
	if node.After == nil {
		style += ", color=red"
	}
	fmt.Fprintf(d, "\tn%d [label=%s%s];\n", id, dot.Centred(lines...), style)
	for _, premise := range node.Premises {
		fmt.Fprintf(d, "\tn%d -> n%d;\n", id, d.node(premise))
	}
	return id
}
