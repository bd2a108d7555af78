package vm

import (
	"iter"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// An Instruction is a line of a listing.
type Instruction struct {
	Address     int
	Pos         source.Pos
	Op, Meaning string
}

// Listing yields the heading of each procedure, and its instructions.
func (p *Program) Listing(yield func(heading string, code iter.Seq[Instruction]) bool) {
	for _, proc := range p.code.Procs {
		if !yield(p.code.Heading(proc), list(p.code, proc, p.code.Meaning)) {
			return
		}
	}
}

func list(p *bytecode.Program, proc bytecode.Proc, meaning func(pc int) string) iter.Seq[Instruction] {
	return func(yield func(Instruction) bool) {
		for pc := range p.Addresses(proc) {
			if !yield(Instruction{pc, p.AppendFrames(nil, pc, 0)[0].Pos, bytecode.Op(p.Code[pc]).String(), meaning(pc)}) {
				return
			}
		}
	}
}

// A Stepper runs unoptimized code an instruction at a time, as a debugger needs. Its caller bounds the steps and
// the time. It is a trace.Configuration, but one in which a local stays set after its scope ends.
type Stepper struct {
	*tracer
	previews []*Preview // by address
}

// A Preview tells what an instruction will do.
type Preview struct {
	Address int
	Pos     source.Pos
	Action  Action
	Writes  *tree.Var // or nil
}

// An Action is what an instruction does, besides setting a slot.
type Action uint8

const (
	Computes     Action = iota // nothing, or it branches or reads
	Jumps                      // whatever the slots hold
	ChangesArray               // it makes one, or sets an element
	Calls
	Acts // it prints, returns, frees arrays or ends the run
)

// NewStepper returns a machine at the start of p, which was compiled from unoptimized at -O0.
func (p *Program) NewStepper(env *runenv.Env, unoptimized *tree.Program) *Stepper {
	locals := &locals{program: unoptimized, set: map[int]bool{}}
	return &Stepper{newTracer(p.code, env, locals), make([]*Preview, len(p.code.Code))}
}

// Halted reports whether there is no next instruction.
func (s *Stepper) Halted() bool { return s.halted }

// Depth returns the number of running calls.
func (s *Stepper) Depth() int { return s.depth }

// Advance runs the next instruction.
func (s *Stepper) Advance() *diag.Error {
	_, err := s.runOne()
	return err
}

// Listing returns every instruction, with names for the local variables.
func (s *Stepper) Listing() (all []Instruction) {
	for _, proc := range s.program.Procs {
		for in := range list(s.program, proc, s.meaning) {
			all = append(all, in)
		}
	}
	return all
}

// Next previews the next instruction.
func (s *Stepper) Next() *Preview {
	if s.previews[s.pc] == nil {
		var in bytecode.Instruction
		in.Decode(s.code, s.pc)
		s.previews[s.pc] = &Preview{s.pc, s.position(), actionOf(in.Op), s.target(&in)}
	}
	return s.previews[s.pc]
}

func actionOf(op bytecode.Op) Action {
	switch op.Info().Steps[0].Op { // unoptimized code has no superinstructions
	case ssa.Jump:
		return Jumps
	case ssa.NewArray, ssa.DeclareArray, ssa.SetElement:
		return ChangesArray
	case ssa.Call:
		return Calls
	case ssa.Print, ssa.PrintBool, ssa.PrintText, ssa.Putc, ssa.Return, ssa.Release, ssa.Fail, ssa.Halt:
		return Acts
	}
	return Computes
}
