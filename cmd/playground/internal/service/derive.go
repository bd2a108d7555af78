package service

import (
	"context"
	"errors"
	"strings"
	"time"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/derivation"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/semantics/bigstep"
)

const (
	derivingTime = 3 * time.Second
	phraseWidth  = 36 // a tree is as wide as many phrases
)

// depths are tried in turn until a tree is small enough. 0 is the whole tree.
var depths = []int{0, 64, 32, 24, 16, 12, 8, 6, 4, 2, 1}

type proof struct {
	Judgements []judgement `json:"judgements"`
	Legend     []string    `json:"legend"`
	Depth      int         `json:"depth,omitzero"`
	Error      *problem    `json:"error,omitzero"`
}

type judgement struct {
	Text     string `json:"text"`
	Rule     string `json:"rule"`
	Line     int    `json:"line"`
	Premises []int  `json:"premises"`
	Elided   bool   `json:"elided,omitzero"`
	Failed   bool   `json:"failed,omitzero"`
}

type paper struct {
	Text  string `json:"text"`
	Depth int    `json:"depth,omitzero"`
}

func (d *document) derive() (p proof, err error) {
	options := derivation.Options{Format: typeset.FormatText}
	err = d.deriveDeepest(options, func(t *derivation.Tree) *diag.Error {
		judgements, legend := t.Judgements(phraseWidth)
		p = proof{Legend: legend, Depth: t.Depth, Error: d.describe(t.Err)}
		for _, j := range judgements {
			p.Judgements = append(p.Judgements, judgement{j.Text, j.Rule, d.line(j.Pos), j.Premises, j.Elided, j.Failed})
		}
		return nil
	})
	return p, err
}

func (d *document) latex() (p paper, err error) {
	err = d.deriveDeepest(derivation.Options{Format: typeset.FormatLaTeX}, func(t *derivation.Tree) *diag.Error {
		var text strings.Builder
		tooLarge := t.Draw(&text)
		p = paper{text.String(), t.Depth}
		return tooLarge
	})
	return p, err
}

// deriveDeepest gives draw the deepest tree that neither it nor the format refuses.
func (d *document) deriveDeepest(options derivation.Options, draw func(*derivation.Tree) *diag.Error) error {
	if err := d.runsToItsEnd(); err != nil {
		return err
	}
	var tooLarge *diag.Error
	outline := engine.OutlineOf(d.tree)
	for _, options.Depth = range depths {
		t, inputs := derivation.New(d.tree.Source, options), d.inputs()
		inputs.Output = t
		tooLarge = outline.RunOn(context.Background(), inputs, func(env *runenv.Env) *diag.Error { return bigstep.Derive(d.tree, env, t) }).Err
		if tooLarge == nil || tooLarge.Kind != diag.Limit {
			tooLarge = draw(t)
		}
		if tooLarge == nil {
			return nil
		}
	}
	return tooLarge
}

// runsToItsEnd returns the limit that a run meets, if it does: without the last result there is no root.
func (d *document) runsToItsEnd() *diag.Error {
	ctx, cancel := within(derivingTime)
	defer cancel()
	switch err := engine.Prepare(d.tree, engine.Options{Engine: engine.Big}).Run(ctx, d.inputs()).Err; {
	case err == nil || err.Kind != diag.Limit:
		return nil
	case errors.Is(err, context.DeadlineExceeded):
		return diag.Errorf(diag.Limit, "the run did not end within %v, and only a run that ends has a derivation", derivingTime).
			WithHint("start from smaller values, or follow the run in Step")
	default:
		return err
	}
}
