package imp

import (
	"context"
	"errors"
	"fmt"
	"io"

	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
)

// A Config is what one run is given. The zero value has no memory, input or output, and the default limits.
type Config struct {
	// Memory sets variables before the run. Each value is converted to its variable's type.
	// Arrays cannot be set.
	Memory map[string]Value
	// Input feeds `read`. A run reads ahead, and one that is cancelled may leave a call of Read waiting.
	Input io.Reader
	// Output takes what the program prints. All of it has been written when the run returns, even after an error.
	Output io.Writer
	Limits Limits
}

// Limits bounds a run. A zero field means the default of the imp command. Time is bounded by the context.
type Limits struct {
	Steps       int64 // the engine's own steps; by default there is no bound
	Memory      int64 // bytes of arrays, long integers and stacks
	CallDepth   int   // calls running at once
	IntegerBits int   // the size of any integer
	InputDigits int   // the length of a number in the input
}

var errNegativeLimit = errors.New("imp: a limit is negative")

// A Result is how a successful run ended.
type Result struct {
	Memory map[string]Value // the top-level variables that are set
	Value  *Value           // of a program that is one expression; otherwise nil
	Steps  int64            // the engine's own steps
}

// Run runs the program once. A fault of the program, a limit and the end of ctx are each an [*Error].
func (p *Program) Run(ctx context.Context, config Config) (*Result, error) {
	inputs, err := p.inputs(config)
	if err != nil {
		return nil, err
	}
	outcome := p.prepared.Run(ctx, inputs)
	if outcome.Err != nil {
		return nil, newError(p.prepared.Source, outcome.Err)
	}
	result := &Result{Memory: make(map[string]Value, len(outcome.Memory)), Steps: outcome.Steps}
	for _, variable := range outcome.Memory {
		result.Memory[variable.Name] = Value{variable.Value}
	}
	if outcome.Result != nil {
		result.Value = &Value{*outcome.Result}
	}
	return result, nil
}

func (p *Program) inputs(config Config) (engine.Inputs, error) {
	l := config.Limits
	if min(l.Steps, l.Memory) < 0 || min(l.CallDepth, l.IntegerBits, l.InputDigits) < 0 {
		return engine.Inputs{}, errNegativeLimit
	}
	set := make(map[string]num.Int, len(config.Memory))
	for name, value := range config.Memory {
		if value.IsArray() {
			return engine.Inputs{}, fmt.Errorf("imp: the value for `%s` is an array, and only integers and truth values can be set", name)
		}
		set[name] = value.v.Int
	}
	if err := p.prepared.CheckSet(set); err != nil {
		return engine.Inputs{}, fmt.Errorf("imp: %w", err)
	}
	return engine.Inputs{Set: set, Input: runenv.NewInput(config.Input), Output: config.Output, Limits: runenv.Limits(l)}, nil
}
