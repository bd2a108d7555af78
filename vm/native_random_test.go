package vm

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/testkit/nativetest"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// A scribbler writes bytecode that no compiler would: any opcode on more variables than there are registers,
// with jumps into the middle of loops and no hints. Its top-level variables are a counter that ends every loop,
// the numbers, some indices, and the arrays.
type scribbler struct {
	*rand.Rand
	instructions []bytecode.Instruction // their targets are indices
}

const (
	scribbledNumbers = 14
	firstIndex       = 1 + scribbledNumbers
	firstArray       = firstIndex + 3
	scribbledArrays  = 2
	scribbledLength  = 8
	scribbledFrame   = firstArray + scribbledArrays + 4 // the last three are no part of the final memory
)

func (s *scribbler) number() int64 {
	edges := []int64{1 << 30, math.MaxInt32, 1 << 32, 1 << 40, 1 << 60, num.MaxShort}
	switch s.IntN(12) {
	case 0:
		return edges[s.IntN(len(edges))]*(1-2*s.Int64N(2)) - s.Int64N(2)
	case 1:
		return s.Int64() >> (2 + s.IntN(60))
	case 2, 3:
		return -1 - s.Int64N(100)
	}
	return 1 + s.Int64N(100)
}

func (s *scribbler) operand(kind bytecode.Kind) int64 {
	switch kind {
	case bytecode.Slot, bytecode.Global:
		if kind == bytecode.Slot && s.IntN(4) == 0 {
			return scribbledFrame - 1 - s.Int64N(3)
		}
		return 1 + s.Int64N(scribbledNumbers)
	case bytecode.Imm:
		return int64(int32(s.number()))
	case bytecode.Wide, bytecode.Test:
		return s.number()
	case bytecode.Power:
		return 2 << s.IntN(60)
	case bytecode.Divisor:
		return max(s.number(), 3)
	}
	return 0
}

func isScribbled(op bytecode.Op) bool {
	unfit := []ssa.Op{ssa.Call, ssa.Return, ssa.And, ssa.Or, ssa.NewArray, ssa.Release, ssa.DeclareArray, ssa.Read, ssa.ReadBool, ssa.PrintText, ssa.Putc, ssa.Fail}
	return op.IsValid() && op != bytecode.ConstLong && op != bytecode.Enter &&
		!slices.ContainsFunc(op.Info().Steps, func(step bytecode.Step) bool { return slices.Contains(unfit, step.Op) })
}

// instruction returns one that jumps a little way forward, if at all.
func (s *scribbler) instruction() bytecode.Instruction {
	in := bytecode.Instruction{Op: bytecode.Halt, Rel: relations[s.IntN(len(relations))]}
	for in.Op == bytecode.Halt || !isScribbled(in.Op) {
		in.Op = bytecode.Op(s.IntN(256))
	}
	info := in.Op.Info()
	for i, kind := range info.Operands {
		in.Operands[i] = s.operand(kind)
		if kind == bytecode.Target {
			in.Operands[i] = int64(len(s.instructions) + 1 + s.IntN(3))
		}
	}
	for _, step := range info.Steps {
		s.tame(&in, step)
	}
	if in.Op == bytecode.Switch {
		in.Operands[bytecode.SwitchLow], in.Operands[bytecode.SwitchCount] = s.Int64N(5)-3, s.Int64N(12)
		for range in.Operands[bytecode.SwitchCount] {
			in.Args = append(in.Args, uint32(len(s.instructions)+1+s.IntN(3)))
		}
	}
	return in
}

// tame gives shifts and masks their form, and makes most uses of arrays succeed.
func (s *scribbler) tame(in *bytecode.Instruction, step bytecode.Step) {
	set := func(place bytecode.Place, constant, slot int64) {
		if place.IsTemporary() {
			return
		}
		in.Operands[place.Operand()] = constant
		if in.Op.Info().Kind(place) == bytecode.Slot {
			in.Operands[place.Operand()] = slot
		}
	}
	switch step.Op {
	case ssa.Shift:
		set(step.Args[1], s.Int64N(40), 0)
	case ssa.Mask:
		set(step.Args[1], 1<<s.IntN(31)-1, 0)
	case ssa.Length, ssa.RequireArray, ssa.Element, ssa.SetElement:
		set(step.Args[0], s.Int64N(scribbledArrays), firstIndex)
		if step.Args[1] != bytecode.None {
			set(step.Args[1], 0, firstIndex+s.Int64N(3))
		}
	}
}

// computesIndex reports whether an index is the result of a step, and so would seldom be within bounds.
func computesIndex(in bytecode.Instruction) bool {
	steps := in.Op.Info().Steps
	return slices.ContainsFunc(steps, func(use bytecode.Step) bool {
		return (use.Op == ssa.Element || use.Op == ssa.SetElement) &&
			slices.ContainsFunc(steps, func(def bytecode.Step) bool { return def.Result == use.Args[1] })
	})
}

func (s *scribbler) add(op bytecode.Op, rel num.Op, operands ...int64) {
	in := bytecode.Instruction{Op: op, Rel: rel}
	copy(in.Operands[:], operands)
	s.instructions = append(s.instructions, in)
}

// shuffle adds a sum, and a short branch whose arms copy and reassign it and a few other slots.
func (s *scribbler) shuffle() {
	few := []int64{scribbledFrame - 1 - s.Int64N(3), s.operand(bytecode.Slot), s.operand(bytecode.Slot)}
	oneOfFew := func() int64 { return few[s.IntN(len(few))] }
	arm := func(length int) {
		for range length {
			if op := []bytecode.Op{bytecode.Move, bytecode.Move, bytecode.AddImm, bytecode.Const}[s.IntN(4)]; op == bytecode.Const {
				s.add(op, 0, oneOfFew(), s.operand(bytecode.Imm))
			} else {
				s.add(op, 0, oneOfFew(), oneOfFew(), s.operand(bytecode.Imm))
			}
		}
	}
	first, second := 1+s.IntN(3), s.IntN(3)
	s.add([]bytecode.Op{bytecode.Add, bytecode.Sub, bytecode.Mul}[s.IntN(3)], 0, few[0], oneOfFew(), s.operand(bytecode.Slot))
	s.add(bytecode.JumpLess, num.Less, oneOfFew(), s.operand(bytecode.Slot), int64(len(s.instructions)+first+2))
	arm(first)
	s.add(bytecode.Jump, 0, int64(len(s.instructions)+second+1))
	arm(second)
}

func (s *scribbler) program() *bytecode.Program {
	for slot := range int64(3) {
		s.add(bytecode.Move, 0, scribbledFrame-1-slot, 1+slot)
	}
	for range 5 + s.IntN(40) {
		switch in := s.instruction(); {
		case s.IntN(8) == 0:
			s.add(bytecode.AddImm, 0, 0, 0, -1)
			s.add(bytecode.JumpGreaterImm, num.Greater, 0, 0, int64(s.IntN(len(s.instructions)-1)))
			s.instructions[len(s.instructions)-2].Rel = num.Or // marks the pair, which no jump may split
		case s.IntN(8) == 0:
			s.add(bytecode.Mask, 0, firstIndex+1+s.Int64N(2), s.operand(bytecode.Slot), scribbledLength-1+s.Int64N(6)/5)
		case s.IntN(6) == 0: // keeps the numbers from growing
			slot := s.operand(bytecode.Slot)
			s.add(bytecode.RemPower, 0, slot, slot, 2<<s.IntN(33))
		case s.IntN(12) == 0:
			s.shuffle()
		case !computesIndex(in) || s.IntN(10) == 0:
			s.instructions = append(s.instructions, in)
		}
	}
	for range 3 {
		s.add(bytecode.Halt, 0)
	}
	return s.link()
}

func (s *scribbler) link() *bytecode.Program {
	p := &bytecode.Program{Source: &source.File{}, Strings: []string{""}}
	var addresses []int
	for _, in := range s.instructions {
		addresses, p.Code = append(addresses, len(p.Code)), in.Append(p.Code)
	}
	address := func(target int) int {
		if target > 0 && s.instructions[target-1].Rel == num.Or {
			target--
		}
		return addresses[target]
	}
	for i, in := range s.instructions {
		if target, ok := in.Target(); ok {
			bytecode.SetTarget(p.Code, addresses[i], address(target))
		}
		for j, target := range in.Args {
			p.Code[addresses[i]+bytecode.SwitchWords+j] = uint32(4 * (address(int(target)) - addresses[i]))
		}
	}
	for slot := range firstArray + scribbledArrays {
		p.Globals = append(p.Globals, &tree.Var{Name: fmt.Sprint("v", slot), Type: tree.Int})
		if slot >= firstArray {
			p.Globals[slot].Type = tree.Array
		}
	}
	p.Procs = []bytecode.Proc{{Index: -1, End: int32(len(p.Code)), Frame: scribbledFrame}}
	return p
}

// runScribble returns all that can be seen of a run, including the memory after an error.
func runScribble(p *bytecode.Program, seed uint64, engine func(*runenv.Env) error) string {
	var out strings.Builder
	s := scribbler{Rand: rand.New(rand.NewPCG(seed, 1))}
	env := runenv.NewEnv(context.Background(), len(p.Globals), runenv.NewInput(nil), &out, runenv.Limits{IntegerBits: 400, Steps: 1_000_000})
	for slot := range env.Memory {
		switch cell := &env.Memory[slot]; {
		case slot >= firstArray:
			cell.Array = &num.Array{Words: make([]int64, scribbledLength)}
		case slot >= firstIndex:
			*cell = runenv.Cell{Set: true, Value: num.Of(s.Int64N(scribbledArrays))}
		case slot > 0 && slot <= 3 && s.IntN(8) == 0: // these are copied to the slots that may be wide
			*cell = runenv.Cell{Set: true, Value: num.Of(s.Int64()<<1 | 1<<62)}
		default:
			*cell = runenv.Cell{Set: true, Value: num.Of(s.number())}
		}
	}
	env.Memory[0].Value = num.Of(40)
	err := engine(env)
	env.Close()
	fmt.Fprintln(&out, err)
	for _, cell := range env.Memory {
		fmt.Fprint(&out, cell.Value, " ")
		if cell.Array != nil {
			for i := range cell.Array.Len() {
				fmt.Fprint(&out, cell.Array.Get(i), ",")
			}
		}
	}
	return out.String()
}

var scribbles = flag.Uint64("scribbles", 1000, "the number of random bytecode programs to run natively")

func TestNativeCodeAgreesWithTheVMOnAnyBytecode(t *testing.T) {
	nativetest.Require(t, CheckNative())
	for seed := range *scribbles {
		s := scribbler{Rand: rand.New(rand.NewPCG(seed, 0))}
		p := &Program{code: s.program()}
		want := runScribble(p.code, seed, func(env *runenv.Env) error { return p.Run(env) })
		for _, policy := range []Policy{[]Policy{AtOnce, Warily}[seed%2], []Policy{BaselineOnly, BaselineOnly, Hasty}[seed/12%3]} {
			got := runScribble(p.code, seed, func(env *runenv.Env) error {
				_, err := p.RunNativeTallied(env, policy|[]Policy{Verified, Asserted}[seed/6%2], []int{0, 0, 30}[seed%3])
				return err
			})
			if got != want {
				var listing strings.Builder
				p.Disassemble(&listing)
				t.Fatalf("seed %d, policy %d:\n%s\ngot  %s\nwant %s", seed, policy, &listing, got, want)
			}
		}
	}
}
