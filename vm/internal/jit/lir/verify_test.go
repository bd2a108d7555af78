package lir

import (
	"slices"
	"testing"

	"impvm/internal/num"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// crowdedLoop returns a compiler, with its ranges inferred, for a loop on more top-level variables than there are
// registers. It ends in "if v1 < v2 { v3 += 1; v4 = v3 }".
func crowdedLoop() *compiler {
	const variables = Registers + 4
	p := &bytecode.Program{Globals: make([]*tree.Var, variables)}
	add := func(op bytecode.Op, rel num.Op, operands ...int64) (pc int) {
		in := bytecode.Instruction{Op: op, Rel: rel}
		copy(in.Operands[:], operands)
		pc, p.Code = len(p.Code), in.Append(p.Code)
		return pc
	}
	for slot := range int64(variables) {
		add(bytecode.Add, 0, slot, slot, (slot+5)%variables)
	}
	branch := add(bytecode.JumpGreaterEqual, num.GreaterEqual, 1, 2)
	add(bytecode.AddImm, 0, 3, 3, 1)
	add(bytecode.Move, 0, 4, 3)
	back := add(bytecode.JumpGreaterImm, num.Greater, 0, 0)
	add(bytecode.Halt, 0)
	bytecode.SetTarget(p.Code, branch, back)
	bytecode.SetTarget(p.Code, back, 0)
	p.Procs = []bytecode.Proc{{Index: -1, End: int32(len(p.Code)), Frame: variables + 1}}

	c := &compiler{Region: NewRegion(p, 0, len(p.Code))}
	c.ExpectAnything()
	c.infer()
	return c
}

func panics(check func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	check()
	return false
}

// Each fault changes one instruction, or reports that it has nothing to change there.
var allocationFaults = map[string]func(in *Instr) bool{
	"a spill or a load is missing": func(in *Instr) bool {
		applies := in.origin == 0 && (in.Result.Kind == Slot || in.Args[0].Kind == Slot)
		in.Args[0] = in.Result
		return applies
	},
	"an argument is in another register": func(in *Instr) bool {
		in.Args[0].N = (in.Args[0].N + 1) % Registers
		return in.Op == Add && in.Args[0].Kind == Register
	},
	"an exit saves too little": func(in *Instr) bool {
		if in.Exit == nil || len(in.Exit.Saves) == 0 {
			return false
		}
		in.Exit = &Exit{PC: in.Exit.PC, Step: in.Exit.Step, Saves: in.Exit.Saves[1:]}
		return true
	},
	"an exit goes to the next step": func(in *Instr) bool {
		if in.Exit != nil {
			in.Exit = &Exit{PC: in.Exit.PC, Step: in.Exit.Step + 1, Saves: in.Exit.Saves}
		}
		return in.Exit != nil
	},
}

func TestTheAllocationCheckerSeesEachFaultEverywhere(t *testing.T) {
	c := crowdedLoop()
	c.findNextUses()
	original := c.instrsByBlock()
	unit := c.allocate()
	c.verifyAllocation(unit, original)
	for name, plant := range allocationFaults {
		planted := 0
		for _, b := range unit.Blocks {
			for i, sound := range b.Instrs {
				if plant(&b.Instrs[i]) {
					planted++
					if !panics(func() { c.verifyAllocation(unit, original) }) {
						t.Errorf("%s at %d, and that passes", name, sound.PC)
					}
				}
				b.Instrs[i] = sound
			}
		}
		if planted == 0 {
			t.Errorf("there is nowhere that %s", name)
		}
	}
}

func TestTheConversionCheckerSeesEachFault(t *testing.T) {
	c := crowdedLoop()
	d, _ := findDiamond(c.blocks[0])
	last := len(d.top.Instrs) - 1
	test := d.top.Instrs[last]
	if !c.convertDiamond(d) {
		t.Fatal("the branch stays")
	}
	sound := d.top.Instrs[last:] // a sum, the test, and two choices
	c.verifyConversion(d, test, sound)
	for name, plant := range map[string]func(code []Instr) []Instr{
		"a choice is missing":      func(code []Instr) []Instr { return code[:len(code)-1] },
		"a choice is reversed":     func(code []Instr) []Instr { code[2].Rel = code[2].Rel.Negated(); return code },
		"a check is missing":       func(code []Instr) []Instr { code[0].at = nil; return code },
		"the sum follows the test": func(code []Instr) []Instr { code[0], code[1] = code[1], code[0]; return code },
		"a check follows a choice": func(code []Instr) []Instr { return append(code, code[0]) },
	} {
		if !panics(func() { c.verifyConversion(d, test, plant(slices.Clone(sound))) }) {
			t.Errorf("%s, and that passes", name)
		}
	}
}
