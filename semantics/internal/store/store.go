// Package store is the memory of the textbook machines, and the primitive actions that their rules name.
//
// The machines differ in how they find the next action. What an action does, and how it fails, is written
// once, here, so that they cannot disagree about it.
//
// Names were resolved by the front end, so the environment is arithmetic: a top-level variable's location is
// its index in the run's memory, and a local's is its index above the base of the running call's frame.
package store

import (
	"slices"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/run"
	"impvm/internal/source"
	"impvm/internal/tree"
	"impvm/semantics/internal/phrase"
)

// A Store holds the variables of one run.
type Store struct {
	Env     *run.Env
	Program *phrase.Program

	globals []run.Cell       // the run's own memory, so it is whole however the run ends
	locals  []run.Cell       // the frames of all running calls
	frame   []run.Cell       // the last of them
	calls   []*phrase.Phrase // outermost first
	stacks  int64            // the most bytes that frames and the machine's stacks have held
}

// New returns the store for a run of p that starts from env.Memory.
func New(p *phrase.Program, env *run.Env) Store {
	locals := make([]run.Cell, len(p.Locals))
	return Store{Env: env, Program: p, globals: env.Memory, locals: locals, frame: locals}
}

// Cell returns the location of v.
func (s *Store) Cell(v *tree.Var) *run.Cell {
	if v.Global {
		return &s.globals[v.Index]
	}
	return &s.frame[v.Index]
}

// Load returns the value of v, and false if a strict program must not read it.
func (s *Store) Load(v *tree.Var) (num.Int, bool) {
	cell := s.Cell(v)
	return cell.Value, cell.Set || !s.Program.Strict
}

// Assign sets v.
func (s *Store) Assign(v *tree.Var, x num.Int) {
	cell := s.Cell(v)
	cell.Set, cell.Value = true, x
}

// Declare sets v to 0, unless it is a top-level variable that is set.
func (s *Store) Declare(v *tree.Var) {
	if !v.Global || !s.Cell(v).Set {
		s.Assign(v, num.Int{})
	}
}

// Free releases the locations of locals whose scope ends.
func (s *Store) Free(vars ...*tree.Var) {
	for _, v := range vars {
		s.frame[v.Index] = run.Cell{}
	}
}

// Depth returns the number of running calls.
func (s *Store) Depth() int { return len(s.calls) }

// Locals returns the local variables of the running procedure, or of the main program.
func (s *Store) Locals() []*tree.Var {
	if len(s.calls) == 0 {
		return s.Program.Locals
	}
	return s.calls[len(s.calls)-1].Proc.Locals
}

// Enter opens the frame of a call. The machine's own stacks hold machineBytes; only calls let them grow
// beyond the size of the program, so this is where they count against the memory limit.
func (s *Store) Enter(call *phrase.Phrase, args []Value, machineBytes int) *diag.Error {
	if len(s.calls) >= s.Env.Limits.CallDepth {
		return s.Env.DepthError()
	}
	base, size := len(s.locals), len(call.Proc.Locals)
	if err := s.holdStacks(int64(machineBytes + (base+size)*cellBytes + len(s.calls)*callBytes)); err != nil {
		return err
	}
	s.locals = Grow(s.locals, size)[:base+size]
	frame := s.locals[base:]
	for i, arg := range call.Args {
		frame[i] = run.Cell{Set: true, Value: args[i].Int}
		if arg.Kind == phrase.Reference {
			frame[i].Array = s.Cell(arg.Var).Array
		}
	}
	s.frame, s.calls = frame, append(s.calls, call)
	return nil
}

// Leave frees the frame of the running call.
func (s *Store) Leave() {
	clear(s.frame)
	s.locals = s.locals[:len(s.locals)-len(s.frame)]
	s.calls = s.calls[:len(s.calls)-1]
	s.frame = s.locals[len(s.locals)-len(s.Locals()):]
}

// Halt frees every frame and every local.
func (s *Store) Halt() {
	for len(s.calls) > 0 {
		s.Leave()
	}
	clear(s.frame)
}

// Locate gives err its position and the chain of running calls.
func (s *Store) Locate(err *diag.Error, pos source.Pos) *diag.Error {
	for _, call := range slices.Backward(s.calls) {
		err.Calls.Add(diag.Call{Proc: call.Proc.Name, Pos: call.Pos})
	}
	return err.At(pos)
}

// Grow makes room for more elements on a stack. It doubles, where append would copy a deep stack many times.
func Grow[T any](stack []T, more int) []T {
	if len(stack)+more <= cap(stack) {
		return stack
	}
	return append(make([]T, 0, 2*len(stack)+more), stack...)
}
