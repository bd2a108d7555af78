package asm

import "impvm/internal/ssa"

// Tail duplication.
//
//	i = i + 1; goto L; … L: if i < n goto M   =>   i = i + 1; if i < n goto M

// isWorthCopying reports whether a copy of b saves the jump to it: b is short, and returns or usually jumps back.
func (a *Assembler) isWorthCopying(b *ssa.Block) bool {
	if !a.f.Optimized || a.length(b) > 3 || a.blocks[b.ID].isSwitch {
		return false
	}
	edges := &a.blocks[b.ID].edges
	switch b.Exit.Op {
	case ssa.Branch:
		return !a.precedes(b, edges[0].to) || !a.precedes(b, edges[1].to) || b.IsHeader() && a.blocks[b.ID].address != 0
	case ssa.Jump:
		return !a.precedes(b, edges[0].to)
	}
	return b.Exit.Op == ssa.Return
}

// combinesWithTest reports whether b is only a loop's test, which would become one with the last instruction.
// The arms of an if at the end of a loop so each get a fused test of their own.
func (a *Assembler) combinesWithTest(b *ssa.Block) bool {
	if b.Exit.Op != ssa.Branch || a.length(b) != 1 || !a.isWorthCopying(b) {
		return false
	}
	test := a.encode(&a.instructions(b)[1][0])
	_, steps := a.combine(&test)
	return steps != nil
}
