package repl

import (
	"cmp"
	"context"
	"io"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/render/derivation"
	"impvm/internal/render/trace"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/bigstep"
)

// A view runs an entry, and shows its output, its trace or its derivation.
type view func(context.Context, *tree.Program) runenv.Outcome

func (l *loop) usualView() view {
	if l.tracing != "" {
		return l.traced(l.tracing)
	}
	return l.plain
}

func (l *loop) inputs(output io.Writer) engine.Inputs {
	return engine.Inputs{Input: l.input, Output: output, Limits: l.Limits}
}

func keepsMemoryWhole(o engine.Options) bool { return !o.Engine.Compiles() || o.Level == 0 }

func (l *loop) plain(ctx context.Context, p *tree.Program) runenv.Outcome {
	return l.run(ctx, p, l.inputs(l.output), engine.Prepare(p, l.Engine).Machine, keepsMemoryWhole(l.Engine))
}

func (l *loop) traced(kind engine.Kind) view {
	return func(ctx context.Context, p *tree.Program) runenv.Outcome {
		options := l.Engine
		options.Engine = kind
		machine, output := engine.Tracer(p, options, trace.Options{Format: typeset.FormatText, Width: l.Columns()}, l.output)
		return l.run(ctx, p, l.inputs(output), machine, keepsMemoryWhole(options))
	}
}

func (l *loop) derived(ctx context.Context, p *tree.Program) runenv.Outcome {
	t := derivation.New(p.Source, derivation.Options{Format: typeset.FormatText, Width: l.Columns()})
	outcome := l.run(ctx, p, l.inputs(t), func(env *runenv.Env) *diag.Error { return bigstep.Derive(p, env, t) }, true)
	if err := outcome.Err; err == nil || err.Kind != diag.Limit && err.Kind != diag.Interrupted {
		outcome.Err = cmp.Or(t.Draw(l.output), err)
	}
	return outcome
}
