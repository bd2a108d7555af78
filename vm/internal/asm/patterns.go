package asm

import (
	"sync"

	"impvm/internal/ssa"
	"impvm/vm/internal/bytecode"
)

// A pattern is a node in the trie of all opcodes, by the operations of their steps.
type pattern struct {
	rules   []rule // of the opcodes whose steps end here
	shorter *pattern
	next    *[ssa.NumOps]*pattern
}

var patterns = sync.OnceValue(func() *pattern {
	root := new(pattern)
	for i := range 256 {
		if op := bytecode.Op(i); op.IsValid() {
			root.add(op)
		}
	}
	return root
})

func (p *pattern) add(op bytecode.Op) {
	for _, step := range op.Info().Steps {
		if p.next == nil {
			p.next = new([ssa.NumOps]*pattern)
		}
		if p.next[step.Op] == nil {
			p.next[step.Op] = &pattern{shorter: p}
		}
		p = p.next[step.Op]
	}
	p.rules = append(p.rules, newRule(op))
}

// then returns the pattern that is one operation longer, or nil. So does a nil pattern.
func (p *pattern) then(op ssa.Op) *pattern {
	if p == nil || p.next == nil {
		return nil
	}
	return p.next[op]
}
