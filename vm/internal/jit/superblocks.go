package jit

import (
	"math/bits"
	"time"

	"impvm/vm/internal/jit/amd64/longs"
	"impvm/vm/internal/jit/lir"
	"impvm/vm/internal/superblock"
)

// Superblocks compiles the VM's superblocks as they get hot.
type Superblocks struct {
	*longs.Compiler
	tier   *Tier
	forget func() // has the VM drop all blocks
}

// Superblocks returns nil where there are no kernels to call.
func (t *Tier) Superblocks(machine longs.Machine, forget func()) *Superblocks {
	if machine.KernelWords == 0 {
		return nil
	}
	return &Superblocks{longs.NewCompiler(machine, t.world.Checks == lir.Asserted), t, forget}
}

// Ran hears of the instructions that have run from b on. Each time its heat doubles, that buys code for it and for
// the blocks that it leads to. s may be nil.
func (s *Superblocks) Ran(b *superblock.Block, instructions int64) {
	if s != nil && b.First != nil {
		s.warm(b, instructions)
	}
}

func (s *Superblocks) warm(b *superblock.Block, instructions int64) {
	before := b.Heat
	b.Heat += instructions
	if b.Code != 0 {
		s.tier.Tally.Steps += instructions
	}
	if bits.Len64(uint64(b.Heat)) > bits.Len64(uint64(before)) && b.Heat >= s.tier.superblock(len(b.Steps)) && Check() == nil {
		s.compileFrom(b)
	}
}

func (s *Superblocks) compileFrom(first *superblock.Block) {
	budget, seen := first.Heat, map[*superblock.Block]bool{first: true}
	for queue := []*superblock.Block{first}; len(queue) > 0 && !s.tier.refused; queue = queue[1:] {
		b := queue[0]
		if b.Code == 0 {
			budget -= s.tier.superblock(len(b.Steps))
			if budget < 0 || !s.compile(b) {
				return
			}
		}
		for i := range b.Steps {
			if exit := &b.Steps[i]; b.LeadsTo(exit) && !seen[exit.Successor] {
				queue, seen[exit.Successor] = append(queue, exit.Successor), true
			}
		}
	}
}

// compile reports false if it has dropped all blocks instead.
func (s *Superblocks) compile(b *superblock.Block) bool {
	start, size := time.Now(), s.Size
	err := s.Compile(b)
	s.tier.accept(nil, err)
	if err != nil || s.Size > s.tier.superblockBytes {
		s.forget()
		s.Close()
		return false
	}
	s.tier.Tally.Superblocks.Add(4*b.Words, s.Size-size, time.Since(start))
	return true
}
