// Package execmem puts machine code where the processor can run it, and calls it.
//
// Pages are writable while they are filled and executable otherwise, so they are never both.
// This is the only part of the native tier that depends on the operating system.
package execmem

import (
	"slices"
	"unsafe"
)

const (
	pageSize  = 1 << 12
	blockSize = 1 << 20
	alignment = 64 // a line of the caches
)

// An Arena holds code outside the Go heap. It packs the pieces together, since many small ones that each started a
// page would compete for a few sets of the instruction cache. Its zero value is empty. None of its code may be
// running while it is changed.
type Arena struct{ blocks []*block }

type block struct {
	memory     []byte
	used, live int // bytes, and pieces that are not freed
}

// Code is one piece in an Arena.
type Code struct {
	block *block
	start int
}

// Address returns where the byte at an offset in the code now is.
func (c Code) Address(offset int) uintptr {
	return uintptr(unsafe.Pointer(&c.block.memory[c.start+offset]))
}

// Load makes a copy of code executable. After an error no code in the arena may run.
func (a *Arena) Load(code []byte) (Code, error) {
	if n := len(a.blocks); n == 0 || a.blocks[n-1].used+len(code) > len(a.blocks[n-1].memory) {
		memory, err := reserve(roundUp(max(len(code), blockSize), pageSize))
		if err != nil {
			return Code{}, err
		}
		a.blocks = append(a.blocks, &block{memory: memory})
	}
	b := a.blocks[len(a.blocks)-1]
	start, end := b.used, b.used+len(code)
	pages := b.memory[start&^(pageSize-1) : roundUp(end, pageSize)]
	if err := makeWritable(pages); err != nil {
		return Code{}, err
	}
	copy(b.memory[start:], code)
	b.used, b.live = roundUp(end, alignment), b.live+1
	return Code{b, start}, makeExecutable(pages)
}

// Free gives code up. Its pages go back to the system with the last code of their block.
func (a *Arena) Free(c Code) {
	c.block.live--
	if c.block.live == 0 {
		release(c.block.memory)
		a.blocks = slices.DeleteFunc(a.blocks, func(b *block) bool { return b == c.block })
	}
}

// Close frees all code.
func (a *Arena) Close() {
	for _, b := range a.blocks {
		release(b.memory)
	}
	a.blocks = nil
}

func roundUp(n, unit int) int { return (n + unit - 1) &^ (unit - 1) }
