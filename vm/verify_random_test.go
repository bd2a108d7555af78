package vm

import (
	"flag"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

var senselessPrograms = flag.Uint64("senseless", 5000, "the number of programs in TestWhateverIsVerifiedIsSafe")

// A fuzzer rarely gets past the verifier. This writes code that always does, but that no compiler would:
// it adds handles, indexes with markers, prints what is unset and releases arrays that are in use.
func TestWhateverIsVerifiedIsSafe(t *testing.T) {
	globals := []*tree.Var{{Name: "a", Type: tree.Array}, {Name: "x"}}
	for seed := range *senselessPrograms {
		crafted := &Program{code: senseless{rand.New(rand.NewPCG(seed, 0))}.program()}
		program, err := Decode(crafted.Encode(), &source.File{Text: "some text"}, globals)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		input := runenv.NewInput(strings.NewReader("3 -99999999999999999999 true 1"))
		env := runenv.NewEnv(t.Context(), len(globals), input, io.Discard, runenv.Limits{Steps: 500, Memory: 1 << 16, IntegerBits: 1 << 10})
		failure := program.Run(env)
		env.Close()
		if failure != nil && (failure.Kind == "" || failure.Kind == diag.Interrupted) || env.Steps > 500 {
			t.Fatalf("seed %d ended with %#v after %d steps", seed, failure, env.Steps)
		}
		for array, i := env.Memory[0].Array, 0; array != nil && i < array.Len(); i++ {
			array.Get(i)
		}
		env.Census()
	}
}

type senseless struct{ *rand.Rand }

func (s senseless) program() *bytecode.Program {
	const length, procs = 16, 2
	long := num.OfBig(new(big.Int).Lsh(big.NewInt(-3), 70))
	p := &bytecode.Program{Longs: []num.Int{long, long.Neg()}, Strings: []string{"s"}, ProcNames: []string{"f"}}
	var instructions [procs * length]bytecode.Instruction
	var addresses [procs*length + 1]int
	for i := range instructions {
		instructions[i] = s.instruction(i >= length)
		if i%length == length-1 {
			instructions[i] = crafted(bytecode.Jump)
		}
		addresses[i+1] = addresses[i] + len(instructions[i].Append(nil))
	}
	for i, in := range instructions {
		for j, kind := range in.Op.Info().Operands {
			if kind == bytecode.Target && in.Op == bytecode.Call {
				in.Operands[j] = int64(addresses[length])
			} else if kind == bytecode.Target {
				in.Operands[j] = int64(addresses[i/length*length+s.IntN(length)])
			}
		}
		for j := 0; in.Op == bytecode.Switch && j < len(in.Args); j++ {
			in.Args[j] = uint32(4 * (addresses[i/length*length+s.IntN(length)] - addresses[i]))
		}
		p.Code = in.Append(p.Code)
	}
	entry := int32(addresses[length])
	p.Procs = []bytecode.Proc{{Index: -1, End: entry, Frame: craftedFrame}, {Entry: entry, End: int32(len(p.Code)), Params: 1, Frame: craftedFrame}}
	return p
}

func (s senseless) instruction(mayReturn bool) bytecode.Instruction {
	op := s.opcode()
	for !mayReturn && shapeOf(op.Info()).last == ssa.Return {
		op = s.opcode()
	}
	in := bytecode.Instruction{Op: op, Rel: relations[s.IntN(len(relations))]}
	for i, kind := range op.Info().Operands {
		in.Operands[i] = s.operand(kind)
	}
	if op == bytecode.Switch {
		in.Operands[bytecode.SwitchCount], in.Args = 3, make([]uint32, 3)
	}
	if op == bytecode.Call {
		in.Operands[bytecode.CallFrame], in.Operands[bytecode.CallLevels], in.Operands[bytecode.CallArity] = craftedFrame, 1, 1
		in.Args = []uint32{s.Uint32N(craftedFrame)}
	}
	return in
}

// opcode favours those that give the rest something to work on.
func (s senseless) opcode() bytecode.Op {
	favourites := []ssa.Op{ssa.Copy, ssa.NewArray, ssa.DeclareArray, ssa.SetElement, ssa.Call, ssa.Return}
	for anything := s.IntN(2) == 0; ; {
		if op := bytecode.Op(s.IntN(256)); op.IsValid() && op != bytecode.Enter && (anything || slices.Contains(favourites, op.Info().Steps[0].Op)) {
			return op
		}
	}
}

func (s senseless) operand(kind bytecode.Kind) int64 {
	pick := func(values ...int64) int64 { return values[s.IntN(len(values))] }
	switch kind {
	case bytecode.Slot:
		return s.Int64N(craftedFrame)
	case bytecode.Global:
		return s.Int64N(3)
	case bytecode.Long:
		return s.Int64N(2)
	case bytecode.Imm:
		return pick(0, 0, 1, 2, 3, -1, 64, 1<<31-1, -1<<31)
	case bytecode.Wide:
		return pick(0, -1, num.MinShort, num.MaxShort, num.Unset)
	case bytecode.Test:
		return pick(0, 1, -1, num.MinShort, num.MaxShort)
	case bytecode.Power:
		return pick(2, 1<<60)
	case bytecode.Divisor:
		return pick(3, 4, num.MaxShort)
	}
	return 0
}
