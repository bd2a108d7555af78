package lir

import (
	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// Divide returns the addresses that cut a procedure into regions of at most about twice size words, starting
// with its entry and ending with its end. A loop that is smaller than size is seldom cut.
func Divide(program *bytecode.Program, proc *bytecode.Proc, size int) []int {
	cuts := []int{int(proc.Entry)}
	if int(proc.End-proc.Entry) <= 2*size {
		return append(cuts, int(proc.End))
	}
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
	return append(cuts, int(proc.End))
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
