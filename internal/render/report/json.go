package report

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/source"
)

// A JSON writes the one object of a run. It is the program's output writer, and streams what it is given.
//
// Whoever reads the object must hold it whole, so the output and the final memory in it share a size limit.
type JSON struct {
	w       *bufio.Writer
	limit   int64
	room    int64
	escaped []byte
}

var errNoRoom = errors.New("no room in the JSON object")

// NewJSON begins an object that may hold limit bytes of output and memory.
func NewJSON(w io.Writer, limit int64) *JSON {
	j := &JSON{w: bufio.NewWriter(w), limit: limit, room: limit}
	j.w.WriteString(`{"output": "`)
	return j
}

// Write adds whole characters to the program's output.
func (j *JSON) Write(text []byte) (n int, err error) {
	if int64(len(text)) > j.room {
		for j.room > 0 && !utf8.RuneStart(text[j.room]) {
			j.room--
		}
		text, err = text[:j.room], errNoRoom
	}
	j.room -= int64(len(text))
	j.escaped = appendEscaped(j.escaped[:0], string(text))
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
		if errors.Is(failure, errNoRoom) {
			failure.Kind = diag.Limit
			failure.Message = fmt.Sprintf("the JSON object reached the memory limit of %s; raise it with --max-memory", runenv.ByteSize(j.limit))
		}
		j.w.WriteString(`"error": ` + ErrorJSON(file, failure))
	}
	j.w.WriteString("}\n")
	if err := j.w.Flush(); err != nil {
		return runenv.WriteError(err)
	}
	return failure
}

// state holds its text back until it is complete, because a run that fails has no final memory.
func (j *JSON) state(ctx context.Context, outcome runenv.Outcome) *diag.Error {
	held := &heldText{room: j.room}
	p := newPrinter(ctx, held)
	p.text(`"memory": {`)
	for i, variable := range outcome.Memory {
		if i > 0 {
			p.text(", ")
		}
		p.text(Quote(variable.Name) + ": ")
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
}

func (h *heldText) Write(text []byte) (int, error) {
	if h.room -= int64(len(text)); h.room < 0 {
		return 0, errNoRoom
	}
	h.chunks = append(h.chunks, slices.Clone(text))
	return len(text), nil
}

// ErrorJSON returns a diagnostic as an object. Its line and column are 0 if it has no position.
func ErrorJSON(file *source.File, e *diag.Error) string {
	var line, column int
	if file != nil {
		line, column = file.Position(e.Pos)
	}
	hint := ""
	if e.Hint != "" {
		hint = `, "hint": ` + Quote(e.Hint)
	}
	return fmt.Sprintf(`{"kind": %s, "message": %s, "line": %d, "column": %d%s}`, Quote(string(e.Kind)), Quote(e.Message), line, column, hint)
}

// Quote returns text as a JSON string.
func Quote(text string) string { return string(append(appendEscaped([]byte{'"'}, text), '"')) }

// appendEscaped is written here because encoding/json cannot stream a string.
func appendEscaped(escaped []byte, text string) []byte {
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			escaped = append(escaped, '\\', byte(c))
		case c == '\n':
			escaped = append(escaped, `\n`...)
		case c == '\t':
			escaped = append(escaped, `\t`...)
		case c < ' ' || 0x7f <= c && c <= 0x9f:
			escaped = fmt.Appendf(escaped, `\u%04x`, c)
		default:
			escaped = utf8.AppendRune(escaped, c)
		}
	}
	return escaped
}
