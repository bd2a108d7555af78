package vm

import (
	"math/bits"
	"unsafe"

	"impvm/internal/num"
	"impvm/vm/internal/bytecode"
)

// This file holds the dispatch loop's vocabulary. The compiler inlines only the very cheapest functions into
// one so large, and a single real call would make it keep the loop's state in memory. That is why these are
// so small and do not call each other; TestDispatchMakesNoCalls keeps it so.

// A cursor points at an instruction. Its methods take the index of a word within that instruction.
type cursor struct{ p unsafe.Pointer }

func (c cursor) op() bytecode.Op   { return *(*bytecode.Op)(c.p) }
func (c cursor) word(n int) uint32 { return *(*uint32)(unsafe.Add(c.p, 4*n)) }
func (c cursor) imm(n int) int64   { return int64(*(*int32)(unsafe.Add(c.p, 4*n))) }
func (c cursor) wide(n int) int64  { return *(*int64)(unsafe.Add(c.p, 4*n)) }
func (c cursor) skip(n int) cursor { return cursor{unsafe.Add(c.p, 4*n)} }

// jump follows the Target in word n.
func (c cursor) jump(n int) cursor { return cursor{unsafe.Add(c.p, *(*int32)(unsafe.Add(c.p, 4*n)))} }

// since returns the address of c in code that begins at start.
func (c cursor) since(start cursor) uint32 { return uint32(uintptr(c.p)-uintptr(start.p)) / 4 }

// passes applies the Test or Order at c.
func (c cursor) passes(x int64) bool {
	return uint64(x-*(*int64)(c.p)) <= *(*uint64)(unsafe.Add(c.p, 8))
}

// quotient finishes dividing x by the Divisor at c, given the high word of x times its multiplier.
func (c cursor) quotient(high, x int64) int64 {
	return high>>(*(*uint32)(unsafe.Add(c.p, 16))&63) - x>>63
}

// mulHigh returns the high word of x × y, for a y that is not negative.
func mulHigh(x, y int64) int64 {
	high, _ := bits.Mul64(uint64(x), uint64(y))
	return int64(high) - x>>63&y
}

// unsignedHigh is mulHigh for an x that is not negative either.
func unsignedHigh(x, y int64) int64 {
	high, _ := bits.Mul64(uint64(x), uint64(y))
	return int64(high)
}

// A frame points at the first slot of the running procedure.
type frame struct{ p unsafe.Pointer }

// a returns the slot that an instruction's first word names.
func (f frame) a(word uint32) *int64 { return (*int64)(unsafe.Add(f.p, 8*uintptr(word>>8))) }

// at returns the slot that word n of an instruction names.
func (f frame) at(c cursor, n int) *int64 {
	return (*int64)(unsafe.Add(f.p, 8*uintptr(*(*uint32)(unsafe.Add(c.p, 4*n)))))
}

func (f frame) first() *int64     { return (*int64)(f.p) }
func (f frame) moved(n int) frame { return frame{unsafe.Add(f.p, 8*n)} }

// array returns the elements of the array with a handle. The table's size is a power of two, so that any
// word names some entry.
func (m *machine) array(handle int64) []int64 { return m.arrayAt(handle).Words }

func (m *machine) arrayAt(handle int64) *num.Array {
	return (*num.Array)(unsafe.Add(m.arrayTable, handle&m.handleMask*arrayEntryBytes))
}

// topArray returns the elements of the top-level array with a handle.
func (m *machine) topArray(handle uint32) []int64 {
	return *(*[]int64)(unsafe.Add(m.arrayTable, int64(handle)*arrayEntryBytes))
}

// shortness is the range of short integers. The dispatch loop copies it from a variable and so keeps it in
// registers, where constants would be loaded afresh for each test.
type shortness struct{ bias, size uint64 }

var shortRange = shortness{-num.MinShort, num.MaxShort - num.MinShort + 1}

func (k shortness) short(x int64) bool { return uint64(x)+k.bias < k.size }

// natural reports whether x is short and not negative.
func (k shortness) natural(x int64) bool { return uint64(x) < k.bias }

// mayBeLong holds of the markers of long integers, and of a few rare words with all their bits in the top four.
func mayBeLong(x int64) bool { return bits.RotateLeft64(uint64(x), 4)-1 < 15 }

// fits reports whether x × y is short, with some room to spare. It refuses a marker times anything but 0.
func fits(x, y int64) bool {
	product := float64(x) * float64(y)
	return product*product < 0x1.fffp121
}

// fitsDivision is fits with the wider range of a dividend, which holds the product of two 31-bit numbers.
func fitsDivision(x, y int64) bool {
	product := float64(x) * float64(y)
	return product*product < 0x1.fffp123
}

// bit returns 1 for true, without a branch.
func bit(b bool) (n int64) {
	if b {
		n = 1
	}
	return
}

// A wideRemainder is (x × y + addend) % divisor, for the instructions whose product may need 128 bits.
type wideRemainder struct {
	x, y, addend, divisor int64
	size                  int // of the instruction
}
