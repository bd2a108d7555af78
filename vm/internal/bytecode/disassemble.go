package bytecode

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"impvm/internal/num"
	"impvm/internal/source"
	"impvm/internal/ssa"
)

// Disassemble lists each instruction of an excerpt with its address, source line, opcode and meaning.
func (p *Program) Disassemble(w io.Writer, e source.Excerpt) error {
	out := bufio.NewWriter(w)
	for _, proc := range p.Procs {
		heading := fmt.Sprintf("%s: %d slots\n", p.Heading(proc), proc.Frame)
		for pc := range p.Addresses(proc) {
			if p.IsIn(e, proc, pc) {
				fmt.Fprintf(out, "%s%6d  line %-4d %-19s %s\n", heading, pc, p.Line(pc), Op(p.Code[pc]), p.Meaning(pc))
				heading = ""
			}
		}
	}
	return out.Flush()
}

// Line returns the source line of the instruction at pc.
func (p *Program) Line(pc int) int { return p.Source.Line(p.AppendFrames(nil, pc, 0)[0].Pos) }

// IsIn reports whether an instruction of proc comes from an excerpt.
func (p *Program) IsIn(e source.Excerpt, proc Proc, pc int) bool {
	name := source.TopLevel
	if proc.Index >= 0 {
		name = p.ProcNames[proc.Index]
	}
	return e.HasProc(name) && e.HasLine(p.Line(pc))
}

// Addresses yields the address of each of a procedure's instructions.
func (p *Program) Addresses(proc Proc) iter.Seq[int] {
	return func(yield func(int) bool) {
		var in Instruction
		end := min(int(proc.End), len(p.Code)-1) // the last word is padding
		for pc := int(proc.Entry); pc < end && yield(pc); pc += in.Size {
			in.Decode(p.Code, pc)
		}
	}
}

// Heading names a procedure in a listing.
func (p *Program) Heading(proc Proc) string {
	if proc.Index < 0 {
		return "main"
	}
	return "proc " + p.ProcNames[proc.Index]
}

// Meaning describes what the instruction at pc does. Top-level variables go by their names, and other
// slots as $0, $1 and so on.
func (p *Program) Meaning(pc int) string {
	d := describer{Program: p, pc: pc, inMain: p.ProcAt(pc).Index < 0}
	d.in.Decode(p.Code, pc)
	if d.in.Op == Swap {
		return "swap " + d.place(A) + ", " + d.place(B)
	}
	var lines []string
	for _, step := range d.in.Op.Info().Steps {
		text := d.step(step)
		switch {
		case step.Result.IsTemporary() && (step.Op == ssa.Element || step.Op == ssa.OrZero):
			d.temporaries[step.Result] = text
		case step.Result.IsTemporary():
			d.temporaries[step.Result] = "(" + text + ")"
		case step.Result != None:
			lines = append(lines, d.place(step.Result)+" = "+text)
		default:
			lines = append(lines, text)
		}
	}
	return strings.Join(lines, "; ")
}

type describer struct {
	*Program
	in          Instruction
	pc          int
	inMain      bool
	temporaries [U + 1]string
}

func (d *describer) step(step Step) string {
	x, y, p, q := d.place(step.Args[0]), d.place(step.Args[1]), d.place(step.Args[2]), d.place(step.Args[3])
	target, _ := d.in.Target()
	switch step.Op {
	case ssa.Copy, ssa.Take, ssa.Load:
		return x
	case ssa.Store:
		return y + " = " + x
	case ssa.Add, ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem, ssa.And, ssa.Or:
		return x + " " + step.Op.Operator().String() + " " + y
	case ssa.Shift:
		return x + " >> " + y
	case ssa.Mask:
		return x + " & " + y
	case ssa.Compare:
		return fmt.Sprint(x, " ", d.in.Rel, " ", y)
	case ssa.Select:
		return fmt.Sprint(x, " ", d.in.Rel, " ", y, " ? ", p, " : ", q)
	case ssa.Branch:
		return fmt.Sprint("if ", x, " ", d.in.Rel, " ", y, " goto ", target)
	case ssa.Jump:
		return fmt.Sprint("goto ", target)
	case ssa.Switch:
		return fmt.Sprint("switch ", x, " { ", d.cases(), "else: ", target, " }")
	case ssa.Element:
		return x + "[" + y + "]"
	case ssa.SetElement:
		return x + "[" + y + "] = " + p
	case ssa.Call:
		return d.call(target)
	}
	return step.Op.String() + "(" + strings.TrimSuffix(x+", "+y, ", ") + ")"
}

func (d *describer) cases() string {
	var text []byte
	for _, c := range d.in.Cases(d.pc) {
		text = strconv.AppendInt(text, c.First, 10)
		if c.Last > c.First {
			text = fmt.Append(text, "..", c.Last)
		}
		text = fmt.Append(text, ": ", c.Target, "; ")
	}
	return string(text)
}

func (d *describer) call(entry int) string {
	var args []string
	for _, arg := range d.in.Args {
		args = append(args, d.slot(int64(arg)))
	}
	return d.ProcNames[d.ProcAt(entry).Index] + "(" + strings.Join(args, ", ") + ")"
}

func (d *describer) place(place Place) string {
	if place == None {
		return ""
	}
	if place.IsTemporary() {
		return d.temporaries[place]
	}
	switch operand := d.in.Operand(place); d.in.Op.Info().Kind(place) {
	case Slot:
		return d.slot(operand)
	case Global:
		return d.global(operand)
	case Long:
		return d.Longs[operand].Brief()
	case Text:
		return strconv.Quote(d.Strings[operand])
	default:
		if operand == num.Unset {
			return "unset"
		}
		return strconv.FormatInt(operand, 10)
	}
}

func (d *describer) slot(slot int64) string {
	if d.inMain {
		if slot <= int64(len(d.Globals)) {
			return d.global(slot)
		}
		slot -= int64(len(d.Globals)) + 1
	}
	return "$" + strconv.FormatInt(slot, 10)
}

func (d *describer) global(index int64) string {
	if index < int64(len(d.Globals)) {
		return d.Globals[index].Name
	}
	return "$result"
}
