package report

import (
	"bufio"
	"context"
	"io"
	"slices"
	"unicode/utf8"

	"impvm/internal/diag"
	"impvm/internal/render/jsonout"
	"impvm/internal/runenv"
	"impvm/internal/source"
)

// A JSON writes the one object of a run. It is the program's output writer, and streams what it is given.
//
// Whoever reads the object must hold it whole, so the output and the final memory in it share a size limit.
type JSON struct {
	w       *bufio.Writer
	full    *diag.Error // the error once there is no room
	room    int64
	escaped []byte
}

// NewJSON begins an object that may hold limit bytes of output and memory.
func NewJSON(w io.Writer, limit int64) *JSON {
	j := &JSON{w: bufio.NewWriter(w), room: limit}
	j.full = diag.Errorf(diag.Limit, "the JSON object reached the memory limit of %s; raise it with --max-memory", runenv.ByteSize(limit))
	j.w.WriteString(`{"output": "`)
	return j
}

// Write adds whole characters to the program's output.
func (j *JSON) Write(text []byte) (n int, err error) {
	if int64(len(text)) > j.room {
		for j.room > 0 && !utf8.RuneStart(text[j.room]) {
			j.room--
		}
		text, err = text[:j.room], j.full
	}
	j.room -= int64(len(text))
	j.escaped = jsonout.AppendEscaped(j.escaped[:0], string(text))
	if _, err := j.w.Write(j.escaped); err != nil {
		return 0, err
	}
	return len(text), err
}

// Finish ends the object, and returns the error that ended the run or that arose in reporting it.
func (j *JSON) Finish(ctx context.Context, file *source.File, outcome runenv.Outcome) *diag.Error {
	j.w.WriteString(`", `)
	failure := outcome.Err
	if failure == nil {
		failure = j.state(ctx, outcome)
	}
	if failure != nil {
		var member jsonout.Writer
		member.Key("error").Diagnostic(file, failure)
		j.w.Write(member.Text)
	}
	j.w.WriteString("}\n")
	if err := j.w.Flush(); err != nil {
		return runenv.WriteError(err)
	}
	return failure
}

// state holds its text back until it is complete, because a run that fails has no final memory.
func (j *JSON) state(ctx context.Context, outcome runenv.Outcome) *diag.Error {
	held := &heldText{room: j.room, full: j.full}
	p := newPrinter(ctx, held)
	p.text(`"memory": {`)
	for i, variable := range outcome.Memory {
		if i > 0 {
			p.text(", ")
		}
		p.text(string(new(jsonout.Writer).Key(variable.Name).Text))
		p.value(variable.Value)
	}
	p.text("}")
	if outcome.Result != nil {
		p.text(`, "value": `)
		p.value(*outcome.Result)
	}
	if err := p.close(); err != nil {
		return err
	}
	for _, chunk := range held.chunks {
		j.w.Write(chunk)
	}
	return nil
}

type heldText struct {
	chunks [][]byte
	room   int64
	full   *diag.Error
}

func (h *heldText) Write(text []byte) (int, error) {
	h.room -= int64(len(text))
	if h.room < 0 {
		return 0, h.full
	}
	h.chunks = append(h.chunks, slices.Clone(text))
	return len(text), nil
}
