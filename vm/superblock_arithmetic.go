package vm

import (
	"math/big"
	"math/bits"

	"impvm/internal/num"
)

// This file holds a superblock's arithmetic. It does only what needs no new storage, is quick and cannot fail.

func (s *longStep) calculateShort() bool {
	z, ok := s.operator.Quick(num.Of(*s.x.word), num.Of(*s.y.word))
	word, short := z.Short()
	if ok && short {
		*s.z.word = word
	}
	return ok && short
}

// value returns an operand for reading. A short one is kept in m.operands[i].
func (m *machine) value(at reference, i int) *big.Int {
	if long := *at.long; !num.IsShort(*at.word) && long != nil {
		return &long.Int
	}
	return m.operands[i].SetInt64(*at.word)
}

// positive returns an operand for reading, or nil if it is not positive. A short one is kept in m.singles[i].
func (m *machine) positive(at reference, i int) *num.Long {
	if word := *at.word; word == num.LongPositive {
		return *at.long
	} else if uint64(word-1) < min(num.MaxShort, 1<<bits.UintSize-1) {
		m.words[i] = big.Word(word)
		return &m.singles[i]
	}
	return nil
}

// calculate runs an arithmetic step. On a few words, finding the operands costs more than the arithmetic, so
// positive ones go straight to the kernels.
func (m *machine) calculate(s *longStep) bool {
	z := *s.z.long
	if z == nil || z.Holders > 1 {
		z = m.spareLong()
	}
	x, y := m.positive(s.x, 0), m.positive(s.y, 1)
	if x == nil || y == nil || z == nil || !m.suitsKernel(s.operator, z, x, y) {
		return z != nil && m.calculateAny(s, z)
	}
	s.kernel(&m.workspace, &z.Int, &x.Int, &y.Int)
	if isSurelyLong(z) && *s.z.long == z && !m.sampleDue.Load() {
		*s.z.word, m.metLong = num.LongPositive, true
	} else {
		m.deliver(s, z)
	}
	return true
}

// isSurelyLong reports whether z is positive and long, but for a few cases on 32 bits.
func isSurelyLong(z *num.Long) bool {
	words := z.Bits()
	return (len(words) > 64/bits.UintSize || len(words) == 1 && uint64(words[0]) > num.MaxShort) && z.Sign() > 0
}

func (m *machine) suitsKernel(op num.Op, z, x, y *num.Long) bool {
	return len(x.Bits())+len(y.Bits()) < m.kernelWords && op.ResultWords(&x.Int, &y.Int) <= cap(z.Bits())
}

func (m *machine) calculateAny(s *longStep, z *num.Long) bool {
	x, y := m.value(s.x, 0), m.value(s.y, 1)
	if s.operator.ResultWords(x, y) > cap(z.Bits()) || !m.env.IsRoutine(s.operator, x, y) {
		return false
	}
	s.operator.Into(&z.Int, x, y, &m.workspace)
	m.deliver(s, z)
	return true
}

func (m *machine) shift(s *longStep) bool {
	x, z := m.value(s.x, 0), *s.z.long
	if z == nil || z.Holders > 1 {
		z = m.spareLong()
	}
	if z == nil || len(x.Bits()) > cap(z.Bits()) {
		return false
	}
	num.ShiftInto(&z.Int, x, uint(*s.y.word&63))
	m.deliver(s, z)
	return true
}

// spareLong returns the Long that unheld would, if one waits for reuse, and leaves it waiting.
func (m *machine) spareLong() *num.Long {
	if last := len(m.freeLongs) - 1; last >= 0 {
		return m.freeLongs[last]
	}
	return nil
}

// deliver makes z the result of a step.
func (m *machine) deliver(s *longStep, z *num.Long) {
	if *s.z.long != z {
		if z.Holders == 0 {
			m.unheld()
		}
		m.hold(s.z.long, z)
	}
	*s.z.word, m.metLong = num.WordOf(&z.Int), true
	if m.sampleDue.Load() && m.sampled == nil {
		m.sampled = s
	}
}
