// Package store is the memory of the textbook machines, and the primitive actions that their rules name.
//
// The machines differ in how they find the next action. What an action does, and how it fails, is written
// once, in Actions, so that they cannot disagree about it.
package store

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// A Store maps variables straight to values, as the SMC and small-step rules do. A top-level variable is found
// by its index in the run's memory, and a local by its index in the frame of the running call.
type Store struct {
	Actions
	globals []runenv.Cell // the run's own memory, so it is whole however the run ends
	locals  []runenv.Cell // the frames of all running calls
	frame   []runenv.Cell // the last of them
}

// New returns the store for a run of p that starts from env.Memory.
func New(p *phrase.Program, env *runenv.Env) *Store {
	locals := make([]runenv.Cell, len(p.Locals))
	s := &Store{globals: env.Memory, locals: locals, frame: locals}
	s.Actions = Actions{Env: env, Program: p, Find: s.Cell}
	return s
}

// Cell returns the location of v.
func (s *Store) Cell(v *tree.Var) *runenv.Cell {
	if v.Global {
		return &s.globals[v.Index]
	}
	return &s.frame[v.Index]
}

// Assign sets v.
func (s *Store) Assign(v *tree.Var, x num.Int) {
	cell := s.Cell(v)
	cell.Set, cell.Value = true, x
}

// Free unsets locals whose scope ends.
func (s *Store) Free(vars ...*tree.Var) {
	for _, v := range vars {
		s.frame[v.Index] = runenv.Cell{}
	}
}

// Enter opens the frame of a call. The machine's own stacks hold machineBytes.
func (s *Store) Enter(call *phrase.Phrase, args []Value, machineBytes int) *diag.Error {
	base, size := len(s.locals), len(call.Proc.Locals)
	if err := s.PushCall(call, machineBytes+(base+size)*CellBytes); err != nil {
		return err
	}
	s.locals = Grow(s.locals, size)[:base+size]
	for i, arg := range call.Args {
		s.locals[base+i] = s.Argument(arg, args[i].Int)
	}
	s.frame = s.locals[base:]
	return nil
}

// Leave returns from the running call.
func (s *Store) Leave() { s.Return(s.freeFrame) }

func (s *Store) freeFrame() {
	clear(s.frame)
	s.PopCall()
	s.locals = s.locals[:len(s.locals)-len(s.frame)]
	s.frame = s.locals[len(s.locals)-len(s.Locals()):]
}

// Halt frees every frame and every local.
func (s *Store) Halt() {
	for len(s.calls) > 0 {
		s.freeFrame()
	}
	clear(s.frame)
}

// Census returns the bytes held by the store, the stacks and the machine's intermediate values.
func (s *Store) Census(values []Value) int64 { return s.Count(s.locals, values) }

// Grow makes room for more elements on a stack. It doubles, where append would copy a deep stack many times.
func Grow[T any](stack []T, more int) []T {
	if len(stack)+more <= cap(stack) {
		return stack
	}
	return append(make([]T, 0, 2*len(stack)+more), stack...)
}
