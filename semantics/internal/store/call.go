package store

import (
	"slices"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// PushCall records that a call starts, after which the machine's stacks and frames will hold stackBytes.
// Only calls let those grow beyond the size of the program, so this is where they meet the memory limit.
func (a *Actions) PushCall(call *phrase.Phrase, stackBytes int) *diag.Error {
	if len(a.calls) >= a.Env.Limits.CallDepth {
		return a.Env.DepthError()
	}
	if bytes := int64(stackBytes + len(a.calls)*callBytes); bytes > a.stacks {
		if err := a.Env.Reserve(bytes - a.stacks); err != nil {
			return err
		}
		a.stacks = bytes
	}
	a.calls = append(Grow(a.calls, 1), call)
	return nil
}

// PopCall records that the running call has ended.
func (a *Actions) PopCall() { a.calls = a.calls[:len(a.calls)-1] }

// Return ends the running call, by way of the machine's own leave, and copies its result parameters to their variables.
func (a *Actions) Return(leave func()) {
	call := a.calls[len(a.calls)-1]
	if call.Results == nil {
		leave()
		return
	}
	var results []runenv.Cell
	for _, param := range call.Proc.Locals[:len(call.Args)] {
		if param.Result {
			results = append(results, *a.Find(param))
		}
	}
	leave()
	for i, v := range call.Results {
		*a.Find(v) = results[i]
	}
}

// Argument returns what a parameter starts with, given its argument and the argument's value.
func (a *Actions) Argument(arg *phrase.Phrase, x num.Int) runenv.Cell {
	if arg.Kind == phrase.Reference {
		return *a.Find(arg.Var)
	}
	return runenv.Cell{Set: true, Value: x}
}

// Locals returns the local variables of the running procedure, or of the main program.
func (a *Actions) Locals() []*tree.Var {
	if len(a.calls) == 0 {
		return a.Program.Locals
	}
	return a.calls[len(a.calls)-1].Proc.Locals
}

// Locate gives err its position and the chain of running calls.
func (a *Actions) Locate(err *diag.Error, pos source.Pos) *diag.Error {
	for _, call := range slices.Backward(a.calls) {
		err.Calls.Add(diag.Call{Proc: call.Proc.Name, Pos: call.Pos})
	}
	return err.At(pos)
}
