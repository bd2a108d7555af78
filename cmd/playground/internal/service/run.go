package service

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"impvm/cmd/playground/internal/debugger"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/report"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
)

const (
	maxOutput = 32 << 20 // the page keeps it all, for download

	// These bound the final memory that is shown.
	maxCells      = 1000
	maxCharacters = 200_000
	maxExactBytes = 16 << 10 // of an integer
	arrayWidth    = 10_000
)

type outcome struct {
	Memory       []debugger.Cell `json:"memory"`
	Omitted      int             `json:"omitted"`
	Value        string          `json:"value,omitzero"`
	Error        *problem        `json:"error,omitzero"`
	Steps        int64           `json:"steps"`
	Milliseconds float64         `json:"milliseconds"`
}

func (d *document) run(r request, output io.Writer) (outcome, error) {
	kind, err := engine.Lookup(string(r.Engine))
	if err != nil {
		return outcome{}, err
	}
	prepared, inputs := engine.Prepare(d.tree, engine.Options{Engine: kind, Level: r.Level}), d.inputs()
	inputs.Output = &boundedWriter{output, maxOutput}
	ctx, cancel := within(time.Duration(r.Seconds * float64(time.Second)))
	defer cancel()
	start := time.Now()
	ended := prepared.Run(ctx, inputs)
	if ended.Err != nil && errors.Is(ended.Err, errTooMuchOutput) {
		ended.Err.Kind, ended.Err.Message = diag.Limit, errTooMuchOutput.Error()
	}
	o := outcome{Error: d.describe(ended.Err), Steps: ended.Steps, Milliseconds: milliseconds(time.Since(start))}
	if ended.Result != nil {
		o.Value = spell(*ended.Result)
	}
	o.Memory = cellsOf(ended.Memory)
	o.Omitted = len(ended.Memory) - len(o.Memory)
	return o, nil
}

// within returns a context that ends after limit, unless that is 0.
func within(limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.Background(), func() {}
	}
	return context.WithTimeout(context.Background(), limit)
}

func milliseconds(d time.Duration) float64 { return 1000 * d.Seconds() }

func cellsOf(memory []runenv.Variable) (cells []debugger.Cell) {
	for room := maxCharacters; room > 0 && len(cells) < min(len(memory), maxCells); {
		v := memory[len(cells)]
		cell := debugger.Cell{Name: v.Name, Value: spell(v.Value)}
		cells, room = append(cells, cell), room-len(cell.Name)-len(cell.Value)
	}
	return cells
}

// spell writes a value as the command does, unless it is too long for a page.
func spell(v runenv.Value) string {
	if v.Array == nil && v.Int.Bytes() <= maxExactBytes {
		return report.Value(v)
	}
	return typeset.Value(runenv.Cell{Value: v.Int, Array: v.Array}, v.Type, arrayWidth)
}

var errTooMuchOutput = fmt.Errorf("the playground's limit of %s of output was reached", runenv.ByteSize(maxOutput))

type boundedWriter struct {
	io.Writer
	room int
}

func (w *boundedWriter) Write(text []byte) (int, error) {
	w.room -= len(text)
	if w.room < 0 {
		return 0, errTooMuchOutput
	}
	return w.Writer.Write(text)
}
