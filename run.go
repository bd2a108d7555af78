package imp

import (
	"context"
	"errors"
	"fmt"
	"io"

	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A Config is what one run is given. The zero value has no memory, input or output, and the default limits.
type Config struct {
	// Memory sets variables before the run, and may be the Memory of an earlier [Result]. Each value is converted
	// to its variable's type. An array's declaration keeps as many of the given elements as its size allows.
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
	inputs, arrays, err := p.inputs(config)
	if err != nil {
		return nil, err
	}
	outcome := p.prepared.RunOn(ctx, inputs, func(env *runenv.Env) *diag.Error {
		env.GivenArrays = arrays
		return p.prepared.Machine(env)
	})
	if outcome.Err != nil {
		return nil, newError(p.prepared.Source, outcome.Err)
	}
	result := &Result{Memory: make(map[string]Value, len(outcome.Memory)), Steps: outcome.Steps}
	for name := range arrays { // one that no declaration replaced is still set
		result.Memory[name] = config.Memory[name]
	}
	for _, variable := range outcome.Memory {
		result.Memory[variable.Name] = Value{variable.Value}
	}
	if outcome.Result != nil {
		result.Value = &Value{*outcome.Result}
	}
	return result, nil
}

func (p *Program) inputs(config Config) (_ engine.Inputs, arrays map[string]*num.Array, _ error) {
	l := config.Limits
	if min(l.Steps, l.Memory) < 0 || min(l.CallDepth, l.IntegerBits, l.InputDigits) < 0 {
		return engine.Inputs{}, nil, errNegativeLimit
	}
	set, arrays := make(map[string]num.Int, len(config.Memory)), map[string]*num.Array{}
	for name, value := range config.Memory {
		if value.IsArray() {
			arrays[name] = value.v.Array
		} else {
			set[name] = value.v.Int
		}
	}
	for _, global := range p.prepared.Globals {
		if value, given := config.Memory[global.Name]; given && value.IsArray() != (global.Type == tree.Array) {
			return engine.Inputs{}, nil, fmt.Errorf("imp: Config.Memory[%q] has the type %v, but the variable has %v", global.Name, value.v.Type, global.Type)
		}
	}
	return engine.Inputs{Set: set, Input: runenv.NewInput(config.Input), Output: config.Output, Limits: runenv.Limits(l)}, arrays, nil
}
