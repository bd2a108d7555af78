package vm

import (
	"unsafe"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/runenv"
	"impvm/internal/ssa"
)

const (
	arrayEntryBytes = int64(unsafe.Sizeof(num.Array{}))
	// keptElements is the size up to which a released array's storage waits for the next declaration.
	keptElements = 1 << 16
)

// useArray runs a step on the slots of its result and arguments. A top-level array has nil Words until it is
// declared.
func (m *machine) useArray(op ssa.Op, z, x, y, stored int) *diag.Error {
	handle := m.slots[x]
	array := &m.arrays[handle&m.handleMask]
	switch op {
	case ssa.NewArray:
		return m.pushArray(z, x)
	case ssa.Release:
		m.releaseArrays(int(handle & m.handleMask))
	case ssa.DeclareArray:
		return m.declareArray(array, y)
	case ssa.RequireArray:
		if array.Words == nil {
			return runenv.UndeclaredError(m.name())
		}
	case ssa.Length:
		m.slots[z] = int64(array.Len())
	default:
		i := m.slots[y]
		if uint64(i) >= uint64(array.Len()) {
			return m.indexError(array, y)
		}
		if op == ssa.SetElement {
			return m.setElement(array, int(i), stored)
		}
		m.slots[z] = array.Words[i]
		if num.IsLong(m.slots[z]) && array.Longs != nil && array.Longs[i] != nil {
			m.Pool.Hold(m.place(z), array.Longs[i])
		}
	}
	return nil
}

func (m *machine) indexError(array *num.Array, index int) *diag.Error {
	if array.Words == nil {
		array = nil
	}
	_, err := runenv.CheckIndex(m.name(), array, m.peek(index))
	return err
}

func (m *machine) setElement(array *num.Array, i, slot int) *diag.Error {
	if num.IsShort(m.slots[slot]) {
		array.Words[i] = m.slots[slot]
		return nil
	}
	if err := m.env.ReserveLongElement(array, i); err != nil {
		return err
	}
	if array.Longs == nil {
		array.Longs = make([]*num.Long, array.Len())
		m.noteLongElements()
	}
	x, err := m.trimmed(m.long(slot), array.Longs[i])
	if err != nil {
		return err
	}
	array.Words[i] = num.Marker(x.Sign())
	m.Pool.Hold(&array.Longs[i], x)
	return nil
}

// trimmed returns x, or a copy if its storage is too large to keep in every element, as that of a remainder may be.
// The copy goes into replaced if nothing else holds that.
func (m *machine) trimmed(x, replaced *num.Long) (*num.Long, *diag.Error) {
	if !x.IsOversized() {
		return x, nil
	}
	z := replaced
	if z == nil || z.Holders > 1 {
		z = new(num.Long)
	}
	if err := m.reserveDigits(z, &x.Int); err != nil {
		return nil, err
	}
	z.Set(&x.Int)
	return z, nil
}

func (m *machine) noteLongElements() {
	if !m.longElements {
		m.longElements = true
		m.arrayEpoch++
	}
}

func (m *machine) pushArray(z, size int) *diag.Error {
	if m.usedArrays == len(m.arrays) {
		if err := m.env.Reserve(2 * arrayEntryBytes * int64(len(m.arrays))); err != nil {
			return err
		}
		m.resizeArrays(2 * len(m.arrays))
	}
	if err := m.fillArray(&m.arrays[m.usedArrays], size); err != nil {
		return err
	}
	m.slots[z] = int64(m.usedArrays)
	m.usedArrays++
	return nil
}

func (m *machine) declareArray(array *num.Array, size int) *diag.Error {
	m.arrayEpoch++
	if err := m.fillArray(array, size); err != nil {
		return err
	}
	err := m.env.FillGiven(m.name(), array)
	if array.Longs != nil {
		array.Longs = adoptLongs(array.Longs)
		m.noteLongElements()
	}
	return err
}

// fillArray makes array as many zeros as the slot says.
func (m *machine) fillArray(array *num.Array, size int) *diag.Error {
	if length := m.slots[size]; array.Words != nil && uint64(length) <= uint64(cap(array.Words)) {
		*array = num.Array{Words: array.Words[:length]}
		clear(array.Words)
		return nil
	}
	fresh, err := m.env.NewArray(m.name(), m.peek(size))
	if err == nil {
		*array = *fresh
	}
	return err
}

func (m *machine) releaseArrays(first int) {
	for m.usedArrays > max(first, m.globalArrays) {
		m.usedArrays--
		if array := &m.arrays[m.usedArrays]; array.Longs != nil || cap(array.Words) > keptElements {
			*array = num.Array{}
		}
	}
}

// adoptArray gives the next handle to a top-level array, which is nil unless an earlier run declared it.
func (m *machine) adoptArray(array *num.Array) {
	if m.usedArrays == len(m.arrays) {
		m.resizeArrays(2 * len(m.arrays))
	}
	if array != nil {
		m.arrays[m.usedArrays].Words = array.Words
		if array.Longs != nil {
			m.arrays[m.usedArrays].Longs = adoptLongs(array.Longs)
			m.noteLongElements()
		}
	}
	m.usedArrays++
	m.globalArrays++
}

func (m *machine) resizeArrays(size int) {
	m.arrays = append(make([]num.Array, 0, size), m.arrays...)[:size]
	m.arrayTable, m.handleMask = unsafe.Pointer(&m.arrays[0]), int64(size-1)
}
