package service

import "impvm/frontend"

// maxColoured is the number of tokens that the editor can colour between two keys.
const maxColoured = 50_000

type findings struct {
	Tokens        []token    `json:"tokens"`
	Problems      []*problem `json:"problems"`
	Notation      string     `json:"notation"`
	MemoryProblem string     `json:"memoryProblem,omitzero"`
}

type token struct {
	From     int               `json:"from"`
	To       int               `json:"to"`
	Category frontend.Category `json:"category"`
}

func (d *document) check() findings {
	f := findings{Tokens: d.colours(), Notation: d.parsed.Notation}
	for _, e := range d.parsed.Diagnostics {
		f.Problems = append(f.Problems, d.describe(e))
	}
	if d.setErr != nil {
		f.MemoryProblem = d.problemOf(d.setErr).Message
	}
	return f
}

func (d *document) colours() (tokens []token) {
	text, offset, to := d.parsed.Source.Text, 0, 0
	for _, span := range d.spans() {
		from := to + units(text[offset:span.Start.Offset()])
		offset = span.End.Offset()
		to = from + units(text[span.Start.Offset():offset])
		if span.Category != frontend.Name && span.Category != frontend.Punctuation && len(tokens) < maxColoured {
			tokens = append(tokens, token{from, to, span.Category})
		}
	}
	return tokens
}

type formatted struct {
	Text string `json:"text"`
}

func (d *document) format() (formatted, error) {
	text, result := frontend.Format(fileName, d.text(), d.reading())
	if result.Program == nil {
		return formatted{}, result.Diagnostics[0]
	}
	return formatted{text}, nil
}
