package engine

import (
	"cmp"
	"context"
	"io"
	"maps"
	"slices"
	"strings"

	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// Inputs are what one run is given. The zero value has no memory, input or output, and the default limits.
type Inputs struct {
	Set    map[string]num.Int // converted to each variable's type; see Outline.CheckSet
	Input  *runenv.Input
	Output io.Writer
	Limits runenv.Limits

	NoMemory bool // leave the final memory out of the Outcome, which saves sorting it
}

// Run runs the program once.
func (p *Program) Run(ctx context.Context, in Inputs) runenv.Outcome {
	return p.RunOn(ctx, in, p.Machine)
}

// RunOn runs the outlined program on a machine of the caller's, such as one that traces or samples.
func (o *Outline) RunOn(ctx context.Context, in Inputs, machine Machine) runenv.Outcome {
	env, unmentioned := o.Start(ctx, in)
	if err := cmp.Or(machine(env), env.Close()); err != nil {
		return runenv.Outcome{Steps: env.Steps, Compiled: env.Compiled, Err: o.explain(err)}
	}
	outcome := runenv.Outcome{Steps: env.Steps, Compiled: env.Compiled}
	if !in.NoMemory {
		outcome.Memory = o.FinalMemory(env.Memory, unmentioned...)
	}
	if o.HasResult {
		outcome.Result = &runenv.Value{Type: o.ResultType, Int: env.Result.Value}
	}
	return outcome
}

// Start returns the world of a new run, and the variables that are set but that the program never mentions.
func (o *Outline) Start(ctx context.Context, in Inputs) (env *runenv.Env, unmentioned []runenv.Variable) {
	if in.Input == nil {
		in.Input = runenv.NewInput(nil)
	}
	if in.Output == nil {
		in.Output = io.Discard
	}
	env = runenv.NewEnv(ctx, len(o.Globals), in.Input, in.Output, in.Limits)
	unused := maps.Clone(in.Set)
	for i, global := range o.Globals {
		if value, ok := unused[global.Name]; ok && global.Type != tree.Array {
			env.Memory[i] = runenv.Cell{Set: true, Value: convert(value, global.Type)}
		}
		delete(unused, global.Name)
	}
	for name, value := range unused {
		unmentioned = append(unmentioned, runenv.Variable{Name: name, Value: runenv.Value{Int: value}})
	}
	return env, unmentioned
}

func convert(value num.Int, to tree.Type) num.Int {
	if to == tree.Bool {
		return num.OfBool(!value.IsZero())
	}
	return value
}

// FinalMemory names the cells that are set, and sorts them together with others.
func (o *Outline) FinalMemory(cells []runenv.Cell, others ...runenv.Variable) []runenv.Variable {
	memory := append(make([]runenv.Variable, 0, len(cells)+len(others)), others...)
	for i, global := range o.Globals {
		cell := cells[i]
		if global.Type == tree.Array && cell.Array != nil || global.Type != tree.Array && cell.Set {
			memory = append(memory, runenv.Variable{Name: global.Name, Value: runenv.Value{Type: global.Type, Int: cell.Value, Array: cell.Array}})
		}
	}
	slices.SortFunc(memory, func(a, b runenv.Variable) int { return strings.Compare(a.Name, b.Name) })
	return memory
}
