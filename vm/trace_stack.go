package vm

import (
	"slices"

	"impvm/vm/internal/bytecode"
)

// stackHeights returns, for the address of each instruction, how many results wait before it runs.
//
// The machine keeps no stack pointer, so a trace works the heights out backwards from the code: a result is
// on the stack from the instruction that writes its slot to the last that reads it.
func stackHeights(p *bytecode.Program) []int32 {
	heights := make([]int32, len(p.Code)+1)
	var in bytecode.Instruction
	var starts []int32
	for _, proc := range p.Procs {
		starts = starts[:0]
		for pc := proc.Entry; pc < proc.End; pc += int32(in.Size) {
			in.Decode(p.Code, int(pc))
			starts = append(starts, pc)
		}
		for changed := true; changed; {
			changed = false
			for _, pc := range slices.Backward(starts) {
				in.Decode(p.Code, int(pc))
				if height := heightBefore(&in, heightAfter(&in, int(pc), heights), proc.Homes); height > heights[pc] {
					heights[pc], changed = height, true
				}
			}
		}
	}
	return heights
}

func heightAfter(in *bytecode.Instruction, pc int, heights []int32) (height int32) {
	if in.Op.FallsThrough() {
		height = heights[pc+in.Size]
	}
	for target := range in.Targets(pc) {
		height = max(height, heights[target])
	}
	return height
}

func heightBefore(in *bytecode.Instruction, height, homes int32) int32 {
	info := in.Op.Info()
	// reach is the height of a stack whose top is at place; at most 0 if that is no result.
	reach := func(place bytecode.Place) int32 {
		if place == bytecode.None || place.IsTemporary() || info.Kind(place) != bytecode.Slot {
			return 0
		}
		return int32(in.Operand(place)) - homes + 1
	}
	for _, step := range slices.Backward(info.Steps) {
		if height > 0 && reach(step.Result) == height {
			height--
		}
		for _, arg := range step.Args {
			height = max(height, reach(arg))
		}
	}
	for i := 0; in.Op == bytecode.Call && i < len(in.Args); i++ {
		height = max(height, int32(in.Args[i])-homes+1)
	}
	return height
}
