package derivation

import (
	"bufio"
	"fmt"
	"math"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/render/typeset"
)

const latexPackages = `\usepackage[utf8]{inputenc}
\usepackage{ebproof}
\ebproofset{template=\inserttext, right label template=\textsf{\scriptsize\inserttext}}
`

// A latexDrawing writes trees for the package ebproof.
type latexDrawing struct {
	strings.Builder
	names  *legend
	width  int
	pieces *pieces
}

func (t *Tree) drawLaTeX(w *bufio.Writer) *diag.Error {
	d := &latexDrawing{names: newLegend(t.Root), width: t.Width}
	d.pieces = newPieces(d.judgement)
	if !t.OnePiece {
		d.drawPages(t)
	} else if widest := d.drawWhole(t); widest > maxPoints {
		return t.tooLarge("it is metres wide, and may pass what TeX can set")
	}
	w.WriteString(d.String())
	return nil
}

// drawPages sets the tree on A4 paper, in numbered pieces. One that is too wide even so is scaled down.
func (d *latexDrawing) drawPages(t *Tree) {
	d.WriteString(`\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
` + latexPackages + `\newenvironment{piece}[1]{\par\bigskip\setbox0=\hbox\bgroup#1}{\egroup
  \centerline{\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\box0}\else\box0\fi}}
\newcommand{\entry}[1]{\par\noindent\hangindent=3em#1\par}
\begin{document}
\small\raggedright\frenchspacing
`)
	for _, entry := range append(t.Definitions, d.names.entries()...) {
		fmt.Fprintf(d, "\\entry{%s}\n", typeset.LaTeX(entry))
	}
	d.pieces.fit(t.Root, pagePoints, pageLevels)
	d.pieces.order = []*Node{t.Root}
	for number := 0; number < len(d.pieces.order); number++ {
		label := ""
		if number > 0 {
			label = pieceName(number) + `\enskip$=$\enskip`
		}
		fmt.Fprintf(d, "\\begin{piece}{%s}\\begin{prooftree}\n", label)
		d.node(d.pieces.order[number])
		d.WriteString("\\end{prooftree}\\end{piece}\n")
	}
	if t.Err != nil {
		fmt.Fprintf(d, "\\bigskip\\entry{%s}\n", t.latexFailure())
	}
	d.WriteString("\\end{document}\n")
}

func pieceName(number int) string { return fmt.Sprintf(`$\mathcal{D}_{%d}$`, number) }

func (t *Tree) latexFailure() string {
	text := typeset.Clip(t.failure(), 2*typeset.TextWidth)
	return typeset.LaTeXProse(strings.ToUpper(text[:1]) + text[1:])
}

// drawWhole cuts the page to the size of the tree, and returns roughly its width in points.
func (d *latexDrawing) drawWhole(t *Tree) (widest int) {
	d.WriteString("\\documentclass{article}\n" + latexPackages + "\\begin{document}\n\\frenchspacing\n\\setbox0=\\vbox{\\hbox{%\n\\begin{prooftree}\n")
	widest = d.pieces.fit(t.Root, math.MaxInt, math.MaxInt).points
	d.node(t.Root)
	d.WriteString("\\end{prooftree}}\n\\bigskip\n")
	for _, entry := range d.names.entries() {
		widest = max(widest, points(entry))
		fmt.Fprintf(d, "\\hbox{%s}\n", typeset.LaTeX(entry))
	}
	if t.Err != nil {
		fmt.Fprintf(d, "\\medskip\\hbox{%s}\n", t.latexFailure())
	}
	d.WriteString(`}
\pdfpagewidth=\dimexpr\wd0+2cm\relax \pdfpageheight=\dimexpr\ht0+\dp0+2cm\relax
\hoffset=\dimexpr1cm-1in\relax \voffset=\hoffset
\shipout\box0
\end{document}
`)
	return widest
}

// node writes a subtree, premises first.
func (d *latexDrawing) node(node *Node) {
	premises := len(node.Premises)
	for _, premise := range node.Premises {
		switch d.pieces.cuts[premise] {
		case inPlace:
			d.node(premise)
		case withConclusion:
			fmt.Fprintf(d, "\\hypo{%s}\\infer[no rule]{1}{%s}\n", pieceName(d.pieces.number(premise)), typeset.LaTeX(d.judgement(premise)))
		case byName:
			fmt.Fprintf(d, "\\hypo{%s}\n", pieceName(d.pieces.number(premise)))
		}
	}
	if node.Elided {
		premises++
		d.WriteString("\\hypo{$\\vdots$}\n")
	}
	fmt.Fprintf(d, "\\infer{%d}[%s]{%s}\n", premises, node.Rule, typeset.LaTeX(d.judgement(node)))
}

func (d *latexDrawing) judgement(node *Node) string {
	return node.question(d.names, d.width) + " → " + node.answer(d.names, d.width)
}
