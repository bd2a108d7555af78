package engine

import (
	"context"

	"impvm/internal/diag"
	"impvm/internal/runenv"
)

// Await returns the result of work that cannot be interrupted, such as compiling.
// If ctx ends first it returns at once, and the work is left to finish unheeded.
func Await[T any](ctx context.Context, work func() T) (result T, err *diag.Error) {
	if ctx.Err() != nil {
		return result, runenv.ContextError(ctx)
	}
	if ctx.Done() == nil {
		return work(), nil
	}
	done := make(chan T, 1)
	go func() { done <- work() }()
	select {
	case result = <-done:
		return result, nil
	case <-ctx.Done():
		return result, runenv.ContextError(ctx)
	}
}
