// Package service answers the playground's requests. Their JSON is described in web/src/compiler/protocol.ts, where a
// list that is null is read as empty.
//
// Every answer is bounded in size, whatever the program, since the page must draw it.
package service

import (
	"encoding/json"
	"fmt"
	"io"

	"impvm/cmd/playground/internal/debugger"
	"impvm/internal/engine"
)

// A Service answers one request at a time. It keeps the last program, and the place in its run.
type Service struct {
	document  *document
	timelines map[engine.Kind]*debugger.Timeline
}

// A request has the options of every method.
type request struct {
	Program program

	Engine   engine.Kind
	Level    int
	Seconds  float64
	Function string

	Semantics   engine.Kind
	At          int
	Move        move
	Breakpoints []int
}

type reply struct {
	Answer  any      `json:"answer,omitzero"`
	Refusal *problem `json:"refusal,omitzero"`
}

// Answer returns the reply to a request. A run writes to output as it goes.
func (s *Service) Answer(method string, requestJSON []byte, output io.Writer) []byte {
	answer, err := s.answer(method, requestJSON, output)
	r := reply{Answer: answer}
	if err != nil {
		r = reply{Refusal: s.document.problemOf(err)}
	}
	text, err := json.Marshal(r)
	if err != nil {
		panic(err) // every answer is plain data
	}
	return text
}

func (s *Service) answer(method string, requestJSON []byte, output io.Writer) (any, error) {
	var r request
	if err := json.Unmarshal(requestJSON, &r); err != nil {
		return nil, err
	}
	if s.document == nil || s.document.program != r.Program {
		s.document, s.timelines = read(r.Program), map[engine.Kind]*debugger.Timeline{}
	}
	d := s.document
	switch method {
	case "check":
		return d.check(), nil
	case "format":
		return d.format()
	}
	if err := d.refusal(); err != nil {
		return nil, err
	}
	switch method {
	case "run":
		return d.run(r, output)
	case "step":
		return s.step(r)
	case "survey":
		return s.survey(r)
	case "pipeline":
		return d.stages(r.Level, r.Function)
	case "derive":
		return d.derive()
	case "latex":
		return d.latex()
	case "race":
		return d.race()
	case "count":
		return d.count(), nil
	}
	return nil, fmt.Errorf("there is no method %q", method)
}
