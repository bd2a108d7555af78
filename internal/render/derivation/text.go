package derivation

import (
	"bufio"
	"fmt"
	"strings"

	"impvm/internal/render/typeset"
)

// A textDrawing puts each conclusion above its premises, which are indented.
type textDrawing struct {
	*bufio.Writer
	names *legend
	width int
}

func (t *Tree) drawText(w *bufio.Writer) {
	d := textDrawing{w, newLegend(t.Root), t.Width}
	d.node(t.Root, nil)
	w.WriteString("\nwhere\n")
	for _, entry := range d.names.entries() {
		fmt.Fprintf(w, "  %s\n", strings.Join(typeset.Wrap(entry, t.Width-8), "\n        "))
	}
	if t.Err != nil {
		fmt.Fprintf(w, "\n%s\n", strings.Join(typeset.Wrap(t.failure(), t.Width), "\n"))
	}
}

// node draws a subtree. For each level above it, more tells whether further premises follow there.
func (d textDrawing) node(node *Node, more []bool) {
	head := d.indent(more) + "[" + node.Rule + "] "
	tail := " → " + node.answer(d.names, d.width)
	if node.Elided {
		tail += " ⋮"
	}
	const shortest = 8
	room := d.width - typeset.Width(head+node.question(d.names, 1)+tail) + 1
	d.WriteString(head + node.question(d.names, max(room, shortest)) + tail + "\n")
	for i, premise := range node.Premises {
		d.node(premise, append(more, i < len(node.Premises)-1))
	}
}

// indent leaves out the outer levels of a deep tree, some at a time, and says how many.
func (d textDrawing) indent(more []bool) string {
	var b strings.Builder
	if chunk := d.width / 5; len(more) > chunk {
		hidden := (len(more) - 1) / chunk * chunk
		fmt.Fprintf(&b, "+%d ", hidden)
		more = more[hidden:]
	}
	for i, follows := range more {
		switch last := i == len(more)-1; {
		case last && follows:
			b.WriteString("├ ")
		case last:
			b.WriteString("└ ")
		case follows:
			b.WriteString("│ ")
		default:
			b.WriteString("  ")
		}
	}
	return b.String()
}
