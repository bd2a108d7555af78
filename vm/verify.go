package vm

import (
	"errors"
	"fmt"
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/internal/tree"
	"impvm/vm/internal/bytecode"
)

// A verifier checks all that the machine takes on trust, which package bytecode lists. It knows the kinds of
// operand and the layout of a call, and learns everything else from the opcode table.
type verifier struct {
	*bytecode.Program
	arrays       int              // at the top level
	inlineDepths []int64          // by index in Inlined
	shapes       [256]opcodeShape // of the opcodes met so far

	proc    bytecode.Proc
	in      bytecode.Instruction
	encoded []uint32
	starts  []bool // by address
	targets []int  // of the procedure's jumps
}

// An opcodeShape is what the verifier would otherwise work out from the table at every instruction.
type opcodeShape struct {
	size     int // less its Args
	target   int // the index of the Target operand, or -1
	last     ssa.Op
	verbatim bool // every bit belongs to an operand that is stored as it is, so there is only one encoding
}

func shapeOf(info *bytecode.Info) opcodeShape {
	isEncoded := func(kind bytecode.Kind) bool {
		return kind != bytecode.Slot && kind != bytecode.Imm && kind != bytecode.Array && kind != bytecode.Global
	}
	return opcodeShape{
		size:     info.Offset(len(info.Operands)),
		target:   slices.Index(info.Operands, bytecode.Target),
		last:     info.Steps[len(info.Steps)-1].Op,
		verbatim: slices.Index(info.Operands, bytecode.Slot) == 0 && !slices.ContainsFunc(info.Operands, isEncoded),
	}
}

func verify(program *bytecode.Program) error {
	v := &verifier{Program: program, starts: make([]bool, len(program.Code))}
	for _, global := range program.Globals {
		if global.Type == tree.Array {
			v.arrays++
		}
	}
	for _, check := range []func() error{v.checkLayout, v.checkInlined, v.checkNotes} {
		if err := check(); err != nil {
			return err
		}
	}
	for _, v.proc = range v.Procs {
		if err := v.checkProc(); err != nil {
			return err
		}
	}
	return nil
}

func within[T int32 | int64](index T, length int) bool {
	return 0 <= index && int64(index) < int64(length)
}

// checkLayout checks that the procedures, the main program first, divide the code between them.
func (v *verifier) checkLayout() error {
	if len(v.Procs) == 0 || v.Procs[0].Index != -1 || int(v.Procs[0].Frame) <= len(v.Globals) {
		return errors.New("the main program is missing, or has no room for its variables")
	}
	// A slot belongs to a variable or to an instruction, so a small file cannot ask for a huge frame.
	slots := min(bytecode.MaxSlots, len(v.Source.Text)+len(v.Globals)+len(v.Code)+1)
	end := int32(0)
	for i, proc := range v.Procs {
		if proc.Entry != end || proc.End <= proc.Entry || i > 0 && !within(proc.Index, len(v.ProcNames)) {
			return fmt.Errorf("procedure %d is out of place", i)
		}
		if !within(proc.Frame, slots+1) || !within(proc.Params, int(proc.Frame)+1) || !within(proc.Homes, int(proc.Frame)+1) {
			return fmt.Errorf("procedure %d has a bad frame", i)
		}
		end = proc.End
	}
	if int(end) != len(v.Code) {
		return errors.New("the procedures do not end where the code does")
	}
	return nil
}

// checkInlined lets a site refer only to earlier ones, so that every chain of them ends.
func (v *verifier) checkInlined() error {
	for i, site := range v.Inlined {
		if !v.isSite(site.Call) || site.Pos < 0 || !v.isSite(ssa.Site(site.Pos)) || !within(site.Proc, len(v.ProcNames)) {
			return fmt.Errorf("inlined call %d is out of range", i)
		}
		v.inlineDepths = append(v.inlineDepths, 1+v.inlineDepth(site.Call))
	}
	return nil
}

func (v *verifier) isSite(site ssa.Site) bool {
	return within(int32(site), len(v.Source.Text)+2) || within(int32(^site), len(v.inlineDepths))
}

func (v *verifier) inlineDepth(site ssa.Site) int64 {
	if site >= 0 {
		return 0
	}
	return v.inlineDepths[^site]
}

func (v *verifier) checkNotes() error {
	at := int32(0)
	for i, note := range v.Notes {
		if note.At < at || !v.isSite(note.Site) || note.Name != 0 && !within(note.Name, len(v.Strings)) {
			return fmt.Errorf("note %d is out of range", i)
		}
		at = note.At
	}
	return nil
}

func (v *verifier) checkProc() error {
	v.targets = v.targets[:0]
	for pc := int(v.proc.Entry); pc < int(v.proc.End); pc += v.in.Size {
		if fault := v.instructionFault(pc); fault != "" {
			return fmt.Errorf("the instruction at %d %s", pc, fault)
		}
		v.starts[pc] = true
	}
	if v.in.Op.FallsThrough() {
		return fmt.Errorf("the code runs off its procedure at %d", v.proc.End)
	}
	for _, target := range v.targets {
		if target < int(v.proc.Entry) || target >= int(v.proc.End) || !v.starts[target] {
			return fmt.Errorf("a jump to %d finds no instruction of its procedure", target)
		}
	}
	return nil
}

// instructionFault decodes the instruction at pc, and says what is wrong with it, if anything.
func (v *verifier) instructionFault(pc int) string {
	words := v.Code[pc:v.proc.End]
	op := bytecode.Op(words[0])
	if !op.IsValid() || op == bytecode.Enter {
		return "has an unknown opcode"
	}
	shape := &v.shapes[op]
	if shape.size == 0 {
		*shape = shapeOf(op.Info())
	}
	length, hasList := op.ListLength()
	if shape.size > len(words) || hasList && int64(words[length]) > int64(len(words)-shape.size) {
		return "is cut short"
	}
	v.in.Decode(v.Code, pc)
	for i, kind := range op.Info().Operands {
		if !v.isOperand(kind, v.in.Operands[i]) {
			return "has an operand out of range"
		}
	}
	// The dispatch loop reads the words and the slow path reads the operands, so the two must say the same.
	if !shape.verbatim && !slices.Equal(v.encodeAfresh(pc), words[:v.in.Size]) {
		return "is not encoded as the assembler would"
	}
	return v.flowFault(pc, shape)
}

func (v *verifier) encodeAfresh(pc int) []uint32 {
	in := v.in
	if target := v.shapes[in.Op].target; target >= 0 {
		in.Operands[target] -= int64(pc)
	}
	v.encoded = in.Append(v.encoded[:0])
	return v.encoded
}

func (v *verifier) isOperand(kind bytecode.Kind, operand int64) bool {
	switch kind {
	case bytecode.Slot:
		return within(operand, int(v.proc.Frame))
	case bytecode.Global:
		return within(operand, len(v.Globals)+1) // the result follows the variables
	case bytecode.Array:
		return within(operand, v.arrays)
	case bytecode.Long:
		return within(operand, len(v.Longs))
	case bytecode.Text:
		return within(operand, len(v.Strings))
	case bytecode.Wide:
		return num.IsShort(operand) || operand == num.Unset
	case bytecode.Test:
		return num.IsShort(operand)
	case bytecode.Order:
		return operand == 0
	case bytecode.Power:
		return num.IsShort(operand) && operand >= 2
	case bytecode.Divisor:
		return num.IsShort(operand) && operand >= 3
	case bytecode.Imm, bytecode.Target, bytecode.Count:
		return true
	}
	return false // a new kind needs a rule
}

func (v *verifier) flowFault(pc int, shape *opcodeShape) string {
	switch {
	case v.in.Op == bytecode.Call:
		return v.callFault(pc, int(v.in.Operands[shape.target]))
	case slices.ContainsFunc(v.in.Args, func(distance uint32) bool { return distance%4 != 0 }):
		return "has a case between two words"
	case shape.target >= 0:
		v.targets = slices.AppendSeq(v.targets, v.in.Targets(pc))
	case shape.last == ssa.Return && v.proc.Index < 0:
		return "returns from the main program"
	}
	return ""
}

func (v *verifier) callFault(pc, entry int) string {
	if entry <= 0 || entry >= len(v.Code) || int(v.ProcAt(entry).Entry) != entry {
		return "calls no procedure"
	}
	outside := func(arg uint32) bool { return arg >= uint32(v.proc.Frame) }
	if len(v.in.Args) != int(v.ProcAt(entry).Params) || slices.ContainsFunc(v.in.Args, outside) {
		return "has bad arguments"
	}
	if v.in.Operands[bytecode.CallFrame] != int64(v.proc.Frame) || v.in.Operands[bytecode.CallLevels] != 1+v.inlineDepth(v.Note(pc, 0).Site) {
		return "misstates its caller"
	}
	return ""
}
