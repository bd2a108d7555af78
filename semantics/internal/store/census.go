package store

import (
	"math/big"
	"unsafe"

	"impvm/internal/num"
	"impvm/internal/runenv"
)

// Sizes in bytes, for the memory limit.
const (
	ValueBytes = int(unsafe.Sizeof(Value{}))
	CellBytes  = int(unsafe.Sizeof(runenv.Cell{}))
	callBytes  = int(unsafe.Sizeof(uintptr(0)))
)

// Count returns the bytes held by the top-level variables, the stacks, and the given locals and values.
func (a *Actions) Count(locals []runenv.Cell, values []Value) int64 {
	c := census{bytes: a.stacks, longs: map[*big.Int]bool{}, arrays: map[*num.Array]bool{}}
	c.countCells(a.Env.Memory)
	c.countCells(locals)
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

func (c *census) countCells(cells []runenv.Cell) {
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
