package main

import (
	"context"
	"os"

	"github.com/spf13/pflag"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/runenv"
	"impvm/semantics/val"
)

func init() {
	register(command{
		name:     "emit",
		operands: "FILE | -e TEXT | -",
		summary:  "translate a program to VAL, a stack code written in C",
		details: `The C program writes the program's output and then its variables, as name=value. Its integers are 64-bit
words: overflow and division by zero stop it with a message. Arrays and procedures are refused.`,
		examples: `
			imp emit --target val -e 'x = y + 2' --set y=40
			imp emit program.imp > program.c && gcc -Wall -Werror program.c && ./a.out`,
		setup: setupEmit,
	})
}

type emitCommand struct {
	source *sourceFlags
	set    settings
}

func setupEmit(flags *pflag.FlagSet) action {
	target := "val"
	flags.Var(choiceValue(&target, target), "target", "the `LANGUAGE` to write: val")
	c := &emitCommand{source: addSourceFlags(flags), set: addSetFlag(flags)}
	return c.execute
}

func (c *emitCommand) execute(ctx context.Context, operands []string) error {
	p, err := c.source.loadOnly(ctx, operands, c.set)
	if err != nil {
		return err
	}
	p = engine.Mentioning(p, c.set.names())
	outline := engine.OutlineOf(p)
	emit := func(env *runenv.Env) *diag.Error { return val.Emit(os.Stdout, p, env.Memory) }
	failure, stopped := engine.Await(ctx, func() *diag.Error { return outline.RunOn(ctx, engine.Inputs{Set: c.set}, emit).Err })
	if stopped != nil {
		return stopped
	}
	return diagnose(p.Source, failure)
}
