package vm

import (
	"math/bits"
	"unsafe"
)

// This file holds the dispatch loop's vocabulary. The compiler inlines only the very cheapest functions into
// one so large, and a single real call would make it keep the loop's state in memory. That is why these are
// so small and do not call each other; TestDispatchMakesNoCalls keeps it so.

// A cursor points at an instruction. Its methods take the index of a word within that instruction.
type cursor struct{ p unsafe.Pointer }

func (c cursor) word(n int) uint32 { return *(*uint32)(unsafe.Add(c.p, 4*n)) }
func (c cursor) imm(n int) int64   { return int64(*(*int32)(unsafe.Add(c.p, 4*n))) }
func (c cursor) wide(n int) int64  { return *(*int64)(unsafe.Add(c.p, 4*n)) }
func (c cursor) skip(n int) cursor { return cursor{unsafe.Add(c.p, 4*n)} }

// jumpIf follows the Target just before c, or else stays.
func (c cursor) jumpIf(taken bool) cursor {
	if taken {
		c.p = unsafe.Add(c.p, *(*int32)(unsafe.Add(c.p, -4)))
	}
	return c
}

// passes applies the Test or Order that starts at word 1.
func (c cursor) passes(x int64) bool {
	return uint64(x-*(*int64)(unsafe.Add(c.p, 4))) <= *(*uint64)(unsafe.Add(c.p, 12))
}

// quotient finishes dividing x by the Divisor that starts at word 1, given the high word of x times its
// multiplier, both taken as unsigned.
func (c cursor) quotient(high, x int64) int64 {
	return high>>(*(*uint32)(unsafe.Add(c.p, 20))&63) - x>>63
}

// A frame points at the first slot of the running procedure.
type frame struct{ p unsafe.Pointer }

// a returns the slot that an instruction's first word names.
func (f frame) a(word uint32) *int64 { return (*int64)(unsafe.Add(f.p, 8*uintptr(word>>8))) }

// at returns the slot that word n of an instruction names.
func (f frame) at(c cursor, n int) *int64 {
	return (*int64)(unsafe.Add(f.p, 8*uintptr(*(*uint32)(unsafe.Add(c.p, 4*n)))))
}

func (f frame) slot(i int) *int64 { return (*int64)(unsafe.Add(f.p, 8*i)) }
func (f frame) moved(n int) frame { return frame{unsafe.Add(f.p, 8*n)} }

func short(x int64) bool { return x<<2>>2 == x }

// natural reports whether x and y are both short and not negative.
func natural(x, y int64) bool { return uint64(x|y)>>61 == 0 }

// small reports whether x and y are so near 0 that their product is short.
func small(x, y int64) bool { return uint64((x+1<<30)|(y+1<<30))>>31 == 0 }

// fits reports whether x × y is short, but for products just inside the bounds. It also refuses a marker
// times anything but 0.
func fits(x, y int64) bool {
	product := float64(x) * float64(y)
	return product*product < 0x1.fffp121
}

func mulHigh(x, y uint64) (high uint64) {
	high, _ = bits.Mul64(x, y)
	return
}

// bit returns 1 for true, without a branch.
func bit(b bool) (n int64) {
	if b {
		n = 1
	}
	return
}

// array returns the elements of the array with a handle. The table's size is a power of two, so that any
// word names some entry.
func (m *machine) array(handle int64) []int64 {
	return *(*[]int64)(unsafe.Add(m.arrayTable, handle&m.handleMask*int64(unsafe.Sizeof(m.arrays[0]))))
}
