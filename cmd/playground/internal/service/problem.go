package service

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode/utf16"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/render/report"
	"impvm/internal/source"
)

// A place is a token. Its offsets count UTF-16 units, as the editor does.
type place struct {
	Line   int `json:"line"`
	Column int `json:"column"`
	From   int `json:"from"`
	To     int `json:"to"`
}

type problem struct {
	place
	Kind    diag.Kind `json:"kind"`
	Message string    `json:"message"`
	Hint    string    `json:"hint,omitzero"`
	Calls   []call    `json:"calls"`
}

type call struct {
	Procedure string `json:"procedure"`
	Line      int    `json:"line"`
}

// controlOfFlag gives what the page has where the command has a flag.
var controlOfFlag = map[string]string{
	"--strict": "Strict", "--expr": "Expression", "--set": "the starting memory", "--timeout": "the menu above",
}

// problemOf describes err, which need not be a diagnostic.
func (d *document) problemOf(err error) *problem {
	if diagnostic, ok := errors.AsType[*diag.Error](err); ok {
		return d.describe(diagnostic)
	}
	return &problem{Kind: "playground", Message: report.Harmless(err.Error())}
}

// describe returns nil for nil.
func (d *document) describe(e *diag.Error) *problem {
	if e == nil {
		return nil
	}
	e = e.Reworded(controlOfFlag)
	p := &problem{place: d.placeOf(e.Pos), Kind: e.Kind, Message: report.Harmless(e.Message), Hint: report.Harmless(e.Hint)}
	if e.Kind == diag.Limit && strings.Contains(p.Message+p.Hint, " --max-") {
		p.Message, _, _ = strings.Cut(p.Message, "; raise it")
		p.Hint = "the `imp` command can go further than the playground"
	}
	for _, c := range slices.Concat(e.Calls.Inner, e.Calls.Outer) {
		p.Calls = append(p.Calls, call{report.Harmless(c.Proc), d.line(c.Pos)})
	}
	return p
}

func (d *document) line(pos source.Pos) int { return d.parsed.Source.Line(pos) }

func (d *document) placeOf(pos source.Pos) (p place) {
	if pos == source.NoPos {
		return p
	}
	text, spans := d.parsed.Source.Text, d.spans()
	p.Line, p.Column = d.parsed.Source.Position(pos)
	p.From = units(text[:min(pos.Offset(), len(text))])
	p.To = p.From
	if i, found := slices.BinarySearchFunc(spans, pos, func(s frontend.Span, pos source.Pos) int { return cmp.Compare(s.Start, pos) }); found {
		p.To += units(text[pos.Offset():spans[i].End.Offset()])
	}
	return p
}

// units returns the length of text in UTF-16.
func units(text string) (n int) {
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}
