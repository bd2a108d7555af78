package main

import (
	"cmp"
	"context"
	"os"

	"github.com/spf13/pflag"

	"impvm/internal/diag"
	"impvm/internal/engine"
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
as much as could be derived. A tree too large to draw is refused; --depth draws its first levels.`,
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
}

func setupDerive(flags *pflag.FlagSet) action {
	c := new(deriveCommand)
	c.look = addLookFlags(flags, typeset.FormatText, typeset.FormatJSON, typeset.FormatLaTeX, typeset.FormatDOT)
	flags.Var(countValue(&c.depth), "depth", "draw only `N` levels, counting the root, and elide the rest")
	c.source = addSourceFlags(flags)
	c.run = addRunFlags(flags, runenv.Limits{})
	// Like every command that runs a program it takes these, though here they have nothing to choose.
	addEngineFlags(flags, engine.Options{Engine: engine.Big}, engine.Big)
	for _, name := range []string{"engine", "optimize", "disable"} {
		flags.Lookup(name).Hidden = true
	}
	return c.execute
}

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
	t := derivation.New(p.Source, derivation.Options{Format: c.look.format, Depth: c.depth, Width: c.look.width})
	outline := engine.OutlineOf(p)
	failure := outline.RunOn(ctx, c.run.inputs(t), func(env *runenv.Env) *diag.Error { return bigstep.Derive(p, env, t) }).Err
	if failure != nil && (failure.Kind == diag.Limit || failure.Kind == diag.Interrupted) {
		return reject(p.Source, failure)
	}
	return diagnose(p.Source, cmp.Or(t.Draw(os.Stdout), failure))
}
