package bytecode

import (
	"math/big"
	"testing"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

func TestTestsSurviveEncoding(t *testing.T) {
	words := []int64{num.LongNegative, num.MinShort, num.MinShort + 1, -2, -1, 0, 1, 2, num.MaxShort - 1, num.MaxShort, num.LongPositive}
	for rel := num.Equal; rel <= num.GreaterEqual; rel++ {
		for _, k := range words[1 : len(words)-1] {
			var back Instruction
			back.Decode((&Instruction{Op: JumpConst, Rel: rel, Operands: [MaxOperands]int64{0, k}}).Append(nil), 0)
			for _, x := range words {
				if want := rel.Apply(num.Of(x), num.Of(k)); back.Rel.Apply(num.Of(x), num.Of(back.Operands[1])) != want {
					t.Errorf("x %v %d came back as x %v %d", rel, k, back.Rel, back.Operands[1])
				}
			}
		}
	}
}

func TestReciprocalsAreExactAtTheEdges(t *testing.T) {
	for _, d := range []int64{3, 4, 7, 10, 1000000007, 1<<32 + 1, 1 << 60, 1<<60 + 1, num.MaxShort} {
		multiplier, shift := Reciprocal(d)
		const largest = 1<<62 - 1
		for _, size := range []int64{0, 1, d - 1, d, d + 1, largest / d * d, largest/d*d - 1, largest} {
			for _, x := range []int64{size, -size} {
				product := new(big.Int).Mul(big.NewInt(x), big.NewInt(multiplier))
				if got := product.Rsh(product, uint(64+shift)).Int64() - x>>63; got != x/d {
					t.Errorf("%d / %d = %d, want %d", x, d, got, x/d)
				}
			}
		}
	}
}

// A step's note is at its instruction's address plus its index, so a step too many would hide the next one's note.
func TestEachStepThatMayHaveAHintHasAWordForItsNote(t *testing.T) {
	for op := range 256 {
		info := Op(op).Info()
		for i, step := range info.Steps {
			if i >= info.Offset(len(info.Operands)) && step.Op != ssa.Take {
				t.Errorf("%s has no word for step %d", info.Name, i)
			}
		}
	}
}
