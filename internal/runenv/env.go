// Package runenv is what every engine shares during one run: the memory it starts and ends with, input and
// output, guarded arithmetic, and limits.
//
// Errors made here have no position. The engine adds that, and the chain of calls.
package runenv

import (
	"context"
	"io"
	"sync/atomic"

	"impvm/internal/diag"
	"impvm/internal/num"
)

// A Cell is the content of a top-level variable.
type Cell struct {
	Set   bool
	Value num.Int
	Array *num.Array // for an array whose declaration has run
}

// An Env is the world of one run. The caller makes it, hands it to an engine, and closes it.
type Env struct {
	Limits Limits

	// Memory holds the top-level variables by index. An engine starts from it and leaves the final memory
	// in it. After an error it is whole only on the textbook machines and at -O0.
	Memory []Cell
	// GivenArrays holds, by name, what top-level arrays are to start with. They are only read.
	GivenArrays map[string]*num.Array
	// Result is the value of a program that is an expression.
	Result Cell
	// Steps is the number of the engine's own steps, which the engine sets when it stops.
	Steps int64
	// Compiled is for the engine to fill in, if it compiles during the run.
	Compiled Compiled
	// Census returns the bytes that the program's data holds now. The engine sets it; see Reserve.
	Census func() int64

	ctx       context.Context
	cancelled atomic.Bool
	checks    uint // for cancellation
	unwatch   func() bool
	reserved  int64
	workspace num.Workspace
	input     *Input
	output    output
}

// NewEnv returns an Env with the given number of unset top-level variables.
func NewEnv(ctx context.Context, globals int, input *Input, w io.Writer, limits Limits) *Env {
	env := &Env{
		Limits: limits.WithDefaults(),
		Memory: make([]Cell, globals),
		ctx:    ctx,
		input:  input,
		output: output{w: w},
	}
	env.cancelled.Store(ctx.Err() != nil)
	env.unwatch = context.AfterFunc(ctx, func() { env.cancelled.Store(true) })
	return env
}

// Close writes pending output and releases the context.
func (env *Env) Close() *diag.Error {
	env.unwatch()
	return env.Flush()
}

// UnsetError is the error for reading an unset variable in a strict program.
func UnsetError(name string) *diag.Error {
	return diag.Errorf(diag.Unset, "`%s` is read before it is set", name).
		WithHint("assign it first, or give it a value with --set " + name + "=…")
}

// AssertionError is the error for a false condition after the keyword "assert" or "assume".
func AssertionError(keyword string) *diag.Error {
	if keyword == "assume" {
		return diag.Errorf(diag.Assumption, "this assumption is false")
	}
	return diag.Errorf(diag.Assertion, "this assertion is false")
}
