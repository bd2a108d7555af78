package trace

import (
	"fmt"
	"strconv"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/render/typeset"
)

// latexFormat writes a document with a paragraph for each configuration, so that both lines and pages break.
type latexFormat struct{}

const latexWidth = 240

const preamble = `\documentclass{article}
\usepackage[utf8]{inputenc}
\usepackage[margin=2cm]{geometry}
% \entry{step}{rule}{arrow}{configuration}
\newcommand{\entry}[4]{\par\smallskip\noindent\hangindent=14em
  \makebox[3em][r]{\footnotesize#1}\quad\makebox[7em][l]{\textsf{\small#2}}\makebox[2em][l]{#3}#4\par}
\begin{document}
\raggedright\frenchspacing
`

func (f latexFormat) begin(w *Writer) {
	w.text = append(w.text, preamble...)
	f.configuration(w, "", "")
}

func (f latexFormat) step(w *Writer, step Step, newLine bool) {
	if newLine {
		line := sourceLine(w.program.Source, step.Pos, w.options.Width)
		f.note(w, "line "+strconv.Itoa(w.line), typeset.LaTeXVerbatim(line))
	}
	f.configuration(w, step.Rule, `$\rightarrow$`)
	if len(step.Within) > 0 {
		f.note(w, `\quad within`, `\textsf{\small `+typeset.LaTeXProse(chain(step.Within))+`}`)
	}
	if len(w.output) > 0 {
		f.note(w, "output", typeset.LaTeX(typeset.Quote(string(w.output), w.options.Width)))
	}
}

func (f latexFormat) end(w *Writer, verdict string, err *diag.Error) {
	if err != nil {
		f.note(w, verdict, typeset.LaTeXProse(typeset.Clip(err.Message, w.options.Width)))
	}
	w.text = append(w.text, "\\end{document}\n"...)
}

func (latexFormat) configuration(w *Writer, rule, arrow string) {
	var parts []string
	for _, part := range w.machine.Parts() {
		parts = append(parts, typeset.LaTeX(part.Text(w.options.Width)))
	}
	parts = append(parts, typeset.LaTeX(w.memory(w.options.Width)))
	w.text = fmt.Appendf(w.text, "\\entry{%d}{%s}{%s}{$\\langle$%s$\\rangle$}\n",
		w.steps, typeset.LaTeXProse(rule), arrow, strings.Join(parts, `,\enskip\penalty-100 `))
}

func (latexFormat) note(w *Writer, label, latex string) {
	w.text = fmt.Appendf(w.text, "\\entry{}{%s}{}{%s}\n", label, latex)
}
