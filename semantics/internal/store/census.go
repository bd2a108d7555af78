package store

import (
	"math/big"
	"unsafe"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/run"
)

// Sizes in bytes, for the memory limit.
const (
	ValueBytes = int(unsafe.Sizeof(Value{}))
	cellBytes  = int(unsafe.Sizeof(run.Cell{}))
	callBytes  = int(unsafe.Sizeof(uintptr(0)))
)

func (s *Store) holdStacks(bytes int64) *diag.Error {
	if bytes <= s.stacks {
		return nil
	}
	err := s.Env.Reserve(bytes - s.stacks)
	s.stacks = bytes
	return err
}

// Census returns the bytes held by the store, the stacks and the machine's intermediate values.
func (s *Store) Census(values []Value) int64 {
	c := census{bytes: s.stacks, longs: map[*big.Int]bool{}, arrays: map[*num.Array]bool{}}
	c.countCells(s.globals)
	c.countCells(s.locals)
	for _, value := range values {
		c.countInt(value.Int)
	}
	return c.bytes
}

// A census counts what several variables share only once.
type census struct {
	bytes  int64
	longs  map[*big.Int]bool
	arrays map[*num.Array]bool
}

func (c *census) countCells(cells []run.Cell) {
	for _, cell := range cells {
		c.countInt(cell.Value)
		if cell.Array != nil && !c.arrays[cell.Array] {
			c.arrays[cell.Array] = true
			c.bytes += cell.Array.Bytes()
		}
	}
}

func (c *census) countInt(x num.Int) {
	if x.Bytes() > 0 && !c.longs[x.Big()] {
		c.longs[x.Big()] = true
		c.bytes += x.Bytes()
	}
}
