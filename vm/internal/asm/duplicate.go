package asm

import (
	"slices"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// Tail duplication.
//
//	i = i + 1; goto L; … L: if i < n goto M   =>   i = i + 1; if i < n goto M

// isWorthCopying reports whether a copy of b saves the jump to it: b is short, and returns or usually jumps back.
func (a *Assembler) isWorthCopying(b *ssa.Block) bool {
	if !a.f.Optimized || a.length(b) > 3 || a.blocks[b.ID].isSwitch() {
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

// fuseWithSuccessor returns one instruction for last, which ends b, and for the block that b jumps to, if that
// is a loop's test. The arms of an if at the end of a loop so each get a fused test of their own.
func (a *Assembler) fuseWithSuccessor(last *instruction, b *ssa.Block) (fused instruction, ok bool) {
	e := &a.blocks[b.ID].edges[0]
	if !a.fuse || b.Exit.Op != ssa.Jump || e.to != b.Succs[0] || len(e.moves) > 0 {
		return fused, false
	}
	to := e.to
	if to.Exit.Op != ssa.Branch || len(a.instructions(to)[0]) != 0 || len(a.instructions(to)[1]) != 1 || !a.isWorthCopying(to) {
		return fused, false
	}
	test := &a.instructions(to)[1][0]
	values := slices.Concat(last.values(), a.valuesOnEdge(test, to, to.PredIndex(b)))
	fused, _ = a.bestMatch(values)
	return fused, needsNoNewSlot(&fused, slices.Concat(last.op.Info().Steps, test.op.Info().Steps))
}

// needsNoNewSlot reports whether in covers the steps with the same temporaries and no constant in a slot.
func needsNoNewSlot(in *instruction, steps []bytecode.Step) bool {
	info := in.op.Info()
	for i, kind := range info.Operands {
		if kind == bytecode.Slot && in.operands[i].IsConstOrUnset() {
			return false
		}
	}
	return slices.EqualFunc(info.Steps, steps, func(x, y bytecode.Step) bool { return x.Result.IsTemporary() == y.Result.IsTemporary() })
}

// valuesOnEdge returns copies of in's steps that use the arguments of b's phis on one edge in place of the phis.
// The copies keep their IDs, and so their slots.
func (a *Assembler) valuesOnEdge(in *instruction, b *ssa.Block, edge int) (copies []*ssa.Value) {
	for _, v := range in.values() {
		clone := *v
		clone.Args = slices.Clone(v.Args)
		for i, arg := range clone.Args {
			if earlier := slices.Index(in.values(), arg); earlier >= 0 {
				clone.Args[i] = copies[earlier]
			} else if arg.Op == ssa.Phi && arg.Block == b {
				clone.Args[i] = arg.Args[edge]
			}
		}
		copies = append(copies, &clone)
	}
	return copies
}
