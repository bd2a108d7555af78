package lir

import (
	"slices"

	"impvm/internal/ssa"
)

// Multiway branches. A Switch keeps its jump table, less the successors that its value's range rules out.

// A JumpTable sends the word Low+i to the successor Cases[i], and all other words to the first.
type JumpTable struct {
	Low   int64
	Cases []int32

	reaching []Range // by successor: the words that go there
}

// Table returns the jump table that ends b, or nil.
func (b *Block) Table() *JumpTable {
	if len(b.Instrs) == 0 {
		return nil
	}
	return b.Instrs[len(b.Instrs)-1].Table
}

func (b *block) endsInSwitch() bool { return len(b.steps) > 0 && b.last().op == ssa.Switch }

// liftTable gives a Switch step its table, and returns its successors: each target once, the default first.
func (l *lifter) liftTable(s *step) (succs []*block) {
	table, indices := &JumpTable{Low: s.args[1].N}, map[int]int32{}
	for target := range l.in.Targets(s.pc) {
		if succs == nil {
			succs, indices[target], table.reaching = []*block{l.blockAt[target]}, 0, []Range{Anything}
			continue
		}
		word := Exactly(table.Low + int64(len(table.Cases)))
		i, known := indices[target]
		if !known {
			i = int32(len(succs))
			succs, indices[target], table.reaching = append(succs, l.blockAt[target]), i, append(table.reaching, word)
		}
		table.Cases, table.reaching[i] = append(table.Cases, i), table.reaching[i].Join(word)
	}
	s.table, s.args = table, s.args[:1]
	return succs
}

// assumeCase narrows the value of a Switch to the words that go to a successor, and reports whether there are any.
func (f *inference) assumeCase(s *step, succ int) (possible bool) {
	t, x := s.table, rangeOf(f.onEdge, s.args[0])
	if succ == 0 && x.Within(Range{t.Low, t.Low + int64(len(t.Cases)) - 1}) {
		return slices.Contains(t.Cases[x.Low-t.Low:x.High-t.Low+1], 0)
	}
	return refine(f.onEdge, s.args[0], t.reaching[succ])
}

// switchOn emits a Switch among the successors that can be reached, whose old indices are in kept.
func (s *specializer) switchOn(kept []int) {
	old := s.step.table
	indices := make([]int32, len(old.reaching))
	for i, succ := range kept {
		indices[succ] = int32(i)
	}
	table := &JumpTable{Low: old.Low, Cases: make([]int32, len(old.Cases))}
	for i, succ := range old.Cases {
		table.Cases[i] = indices[succ]
	}
	s.emit(Instr{Op: Switch, Table: table}, s.step.args[0])
}
