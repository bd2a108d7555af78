// Package imp compiles and runs programs in IMP, the small imperative language of semantics textbooks.
//
// [Compile] reads a program in any notation that the imp command reads. The [Program] it returns never changes,
// so it can be run many times and from many goroutines at once. Each run has its own memory, input, output and
// [Limits], and stops when its context ends.
//
// A program can reach nothing but the reader and the writer that it is given. Whatever goes wrong in it, at
// compile time or at run time, is an [*Error] with a [Kind] and a position.
package imp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"impvm/frontend"
	"impvm/internal/engine"
)

// An Engine is a way to run programs. All engines give the same output, memory and errors.
type Engine string

// The engines. The zero Engine is VM.
const (
	VM        Engine = "vm"    // the bytecode VM
	JIT       Engine = "jit"   // the VM, with hot code compiled to machine code where the platform allows
	SMC       Engine = "smc"   // the textbook machine of control, results and memory
	SmallStep Engine = "small" // structured transition rules
	BigStep   Engine = "big"   // natural semantics
)

// A Level says how hard the compiler works for VM and JIT.
type Level int

// The levels. The zero Level is O2.
const (
	O0 Level = iota + 1 // no optimization
	O1                  // the cheap passes
	O2                  // all passes
)

// Options say how to compile a program. The zero value suits most.
type Options struct {
	Engine Engine
	Level  Level

	// Strict makes errors of reading an unset variable and of mixing integers with truth values.
	Strict bool
	// Expr reads the source as one expression, even if it could be a command, as "x = 1" could.
	Expr bool
	// Inputs names the variables that runs will set, so that reading them draws no warning.
	Inputs []string

	// MaxSource bounds the source's length in bytes, and MaxNesting the depth of its brackets and bodies.
	// Zero means the default of the imp command.
	MaxSource, MaxNesting int
}

// A Program is a compiled program. It is safe for concurrent use.
type Program struct {
	prepared *engine.Program
	warnings []*Error
}

// Compile compiles source, which is a program's text or a file made by `imp build`. name is for messages.
//
// The faults of a program come as an [ErrorList]. If ctx ends first, Compile returns at once, and what it had
// begun finishes in the background.
func Compile(ctx context.Context, name string, source []byte, options Options) (*Program, error) {
	request, err := options.request()
	if err != nil {
		return nil, err
	}
	if ctx.Done() != nil {
		source = slices.Clone(source) // it may be read after we return
	}
	loaded := engine.Load(ctx, name, source, request)
	diagnostics := newErrors(loaded.Source, loaded.Diagnostics)
	if loaded.Program == nil {
		return nil, diagnostics
	}
	return &Program{loaded.Program, diagnostics}, nil
}

func (o Options) request() (engine.Request, error) {
	kind, err := engine.Lookup(string(cmp.Or(o.Engine, VM)))
	switch {
	case err != nil:
		return engine.Request{}, fmt.Errorf("imp: unknown engine %q: %w", o.Engine, err)
	case o.Level < 0 || o.Level > O2:
		return engine.Request{}, fmt.Errorf("imp: unknown level %d", o.Level)
	case o.MaxSource < 0 || o.MaxNesting < 0:
		return engine.Request{}, errNegativeLimit
	}
	return engine.Request{
		Reading: frontend.Options{
			Strict: o.Strict, Expr: o.Expr, Preset: slices.Clone(o.Inputs),
			MaxSource: o.MaxSource, MaxNesting: o.MaxNesting,
		},
		Options:  engine.Options{Engine: kind, Level: int(cmp.Or(o.Level, O2) - O0)},
		AnyLevel: o.Level == 0,
	}, nil
}

// Warnings returns what looked wrong in the program but did not stop it compiling.
func (p *Program) Warnings() []*Error { return slices.Clone(p.warnings) }
