package report

import (
	"cmp"
	"context"
	"io"
	"strings"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// State writes the value of an expression, or else the final memory as name = value lines.
// That can take longer than the run did, so it stops when ctx ends.
func State(ctx context.Context, w io.Writer, outcome runenv.Outcome) *diag.Error {
	p := newPrinter(ctx, w)
	if outcome.Result != nil {
		p.value(*outcome.Result)
		p.text("\n")
		return p.close()
	}
	for _, variable := range outcome.Memory {
		p.text(variable.Name + " = ")
		p.value(variable.Value)
		p.text("\n")
	}
	return p.close()
}

// Value returns v as State writes it.
func Value(v runenv.Value) string {
	var text strings.Builder
	p := newPrinter(context.Background(), &text)
	p.value(v)
	p.close()
	return text.String()
}

// A printer writes values as a program's print does, until its first error.
type printer struct {
	env *runenv.Env
	err *diag.Error
}

func newPrinter(ctx context.Context, w io.Writer) *printer {
	return &printer{env: runenv.NewEnv(ctx, 0, nil, w, runenv.Limits{})}
}

func (p *printer) close() *diag.Error {
	return cmp.Or(p.err, p.env.Close())
}

func (p *printer) text(text string) {
	if p.err == nil {
		p.err = p.env.WriteText(text)
	}
}

func (p *printer) integer(x num.Int) {
	if p.err == nil {
		p.err = p.env.WriteInt(x)
	}
}

// value writes v in a form that is also JSON.
func (p *printer) value(v runenv.Value) {
	switch {
	case v.Type == tree.Array:
		p.array(v.Array)
	case v.Type == tree.Int:
		p.integer(v.Int)
	case v.Int.IsZero():
		p.text("false")
	default:
		p.text("true")
	}
}

func (p *printer) array(array *num.Array) {
	p.text("[")
	for i := 0; i < array.Len() && p.err == nil; i++ {
		if i > 0 {
			p.text(", ")
		}
		p.integer(array.Get(i))
	}
	p.text("]")
}
