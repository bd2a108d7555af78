package trace

import (
	"fmt"
	"strings"
	"unicode"

	"impvm/internal/diag"
	"impvm/internal/render/typeset"
	"impvm/internal/source"
)

// textFormat gives a configuration one line if that is enough, and otherwise a line for each part.
type textFormat struct{}

const (
	ruleWidth    = 13
	margin       = 4 + 1 + ruleWidth + 1 // the step, the rule, and a space after each
	narrowest    = 16                    // columns for a part, whatever the label takes
	linesPerPart = 3
)

func (f textFormat) begin(w *Writer) {
	if w.options.Heading != "" {
		w.text = fmt.Appendf(w.text, "%s\n", wrap(w.options.Heading, w.options.Width, "\n"))
	}
	f.configuration(w, "")
}

func (f textFormat) step(w *Writer, step Step, newLine bool) {
	if newLine {
		label := fmt.Sprintf("line %d: ", w.line)
		w.text = fmt.Appendf(w.text, "%s%s\n", label, sourceLine(w.program.Source, step.Pos, w.options.Width-len(label)))
	}
	f.configuration(w, step.Rule)
	if len(step.Within) > 0 {
		f.note(w, "  within", chain(step.Within))
	}
	if len(w.output) > 0 {
		f.note(w, "output", fmt.Sprintf("%q", w.output))
	}
}

// chain writes the rules around an axiom, outermost first.
func chain(rules []string) string { return strings.Join(rules, " > ") }

func (f textFormat) end(w *Writer, verdict string, err *diag.Error) {
	if err != nil {
		f.note(w, verdict, err.Message)
	}
}

func (textFormat) configuration(w *Writer, rule string) {
	label := fmt.Sprintf("%4d %-*s ", w.steps, ruleWidth, rule)
	width := max(w.options.Width-len(label), narrowest) - typeset.Width("⟨,")
	var parts []string
	for _, part := range w.machine.Parts() {
		parts = append(parts, wholeOrOneLine(part.Text, width))
	}
	parts = append(parts, w.memory(linesPerPart*width))
	text := strings.Join(parts, ", ")
	if typeset.Width(text) > width {
		indent := "\n" + strings.Repeat(" ", len(label)+1)
		for i, part := range parts {
			parts[i] = wrap(part, width, indent+" ")
		}
		text = strings.Join(parts, ","+indent)
	}
	w.text = fmt.Appendf(w.text, "%s⟨%s⟩\n", label, text)
}

// wholeOrOneLine spends several lines on a part only if they are enough to show all of it.
func wholeOrOneLine(part typeset.Item, width int) string {
	text := part(linesPerPart * width)
	if strings.Contains(text, typeset.Ellipsis) {
		return part(width)
	}
	return text
}

func wrap(text string, width int, lineBreak string) string {
	if typeset.Width(text) <= width {
		return text
	}
	return strings.Join(typeset.Wrap(text, width-1), lineBreak)
}

func (textFormat) note(w *Writer, label, text string) {
	for _, line := range typeset.Wrap(text, w.options.Width-margin) {
		w.text = fmt.Appendf(w.text, "%4s %-*s %s\n", "", ruleWidth, label, line)
		label = ""
	}
}

// sourceLine returns the line that holds pos, safe for a terminal. Of a long line it is the part around pos.
func sourceLine(file *source.File, pos source.Pos, width int) string {
	offset := min(pos.Offset(), len(file.Text))
	before := file.Text[max(0, offset-width):offset]
	after, _, _ := strings.Cut(file.Text[offset:min(len(file.Text), offset+4*width+4)], "\n")
	if i := strings.LastIndexByte(before, '\n'); i >= 0 || len(before) == offset {
		before = before[i+1:]
	} else {
		before = typeset.Ellipsis + strings.ToValidUTF8(before[len(before)/2:], "")
	}
	return typeset.Clip(strings.Map(printable, strings.TrimSpace(before+after)), width)
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}
