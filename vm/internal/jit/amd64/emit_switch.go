package amd64

import (
	"impvm/vm/internal/jit/amd64/x86"
	"impvm/vm/internal/jit/lir"
)

// fewestForTable is the number of cases from which an indirect jump beats comparing with each.
const fewestForTable = 4

// multiway writes the Switch on x that ends the current block.
func (e *emitter) multiway(x x86.Operand, table *lir.JumpTable) {
	succs := make([]x86.Label, len(e.current.Succs))
	for i, edge := range e.current.Succs {
		succs[i] = e.labelOf(edge, e.current)
	}
	e.Mov(rax, x)
	if table.Low != 0 {
		e.Binary(x86.Sub, rax, x86.Imm(table.Low))
	}
	cases, listed := make([]x86.Label, len(table.Cases)), 0
	for i, succ := range table.Cases {
		cases[i] = succs[succ]
		if succ != 0 {
			listed++
		}
	}
	if listed >= fewestForTable {
		e.Binary(x86.Cmp, rax, x86.Imm(len(cases)))
		e.JumpIf(x86.AboveEqual, succs[0])
		e.JumpTable(rax, rdx, cases)
		return
	}
	for i, label := range cases {
		if label != succs[0] {
			e.Binary(x86.Cmp, rax, x86.Imm(i))
			e.JumpIf(x86.Equal, label)
		}
	}
	e.Jump(succs[0])
}
