package amd64

import (
	"bufio"
	"fmt"

	"impvm/internal/source"
	"impvm/vm/internal/bytecode"
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// List writes the machine code of a unit, under the bytecode that each part comes from. It needs no executable
// memory, so it works on any platform.
func List(out *bufio.Writer, program *bytecode.Program, unit *lir.Unit, excerpt source.Excerpt) {
	e := emit(unit, new(Links), map[int]note{})
	size, shown := e.Len(), note{pc: -1}
	wanted := excerpt.HasLine(0)
	for offset, text := range x86.List(e.Finish(), size) {
		if n, ok := e.notes[offset]; ok && n != shown {
			shown, wanted = n, excerpt.HasLine(program.Line(n.pc))
			if wanted {
				fmt.Fprintf(out, "  %s\n", n.describe(program))
			}
		}
		if wanted {
			fmt.Fprintf(out, "      %04x  %s\n", offset, text)
		}
	}
}

func (n note) describe(program *bytecode.Program) string {
	switch n.kind {
	case noteEntry:
		return fmt.Sprint("entry at ", n.pc)
	case noteExit:
		return fmt.Sprint("exit to ", n.pc)
	case noteEdge:
		return fmt.Sprint("on the way to ", n.pc)
	}
	return fmt.Sprintf("%d, line %d: %s", n.pc, program.Line(n.pc), program.Meaning(n.pc))
}
