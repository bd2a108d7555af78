package ir

import (
	"fmt"
	"io"
	"strings"

	"impvm/internal/render/dot"
	"impvm/internal/source"
	"impvm/internal/ssa"
)

// An Excerpt is what a function has from a part of the source. In a block that is shown, "…" stands for the other values.
type Excerpt struct {
	*printer
	shown map[*ssa.Block][]string
}

// NewExcerpt lists the values of f that come from a part of file.
func NewExcerpt(f *ssa.Func, file *source.File, part source.Excerpt) *Excerpt {
	name := source.TopLevel
	if f.Proc.Index >= 0 {
		name = f.Proc.Name
	}
	if !part.HasProc(name) {
		return new(Excerpt)
	}
	return excerptOf(f, func(pos source.Pos) bool { return part.HasLine(file.Line(pos)) })
}

func whole(f *ssa.Func) *Excerpt { return excerptOf(f, func(source.Pos) bool { return true }) }

func excerptOf(f *ssa.Func, wants func(source.Pos) bool) *Excerpt {
	const gap = "  …"
	e := &Excerpt{newPrinter(f), map[*ssa.Block][]string{}}
	for _, b := range f.Blocks {
		lines, wanted := []string{e.block(b) + ":"}, false
		for v := range b.All {
			isWanted := wants(e.f.Position(v.Site))
			wanted = wanted || isWanted
			if isWanted || v == b.Exit {
				lines = append(lines, "  "+e.line(v))
			} else if lines[len(lines)-1] != gap {
				lines = append(lines, gap)
			}
		}
		if wanted {
			e.shown[b] = lines
		}
	}
	return e
}

// IsEmpty reports whether there is nothing to show.
func (e *Excerpt) IsEmpty() bool { return len(e.shown) == 0 }

// String returns the text form.
func (e *Excerpt) String() string {
	lines := []string{e.heading()}
	for _, b := range e.f.Blocks {
		lines = append(lines, e.shown[b]...)
	}
	return strings.Join(lines, "\n") + "\n"
}

// WriteDOT draws the excerpt as the function of that name does. Successors that are outside it are drawn empty.
func (e *Excerpt) WriteDOT(w io.Writer, caption string) error {
	title := strings.TrimSpace(e.heading() + " " + caption)
	graph := fmt.Sprint(e.f.Proc.Index, " ", e.f.Label, " ", caption) // the title may be too long for a name
	node := func(b *ssa.Block) string { return dot.Centred(graph + " " + e.block(b)) }
	var text strings.Builder
	fmt.Fprintf(&text, "  subgraph %s {\n    label=%s\n    node [shape=box fontname=monospace]\n", dot.Centred("cluster "+graph), dot.Centred(title))
	for _, b := range e.f.Blocks {
		if e.shown[b] == nil {
			continue
		}
		fmt.Fprintf(&text, "    %s [label=%s]\n", node(b), dot.Left(e.shown[b]...))
		for i, succ := range b.Succs {
			if e.shown[succ] == nil {
				fmt.Fprintf(&text, "    %s [label=%s style=dotted]\n", node(succ), e.block(succ))
			}
			fmt.Fprintf(&text, "    %s -> %s%s\n", node(b), node(succ), [...]string{"", " [style=dashed]"}[i])
		}
	}
	text.WriteString("  }\n")
	_, err := io.WriteString(w, text.String())
	return err
}
