package vm

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// A bench is a machine about to run one instruction on random slots and arrays.
type bench struct {
	*machine
	random *rand.Rand
}

const benchSlots = 6

var relations = []num.Op{num.Equal, num.NotEqual, num.Less, num.LessEqual, num.Greater, num.GreaterEqual}

var edgeWords = []int64{0, 1, 2, 3, 7, 10, 1 << 30, math.MaxInt32, 1 << 31, 1 << 32, 1 << 60, num.MaxShort - 1, num.MaxShort}

func (b *bench) short() int64 {
	word := edgeWords[b.random.IntN(len(edgeWords))]
	switch b.random.IntN(6) {
	case 0:
		return -word - b.random.Int64N(2)
	case 1:
		return b.random.Int64() >> (2 + b.random.IntN(60))
	case 2:
		return word
	}
	return b.random.Int64N(4)
}

func (b *bench) integer() num.Int {
	if b.random.IntN(6) > 0 {
		return num.Of(b.short())
	}
	return num.OfBig(new(big.Int).Lsh(big.NewInt(b.random.Int64N(5)-2), uint(61+b.random.IntN(4))))
}

func (b *bench) operand(kind bytecode.Kind) int64 {
	switch kind {
	case bytecode.Slot:
		return b.random.Int64N(benchSlots)
	case bytecode.Global, bytecode.Array:
		return b.random.Int64N(2)
	case bytecode.Imm:
		return int64(int32(b.short()))
	case bytecode.Wide, bytecode.Test:
		return b.short()
	case bytecode.Power:
		return 2 << b.random.IntN(60)
	case bytecode.Divisor:
		return max(b.short(), 3)
	}
	return 0
}

// newBench makes the same state for the same seed.
func newBench(op bytecode.Op, seed uint64) *bench {
	b := &bench{random: rand.New(rand.NewPCG(uint64(op), seed))}
	in := bytecode.Instruction{Op: op, Rel: relations[b.random.IntN(len(relations))]}
	for i, kind := range op.Info().Operands {
		in.Operands[i] = b.operand(kind)
	}
	for _, step := range op.Info().Steps {
		if step.Op == ssa.Shift || step.Op == ssa.Mask { // their constants have a form
			in.Operands[step.Args[1].Operand()] = map[ssa.Op]int64{ssa.Shift: 5, ssa.Mask: 1<<b.random.IntN(32) - 1}[step.Op]
		}
	}
	if op == bytecode.Switch {
		in.Operands[bytecode.SwitchCount], in.Args = 3, []uint32{4, 8, 12}
	}
	words := append(in.Append(nil), uint32(bytecode.Halt))
	program := &bytecode.Program{Code: words, Procs: []bytecode.Proc{{Index: -1, End: int32(len(words)), Frame: benchSlots}}}
	program.Globals = []*tree.Var{{Type: tree.Array}, {Type: tree.Array}}
	b.machine = newMachine(program, runenv.NewEnv(context.Background(), 2, runenv.NewInput(nil), io.Discard, runenv.Limits{}))
	b.fill(op.Info().Steps[0].Op)
	return b
}

func (b *bench) fill(first ssa.Op) {
	for handle := range 2 {
		b.arrays[handle].Words = make([]int64, 4)
		for i := range 4 {
			b.arrays[handle].Set(i, b.integer())
		}
	}
	for slot := b.base; slot < b.base+benchSlots; slot++ {
		b.setInt(slot, b.integer())
		if first == ssa.And || first == ssa.Or {
			b.slots[slot] &= 1
		}
	}
}

func (b *bench) String() string {
	text := fmt.Sprint("pc ", b.pc, ", slots")
	for slot := b.base; slot < b.base+benchSlots; slot++ {
		text += " " + b.peek(slot).String()
	}
	for i := range 8 {
		text += fmt.Sprintf(" [%s]", b.arrays[i/4].Get(i%4))
	}
	return text
}

// TestFastPathsAgreeWithTheSlowPath runs each opcode that stays within one frame both ways.
func TestFastPathsAgreeWithTheSlowPath(t *testing.T) {
	for op := range bytecode.Halt {
		if !op.IsValid() || !strings.Contains(dispatchSource, "case bytecode."+op.String()+":") || op == bytecode.Call || strings.Contains(op.String(), "Return") {
			continue
		}
		fast := 0
		for seed := range uint64(400) {
			got, want := newBench(op, seed), newBench(op, seed)
			before := got.String()
			gotErr, wantErr := got.advance(1), want.finishInstruction()
			if fmt.Sprint(gotErr) != fmt.Sprint(wantErr) || got.String() != want.String() {
				t.Fatalf("%s: %s\nfrom %s\ngot  %s %v\nwant %s %v", op, got.program.Meaning(0), before, got, gotErr, want, wantErr)
			}
			if got.current == nil {
				fast++
			}
		}
		if fast < 15 {
			t.Errorf("%s stayed in the dispatch loop only %d times", op, fast)
		}
	}
}

// The slow path takes over between steps, and does not see the temporaries of the dispatch loop.
func TestNoTemporaryOutlivesAStepThatShows(t *testing.T) {
	for op := range bytecode.Halt {
		waiting := 0
		for _, step := range op.Info().Steps {
			for _, arg := range step.Args {
				waiting -= int(bit(arg.IsTemporary()))
			}
			if step.Result.IsTemporary() {
				waiting++
			} else if waiting != 0 && op != bytecode.Swap {
				t.Errorf("%s keeps a temporary past its %s", op, step.Op)
			}
		}
	}
}

func TestEveryInstructionHasRoomForItsNotesAndConstants(t *testing.T) {
	for op := range bytecode.Halt {
		if info := op.Info(); info.Constants() > constantsPerPlan || len(info.Steps) > info.Offset(len(info.Operands)) && op != bytecode.Swap {
			t.Errorf("%s has too many constants or steps", op)
		}
	}
}
