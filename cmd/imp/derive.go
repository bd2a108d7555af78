package main

import (
	"cmp"
	"context"
	"os"
	"time"

	"github.com/spf13/pflag"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/measure/stopwatch"
	"impvm/internal/render/derivation"
	"impvm/internal/render/typeset"
	"impvm/internal/runenv"
	"impvm/semantics/bigstep"
)

func init() {
	register(command{
		name:     "derive",
		operands: "FILE | -e TEXT | -",
		summary:  "draw the big-step derivation tree",
		details: `Each judgement is ⟨phrase, σ⟩ → result, with the name of its rule. After a run-time error the tree shows
as much as could be derived. A tree too large to draw is refused; --depth draws its first levels.
With --depth and no limit of yours, the run is stopped after 5 seconds, and what is unfinished ends in "→ ?".`,
		examples: `
			imp derive -e '(Init + 5) + (7 + 9)' --set Init=0
			imp derive program.imp --set X=3 --depth 4
			imp derive program.imp --format latex > tree.tex
			imp derive program.imp --format dot | dot -Tsvg > tree.svg`,
		setup: setupDerive,
	})
}

type deriveCommand struct {
	source *sourceFlags
	run    *runFlags
	look   *lookFlags
	depth  int
	page   string
}

func setupDerive(flags *pflag.FlagSet) action {
	c := &deriveCommand{page: "a4"}
	c.look = addLookFlags(flags, typeset.FormatText, typeset.FormatJSON, typeset.FormatLaTeX, typeset.FormatDOT)
	flags.Var(countValue(&c.depth), "depth", "draw only `N` levels, counting the root, and elide the rest")
	flags.Var(choiceValue(&c.page, "a4", "fit"), "page", "the `PAPER` for LaTeX: a4, or fit for a page as large as the tree")
	c.source = addSourceFlags(flags)
	c.run = addRunFlags(flags, runenv.Limits{})
	// Like every command that runs a program it takes these, though here they have nothing to choose.
	addEngineFlags(flags, engine.Options{Engine: engine.Big}, engine.Big)
	for _, name := range []string{"engine", "optimize", "disable"} {
		flags.Lookup(name).Hidden = true
	}
	return c.execute
}

// elidedTime is how long a run with --depth may take by default.
const elidedTime = 5 * time.Second

func (c *deriveCommand) execute(ctx context.Context, operands []string) error {
	if err := c.look.settle(); err != nil {
		return err
	}
	ctx, cancel := c.run.withTimeout(ctx)
	defer cancel()
	p, err := c.source.loadOnly(ctx, operands, c.run.set)
	if err != nil {
		return err
	}
	p = engine.Mentioning(p, c.run.set.names())
	t := derivation.New(p.Source, derivation.Options{Format: c.look.format, Depth: c.depth, Width: c.look.width, OnePiece: c.page == "fit"})
	outline := engine.OutlineOf(p)
	inputs := c.run.inputs(t)
	if c.depth > 0 && c.run.timeout == 0 && c.run.limits.Steps == 0 { // nothing else would end an endless loop
		watch := stopwatch.New()
		inputs.Input = runenv.NewInput(watch.Excluding(os.Stdin))
		var stop context.CancelFunc
		ctx, stop = stopwatch.Within(ctx, watch.Elapsed, elidedTime, diag.Errorf(diag.Limit, "the run has not ended after %v; allow more with --timeout", elidedTime))
		defer stop()
	}
	failure := outline.RunOn(ctx, inputs, func(env *runenv.Env) *diag.Error { return bigstep.Derive(p, env, t) }).Err
	if failure != nil && (failure.Kind == diag.Interrupted || failure.Kind == diag.Limit && (c.depth == 0 || !t.CanDraw())) {
		return reject(p.Source, failure)
	}
	return diagnose(p.Source, cmp.Or(t.Draw(os.Stdout), failure))
}
