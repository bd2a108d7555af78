package bytecode

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"impvm/internal/num"
)

// MaxSlots bounds the size of a frame: a first operand has 24 bits.
const MaxSlots = 1 << 24

// An Instruction is the decoded form of one instruction.
type Instruction struct {
	Op       Op
	Rel      num.Op // if a step compares
	Size     int    // in words
	Operands [MaxOperands]int64
	Args     []uint32 // the argument slots of a Call, or the cases of a Switch as they are stored
}

// Operand returns the operand at p: an index, a constant's value, or the address of a Target.
func (in *Instruction) Operand(p Place) int64 { return in.Operands[p.Operand()] }

// Target returns the address that the instruction may jump to or call.
func (in *Instruction) Target() (pc int, ok bool) {
	for i, kind := range in.Op.Info().Operands {
		if kind == Target {
			return int(in.Operands[i]), true
		}
	}
	return 0, false
}

// Targets yields each address that the instruction at pc may jump to: a Switch's default, then its cases.
func (in *Instruction) Targets(pc int) iter.Seq[int] {
	return func(yield func(int) bool) {
		target, ok := in.Target()
		if !ok || in.Op == Call || !yield(target) {
			return
		}
		for _, distance := range in.Args {
			if !yield(pc + int(int32(distance)>>2)) {
				return
			}
		}
	}
}

// Case returns where the Switch at pc goes for the word x.
func (in *Instruction) Case(pc int, x int64) int {
	if i := uint64(x - in.Operands[SwitchLow]); i < uint64(len(in.Args)) {
		return pc + int(int32(in.Args[i])>>2)
	}
	return int(in.Operands[SwitchDefault])
}

// A CaseRange is the words from First to Last, for which a Switch goes to Target.
type CaseRange struct {
	First, Last int64
	Target      int
}

// Cases returns the ranges for which the Switch at pc does not go to its default, in order.
func (in *Instruction) Cases(pc int) (cases []CaseRange) {
	for i := range in.Args {
		x := in.Operands[SwitchLow] + int64(i)
		switch target, n := in.Case(pc, x), len(cases); {
		case target == int(in.Operands[SwitchDefault]):
		case n > 0 && cases[n-1].Target == target && cases[n-1].Last == x-1:
			cases[n-1].Last = x
		default:
			cases = append(cases, CaseRange{x, x, target})
		}
	}
	return cases
}

// Offset returns the index, within an instruction, of the first word of operand i.
// For the number of operands it returns the instruction's size, less its Args.
func (info *Info) Offset(i int) int {
	offset := 1
	for _, kind := range info.Operands[:i] {
		offset += kindWords[kind]
	}
	if len(info.Operands) > 0 && info.Operands[0] == Slot {
		offset--
	}
	return offset
}

// Decode sets in to the instruction at pc, which must be whole.
func (in *Instruction) Decode(code []uint32, pc int) {
	in.Op, in.Args = Op(code[pc]), nil
	in.Rel, _ = in.Op.Relation()
	at := pc + 1
	for i, kind := range in.Op.Info().Operands {
		if i == 0 && kind == Slot {
			in.Operands[0] = int64(code[pc] >> 8)
			continue
		}
		switch kind {
		case Imm:
			in.Operands[i] = int64(int32(code[at]))
		case Target:
			in.Operands[i] = int64(pc) + int64(int32(code[at])>>2)
		case Power:
			in.Operands[i] = 1 << (code[at+2] & 63)
		case Wide, Divisor:
			in.Operands[i] = wideAt(code, at)
		case Test, Order:
			in.Rel, in.Operands[i] = relationOf(kind, wideAt(code, at), wideAt(code, at+2))
		default:
			in.Operands[i] = int64(code[at])
		}
		at += kindWords[kind]
	}
	if length, ok := in.Op.ListLength(); ok {
		in.Args = code[at : at+int(in.Operands[length])]
	}
	in.Size = at + len(in.Args) - pc
}

// Append encodes in at the end of code.
func (in *Instruction) Append(code []uint32) []uint32 {
	pc := len(code)
	code = append(code, uint32(in.Op))
	for i, kind := range in.Op.Info().Operands {
		switch operand := in.Operands[i]; {
		case i == 0 && kind == Slot:
			code[pc] |= uint32(operand) << 8
		case kindWords[kind] > 1:
			code = appendLarge(code, kind, in.Rel, operand)
		case kind == Target:
			code = append(code, uint32(4*(operand-int64(pc))))
		default:
			code = append(code, uint32(operand))
		}
	}
	return append(code, in.Args...)
}

// SetTarget makes the instruction at pc jump to, or call, target.
func SetTarget(code []uint32, pc, target int) {
	info := Op(code[pc]).Info()
	code[pc+info.Offset(slices.Index(info.Operands, Target))] = uint32(4 * (target - pc))
}

func appendLarge(code []uint32, kind Kind, rel num.Op, operand int64) []uint32 {
	switch kind {
	case Wide:
		return appendWide(code, operand)
	case Power:
		return append(appendWide(code, operand-1), uint32(bits.TrailingZeros64(uint64(operand))))
	case Divisor:
		multiplier, shift := Reciprocal(operand)
		return append(appendWide(appendWide(code, operand), multiplier), uint32(shift))
	}
	first, last := passingRange(kind, rel, operand)
	return appendWide(appendWide(code, first), last-first)
}

func wideAt(code []uint32, at int) int64 { return int64(code[at]) | int64(code[at+1])<<32 }

func appendWide(code []uint32, n int64) []uint32 { return append(code, uint32(n), uint32(n>>32)) }

// Reciprocal returns the constants that divide by d ≥ 3 with a multiplication: for |x| < 2^62, x/d is the
// high word of x × multiplier, shifted right, plus 1 if x is negative.
func Reciprocal(d int64) (multiplier int64, shift int) {
	shift = bits.Len64(uint64(d-1)) - 2
	quotient, _ := bits.Div64(1<<shift, 0, uint64(d))
	return int64(quotient) + 1, shift
}

// lowest returns where the range of a "less" starts. A short integer minus a negative marker may wrap past
// MaxInt64, so for differences the circle is cut a little further on.
func lowest(kind Kind) int64 {
	if kind == Order {
		return -13 << 59
	}
	return math.MinInt64
}

// passingRange returns the range, which may wrap around, of the x for which x rel k holds.
func passingRange(kind Kind, rel num.Op, k int64) (first, last int64) {
	switch rel {
	case num.Equal:
		return k, k
	case num.NotEqual:
		return k + 1, k - 1
	case num.Less:
		return lowest(kind), k - 1
	case num.LessEqual:
		return lowest(kind), k
	case num.Greater:
		return k + 1, lowest(kind) - 1
	}
	return k, lowest(kind) - 1
}

// relationOf inverts passingRange. It prefers the relation whose constant is nearer to 0, which keeps the
// constant short and makes it 0 for an Order.
func relationOf(kind Kind, first, span int64) (rel num.Op, k int64) {
	last := first + span
	switch {
	case span == 0:
		return num.Equal, first
	case span == -2:
		return num.NotEqual, first - 1
	case first == lowest(kind) && last < 0:
		return num.Less, last + 1
	case first == lowest(kind):
		return num.LessEqual, last
	case first > 0:
		return num.Greater, first - 1
	}
	return num.GreaterEqual, first
}
