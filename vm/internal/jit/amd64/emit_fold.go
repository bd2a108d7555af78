package amd64

import (
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// Load folding: an element that is read once becomes the memory operand of its reader.
//
//	mov r8, [rbx+8*rcx]; add rsi, r8   =>   add rsi, [rbx+8*rcx]

// canFold reports whether reader works in place, with no scratch register that the address could need.
func canFold(load, reader *lir.Instr) bool {
	array, index := load.Args[0], load.Args[1]
	switch other := otherArgument(reader, load.Result); reader.Op {
	case lir.Compare:
		return other.Kind == lir.Register || reader.Args[0] == load.Result && other.Kind == lir.Constant && x86.Fits(other.N)
	case lir.Add, lir.Sub, lir.Mul:
		usesScratch := load.Length == lir.UnknownLength || index.Kind != lir.Register
		return other == reader.Result && other != array && other != index && !usesScratch &&
			(reader.Op != lir.Sub || other == reader.Args[0])
	}
	return false
}

func otherArgument(in *lir.Instr, than lir.Operand) lir.Operand {
	if in.Args[0] == than {
		return in.Args[1]
	}
	return in.Args[0]
}

// fold writes a load and its reader.
func (e *emitter) fold(load, reader *lir.Instr) {
	e.in, e.exit = load, 0
	element := e.element(place(load.Args[0]).(x86.Reg), place(load.Args[1]))
	other := place(otherArgument(reader, load.Result))
	e.note(note{noteInstruction, reader.PC})
	e.in, e.exit = reader, 0
	switch {
	case reader.Op != lir.Compare:
		e.calculate(other.(x86.Reg), other, element)
	case reader.Args[0] == load.Result:
		e.Binary(x86.Cmp, element, other)
	default:
		e.Binary(x86.Cmp, other, element)
	}
}
