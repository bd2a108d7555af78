package runenv

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"impvm/internal/diag"
	"impvm/internal/sys/heap"
)

// Limits bounds a run. A zero field means its default. Time is bounded by the context.
type Limits struct {
	Steps       int64 // the engine's own steps
	Memory      int64 // bytes of arrays, long integers and stacks
	CallDepth   int
	IntegerBits int
	InputDigits int
}

// The default limits. Steps have none.
const (
	DefaultMemory      = min(2<<30, heap.Addressable/4)
	DefaultCallDepth   = 2_000_000
	DefaultIntegerBits = 1 << 25
	DefaultInputDigits = 1_000_000
)

// WithDefaults fills in the zero fields.
func (l Limits) WithDefaults() Limits {
	return Limits{
		Steps:       cmp.Or(l.Steps, math.MaxInt64),
		Memory:      min(cmp.Or(l.Memory, DefaultMemory), heap.Addressable/2),
		CallDepth:   cmp.Or(l.CallDepth, DefaultCallDepth),
		IntegerBits: max(cmp.Or(l.IntegerBits, DefaultIntegerBits), 64), // engines never check a machine integer
		InputDigits: cmp.Or(l.InputDigits, DefaultInputDigits),
	}
}

// stepsPerPoll keeps polling far below one percent of any engine's time, and its delay near a millisecond.
const stepsPerPoll = 1 << 15

// Poll is called by an engine that has taken steps steps and wants to take another.
// It returns how many it may take, at least one, before it polls again.
func (env *Env) Poll(steps int64) (int64, *diag.Error) {
	env.yield()
	if err := env.Cancelled(); err != nil {
		return 0, err
	}
	if steps >= env.Limits.Steps {
		return 0, limitError("--max-steps", "the step limit of %d was reached", env.Limits.Steps)
	}
	return min(stepsPerPoll, env.Limits.Steps-steps), env.flushIfStale()
}

// Cancelled returns an error once the run's time is up or it has been interrupted.
func (env *Env) Cancelled() *diag.Error {
	if !env.IsCancelled() {
		return nil
	}
	return ContextError(env.ctx)
}

// IsCancelled reports whether Cancelled has an error.
func (env *Env) IsCancelled() bool {
	env.yieldSometimes()
	return env.cancelled.Load()
}

// ContextError is the error for work that stops because ctx has ended, whose cause may be a diagnostic.
func ContextError(ctx context.Context) *diag.Error {
	err := diag.Errorf(diag.Interrupted, "interrupted")
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		err = limitError("--timeout", "the time limit was reached")
	} else if cause, ok := context.Cause(ctx).(*diag.Error); ok {
		err = diag.Errorf(cause.Kind, "%s", cause.Message)
	}
	err.Cause = ctx.Err()
	return err
}

// slowBytes is the size from which an allocation may take a millisecond.
const slowBytes = 1 << 20

// Reserve is called before allocating bytes for the program's data, and refuses if that would pass the limit.
// Nothing is ever given back: when the running total passes the limit, a census finds what is still held.
func (env *Env) Reserve(bytes int64) *diag.Error {
	if bytes > env.Limits.Memory-env.reserved {
		env.reserved = 0
		if env.Census != nil {
			env.reserved = env.Census()
		}
		if bytes > env.Limits.Memory-env.reserved {
			return limitError("--max-memory", "the memory limit of %s was reached", ByteSize(env.Limits.Memory))
		}
	}
	if bytes >= slowBytes {
		env.yield()
	}
	env.reserved += bytes
	return nil
}

// DepthError is the error for a call made while Limits.CallDepth calls are running.
func (env *Env) DepthError() *diag.Error {
	return limitError("--max-depth", "the call depth limit of %d was reached", env.Limits.CallDepth)
}

func limitError(flag, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Limit, "%s; raise it with %s", fmt.Sprintf(format, args...), flag)
}

// ByteSize writes a size as --max-memory takes it, in the largest unit that is exact.
func ByteSize(bytes int64) string {
	units := []string{" bytes", "K", "M", "G", "T"}
	for len(units) > 1 && bytes >= 1024 && bytes%1024 == 0 {
		bytes, units = bytes/1024, units[1:]
	}
	return fmt.Sprint(bytes, units[0])
}
