package lir

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A Span is the bytecode of a region.
type Span struct {
	Start, End int
	Inbound    []int // the addresses, in order, that other regions jump or fall to
}

// IsUndivided reports whether Divide leaves a procedure in one span.
func IsUndivided(proc *bytecode.Proc, size int) bool { return int(proc.End-proc.Entry) <= 3*size }

// Divide cuts a large procedure into spans of at most about twice size words.
// A loop that is smaller than size is seldom cut.
func Divide(program *bytecode.Program, proc *bytecode.Proc, size int) []Span {
	whole := Span{Start: int(proc.Entry), End: int(proc.End)}
	if proc.Resumes {
		whole.Inbound = []int{whole.Start}
	}
	if IsUndivided(proc, size) {
		return []Span{whole}
	}
	return whole.Cut(program, findCuts(program, proc, size))
}

// Cut divides s at some addresses within it, which are in order.
func (s Span) Cut(program *bytecode.Program, cuts []int) []Span {
	spans := make([]Span, len(cuts)+1)
	inbound := slices.Concat(s.Inbound, cuts)
	var in bytecode.Instruction
	for i, start := 0, s.Start; i < len(spans); i++ {
		end := s.End
		if i < len(cuts) {
			end = cuts[i]
		}
		for pc := start; pc < end; pc += in.Size {
			in.Decode(program.Code, pc)
			for to := range in.Targets(pc) {
				if s.Start <= to && to < start || end <= to && to < s.End {
					inbound = append(inbound, to)
				}
			}
		}
		spans[i], start = Span{Start: start, End: end}, end
	}
	slices.Sort(inbound)
	inbound = slices.Compact(inbound)
	for i := range spans {
		n, _ := slices.BinarySearch(inbound, spans[i].End)
		spans[i].Inbound, inbound = inbound[:n], inbound[n:]
	}
	return spans
}

// Loops returns the outermost loops in s that have at most size words, in order and without their Inbound.
func (s Span) Loops(program *bytecode.Program, size int) (loops []Span) {
	var in bytecode.Instruction
	for pc := s.Start; pc < s.End; pc += in.Size {
		in.Decode(program.Code, pc)
		for to := range in.Targets(pc) {
			if to > pc || to < s.Start {
				continue
			}
			loop, inner := Span{Start: to, End: pc + in.Size}, len(loops)
			for ; inner > 0 && loops[inner-1].End > loop.Start; inner-- {
				loop.Start = min(loop.Start, loops[inner-1].Start)
			}
			if loop.End-loop.Start <= size {
				loops = append(loops[:inner], loop)
			}
		}
	}
	return loops
}

func findCuts(program *bytecode.Program, proc *bytecode.Proc, size int) []int {
	cuts := []int{int(proc.Entry)}
	var candidates []int // the addresses since the last cut that no small loop is known to span
	var in bytecode.Instruction
	for pc := cuts[0]; pc < int(proc.End); pc += in.Size {
		if start := cuts[len(cuts)-1]; pc-start > 2*size {
			cuts, candidates = append(cuts, firstFrom(candidates, start+size, pc)), candidates[:0]
		}
		candidates = append(candidates, pc)
		in.Decode(program.Code, pc)
		if target, ok := in.Target(); ok && in.Op != bytecode.Call && target <= pc && pc-target < size {
			for len(candidates) > 0 && candidates[len(candidates)-1] > target {
				candidates = candidates[:len(candidates)-1]
			}
		}
	}
	return cuts[1:]
}

func firstFrom(sorted []int, least, otherwise int) int {
	for _, n := range sorted {
		if n >= least {
			return n
		}
	}
	return otherwise
}

// SharedGlobals returns World.Shared.
func SharedGlobals(program *bytecode.Program) []bool {
	shared := make([]bool, len(program.Globals)+1)
	if program.Shared != nil {
		for global := range shared {
			shared[global] = program.Shared.Has(int32(global))
		}
		return shared
	}
	var in bytecode.Instruction
	for pc := int(program.Procs[0].End); pc < len(program.Code); pc += in.Size {
		in.Decode(program.Code, pc)
		for _, step := range in.Op.Info().Steps {
			if step.Op == ssa.Store {
				shared[in.Operand(step.Args[1])] = true
			}
		}
	}
	return shared
}
