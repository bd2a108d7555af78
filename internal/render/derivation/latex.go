package derivation

import (
	"bufio"
	"fmt"
	"strings"
	"unicode"

	"impvm/internal/diag"
	"impvm/internal/render/typeset"
)

// The page is cut to the size of the tree, which is seldom that of paper.
const (
	latexHead = `\documentclass{article}
\usepackage[utf8]{inputenc}
\usepackage{ebproof}
\ebproofset{template=\inserttext, right label template=\textsf{\scriptsize\inserttext}}
\begin{document}
\frenchspacing
\setbox0=\vbox{\hbox{%
\begin{prooftree}
`
	latexMiddle = `\end{prooftree}}
\bigskip
`
	latexTail = `}
\pdfpagewidth=\dimexpr\wd0+2cm\relax \pdfpageheight=\dimexpr\ht0+\dp0+2cm\relax
\hoffset=\dimexpr1cm-1in\relax \voffset=\hoffset
\shipout\box0
\end{document}
`
)

// maxPoints leaves a margin for the estimate below TeX's largest dimension, 16,383 points.
const maxPoints = 13_000

type latexDrawing struct {
	strings.Builder
	names *legend
	width int
}

func (t *Tree) drawLaTeX(w *bufio.Writer) *diag.Error {
	d := &latexDrawing{names: newLegend(t.Root), width: t.Width}
	widest := d.node(t.Root)
	d.WriteString(latexMiddle)
	for _, entry := range d.names.entries() {
		widest = max(widest, points(entry))
		fmt.Fprintf(d, "\\hbox{%s}\n", typeset.LaTeX(entry))
	}
	if t.Err != nil {
		fmt.Fprintf(d, "\\medskip\\hbox{No derivation: %s}\n", typeset.LaTeXProse(typeset.Clip(t.Err.Message, 2*typeset.TextWidth)))
	}
	if widest > maxPoints {
		return t.tooLarge("it is metres wide, and may pass what TeX can set")
	}
	w.WriteString(latexHead + d.String() + latexTail)
	return nil
}

// node writes a subtree, premises first, and returns roughly its width in points.
func (d *latexDrawing) node(node *Node) int {
	const gap = 15
	above, premises := 0, len(node.Premises)
	for _, premise := range node.Premises {
		above += d.node(premise) + gap
	}
	if node.Elided {
		premises++
		d.WriteString("\\hypo{$\\vdots$}\n")
	}
	judgement := node.question(d.names, d.width) + " → " + node.answer(d.names, d.width)
	fmt.Fprintf(d, "\\infer{%d}[%s]{%s}\n", premises, node.Rule, typeset.LaTeX(judgement))
	return max(above, points(judgement)) + points(node.Rule)
}

// points errs on the high side.
func points(text string) (width int) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" ,;()⟨⟩", r):
			width += 4
		case r <= unicode.MaxASCII && !unicode.IsUpper(r) && !strings.ContainsRune("mw+-=<>%", r):
			width += 6
		case typeset.HasGlyph(r):
			width += 10
		default:
			width += 40
		}
	}
	return width
}
