package vm

import (
	"cmp"
	"math/big"
	"math/bits"

	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/ssa"
)

// A slot owns the big.Int behind its marker and keeps it when it turns short, so arithmetic works in place and
// a steady loop allocates nothing. The price is that a copy copies the digits, unless it is a Take.

// long returns the big.Int that slot owns.
func (m *machine) long(slot int) *big.Int {
	if slot < len(m.longs) && m.longs[slot] != nil {
		return m.longs[slot]
	}
	return m.newLong(slot)
}

func (m *machine) newLong(slot int) *big.Int {
	if slot >= len(m.longs) {
		size := min(2*slot+1, len(m.slots))
		m.longs = append(m.longs, make([]*big.Int, size-len(m.longs))...)
	}
	m.longs[slot] = new(big.Int)
	return m.longs[slot]
}

// settle makes z, which slot now owns, the slot's value.
func (m *machine) settle(slot int, z *big.Int) {
	m.longs[slot] = z
	if len(z.Bits()) <= 64/bits.UintSize && z.IsInt64() && num.IsShort(z.Int64()) {
		m.slots[slot] = z.Int64()
	} else {
		m.slots[slot] = num.Marker(z.Sign())
	}
}

// operand returns a slot's value for reading, in one of two buffers if it is short.
func (m *machine) operand(slot, buffer int) *big.Int {
	if num.IsLong(m.slots[slot]) {
		return m.long(slot)
	}
	return m.operands[buffer].SetInt64(m.slots[slot])
}

// peek returns a slot's value, which holds only until the slot changes.
func (m *machine) peek(slot int) num.Int {
	if num.IsLong(m.slots[slot]) {
		return num.OfBig(m.long(slot))
	}
	return num.Of(m.slots[slot])
}

func (m *machine) setInt(slot int, n num.Int) {
	if word, ok := n.Short(); ok {
		m.slots[slot] = word
	} else if word, ok := n.Int64(); ok {
		m.settle(slot, m.long(slot).SetInt64(word))
	} else {
		m.settle(slot, m.long(slot).Set(n.Big()))
	}
}

func (m *machine) copy(to, from int) *diag.Error {
	if !num.IsLong(m.slots[from]) {
		m.slots[to] = m.slots[from]
		return nil
	}
	return m.setLong(to, m.long(from))
}

func (m *machine) setLong(slot int, x *big.Int) *diag.Error {
	z := m.long(slot)
	if err := m.reserveDigits(z, x); err != nil {
		return err
	}
	m.settle(slot, z.Set(x))
	return nil
}

// reserveDigits asks for the memory that z needs to become as long as x.
func (m *machine) reserveDigits(z, x *big.Int) *diag.Error {
	if words := len(x.Bits()); words > cap(z.Bits()) {
		return m.env.Reserve(num.BigOverhead + 8*int64(words))
	}
	return nil
}

// take moves a value out of a slot that is not read again, by exchanging storage.
func (m *machine) take(to, from int) {
	word := m.slots[from]
	if num.IsLong(word) {
		taken, given := m.long(from), m.long(to)
		m.longs[from], m.longs[to], m.slots[from] = given, taken, 0
	}
	m.slots[to] = word
}

// holds applies the current instruction's relation.
func (m *machine) holds(x, y int) bool {
	order := cmp.Compare(m.slots[x], m.slots[y])
	if order == 0 && num.IsLong(m.slots[x]) {
		order = m.long(x).Cmp(m.long(y))
	}
	return m.current.Rel.Holds(order)
}

func (m *machine) arithmetic(op num.Op, to, left, right int) *diag.Error {
	if a, b := m.slots[left], m.slots[right]; num.IsShort(a) && num.IsShort(b) {
		if n, ok := op.Quick(num.Of(a), num.Of(b)); ok {
			m.setInt(to, n)
			return nil
		}
	}
	z, x, y := m.long(to), m.operand(left, 0), m.operand(right, 1)
	// math/big allocates if the result of a long product or quotient is one of its operands.
	if (z == x || z == y) && op >= num.Mul && len(y.Bits()) > 1 && (op.Divides() || len(x.Bits()) > 1) {
		z, m.spare = m.spare, z
	}
	if err := m.env.ApplyInto(op, z, x, y); err != nil {
		return err
	}
	m.settle(to, z)
	return nil
}

// bitwise runs a Shift or a Mask.
func (m *machine) bitwise(op ssa.Op, to, from int, constant int64) *diag.Error {
	x := m.operand(from, 0)
	if op == ssa.Mask {
		m.slots[to] = lowBits(x) & constant
		return nil
	}
	z := m.long(to)
	if err := m.reserveDigits(z, x); err != nil {
		return err
	}
	m.settle(to, z.Rsh(x, uint(constant&63)))
	return nil
}

// lowBits returns x modulo 2^64.
func lowBits(x *big.Int) (low int64) {
	for i, word := range x.Bits()[:min(len(x.Bits()), 64/bits.UintSize)] {
		low |= int64(word) << (i * bits.UintSize)
	}
	return low * int64(x.Sign())
}
