package asm

import (
	"sync"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A pattern is a node in the trie of all opcodes, by the operations of their steps.
type pattern struct {
	ops  []bytecode.Op // whose steps end here
	next *[ssa.NumOps]*pattern
}

var patterns = sync.OnceValue(func() *pattern {
	root := new(pattern)
	for i := range 256 {
		if op := bytecode.Op(i); op.IsValid() {
			root.add(op, op.Info().Steps)
		}
	}
	return root
})

func (p *pattern) add(op bytecode.Op, steps []bytecode.Step) {
	for _, step := range steps {
		if p.next == nil {
			p.next = new([ssa.NumOps]*pattern)
		}
		if p.next[step.Op] == nil {
			p.next[step.Op] = new(pattern)
		}
		p = p.next[step.Op]
	}
	p.ops = append(p.ops, op)
}

// then returns the pattern that is one operation longer, or nil. So does a nil pattern.
func (p *pattern) then(op ssa.Op) *pattern {
	if p == nil || p.next == nil {
		return nil
	}
	return p.next[op]
}
