package vm

import (
	"cmp"
	"math/big"
	"math/bits"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/num/limbs"
	"impvm/internal/ssa"
)

// This file holds the slow path's steps on integers of any length.

// operand returns a slot's value for reading, until the next call.
func (m *machine) operand(slot int) *big.Int {
	if num.IsLong(m.slots[slot]) {
		return &m.long(slot).Int
	}
	return m.operands[0].SetInt64(m.slots[slot])
}

// peek returns a slot's value, which holds only until the slot changes.
func (m *machine) peek(slot int) num.Int {
	if num.IsLong(m.slots[slot]) {
		return num.OfBig(&m.long(slot).Int)
	}
	return num.Of(m.slots[slot])
}

func (m *machine) setInt(slot int, n num.Int) {
	if word, ok := n.Short(); ok {
		m.slots[slot] = word
		return
	}
	z := m.writable(slot)
	if word, ok := n.Int64(); ok {
		z.SetInt64(word)
	} else {
		z.Set(n.Big())
	}
	m.settle(slot, z)
}

func (m *machine) copy(to, from int) {
	m.slots[to] = m.slots[from]
	if num.IsLong(m.slots[to]) {
		x := m.long(from)
		m.Pool.Hold(m.place(to), x)
	}
}

// take moves a value out of a slot that is not read again, so that it gains no holder.
func (m *machine) take(to, from int) {
	word := m.slots[from]
	if num.IsLong(word) {
		taken, place := m.long(from), m.place(to)
		m.longs[from], *place, m.slots[from] = *place, taken, 0
	}
	m.slots[to] = word
}

// holds applies the current instruction's relation.
func (m *machine) holds(x, y int) bool {
	order := cmp.Compare(m.slots[x], m.slots[y])
	if order == 0 && num.IsLong(m.slots[x]) {
		order = m.long(x).Cmp(&m.long(y).Int)
	}
	return m.current.Rel.Holds(order)
}

// arithmetic is the busiest part of the slow path, so it spells out what would otherwise be calls.
func (m *machine) arithmetic(op num.Op, to, left, right int) *diag.Error {
	x, y := &m.operands[0], &m.operands[1]
	switch a, b := m.slots[left], m.slots[right]; {
	case num.IsLong(a) && num.IsLong(b):
		x, y = &m.long(left).Int, &m.long(right).Int
	case num.IsLong(a):
		x, y = &m.long(left).Int, y.SetInt64(b)
	case num.IsLong(b):
		x, y = x.SetInt64(a), &m.long(right).Int
	case op == num.Add && num.IsShort(a+b):
		m.slots[to] = a + b
		return nil
	default:
		if n, ok := op.Quick(num.Of(a), num.Of(b)); ok {
			m.setInt(to, n)
			return nil
		}
		x, y = x.SetInt64(a), y.SetInt64(b)
	}
	z := m.writable(to)
	done := false
	if m.areFewWords(x, y) {
		_, done = limbs.CallDirect(op.Direct(), &z.Int, x, y, &m.Workspace)
	}
	if !done && !m.applyRoutinely(op, z, x, y) {
		if err := m.env.ApplyInto(op, &z.Int, x, y); err != nil {
			return err
		}
	}
	if z.Holders == 1 && len(z.Bits()) > 64/bits.UintSize && m.longs[to] == z {
		m.slots[to] = num.Marker(z.Sign())
	} else {
		m.settle(to, z)
	}
	return nil
}

// bitwise runs a Shift or a Mask.
func (m *machine) bitwise(op ssa.Op, to, from int, constant int64) *diag.Error {
	x := m.operand(from)
	if op == ssa.Mask {
		m.slots[to] = lowBits(x) & constant
		return nil
	}
	z := m.writable(to)
	if err := m.reserveDigits(z, x); err != nil {
		return err
	}
	num.ShiftInto(&z.Int, x, uint(constant&63))
	m.settle(to, z)
	return nil
}

// reserveDigits asks for the memory that z needs to become as long as x.
func (m *machine) reserveDigits(z *num.Long, x *big.Int) *diag.Error {
	if words := len(x.Bits()); words > cap(z.Bits()) {
		return m.env.Reserve(num.BigOverhead + 8*int64(words))
	}
	return nil
}

// lowBits returns x modulo 2^64.
func lowBits(x *big.Int) (low int64) {
	for i, word := range x.Bits()[:min(len(x.Bits()), 64/bits.UintSize)] {
		low |= int64(word) << (i * bits.UintSize)
	}
	return low * int64(x.Sign())
}
