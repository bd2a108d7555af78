package vm

import (
	"math/big"
	"math/bits"

	"impvm/internal/num"
	"impvm/internal/num/limbs"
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

// magnitude returns an operand's words if it is positive. A short one is kept in m.words[i].
func (m *machine) magnitude(at reference, i int) limbs.Number {
	if word := *at.word; word == num.LongPositive && *at.long != nil {
		return (*at.long).Bits()
	} else if uint64(word-1) < min(num.MaxShort, 1<<bits.UintSize-1) {
		m.words[i] = big.Word(word)
		return m.words[i : i+1]
	}
	return nil
}

// calculate runs an arithmetic step. On a few words, finding the operands costs more than the arithmetic, so
// positive ones go straight to the kernels.
func (m *machine) calculate(s *longStep) bool {
	x, y, z := m.magnitude(s.x, 0), m.magnitude(s.y, 1), *s.z.long
	if s.store != nil {
		z = m.updated(s.store, z)
	} else if z == nil || z.Holders > 1 {
		z = m.spareLong()
	}
	if z == nil {
		return false
	}
	result := z.Bits()
	switch words := len(x) + len(y); {
	case len(x) == 0 || len(y) == 0 || words >= m.kernelWords:
		return m.calculateAny(s, z)
	case s.operator == num.Add && max(len(x), len(y)) < cap(result):
		result = limbs.Add(result, x, y)
	case s.operator == num.Mul && words <= cap(result) && (len(x) == 1 || len(y) == 1 || z != *s.x.long && z != *s.y.long):
		result = limbs.Mul(result, x, y)
	case s.operator == num.Rem && len(x) < cap(result) && z != *s.y.long:
		result = m.workspace.Rem(result, x, y)
	case s.operator == num.Div && len(x) < cap(result) && z != *s.y.long:
		result = m.workspace.Quo(result, x, y)
	default:
		return m.calculateAny(s, z)
	}
	z.SetBits(result)
	if len(z.Bits()) > 64/bits.UintSize && *s.z.long == z && !m.sampleDue.Load() {
		*s.z.word, m.metLong = num.LongPositive, true
	} else {
		m.deliver(s, z)
	}
	return true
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

// updated returns the storage for a result that store then puts in an element: the element's own, if only the
// result's slot shares it. That slot holds own.
func (m *machine) updated(store *longStep, own *num.Long) *num.Long {
	if longs, at := m.arrays[*store.x.word&m.handleMask].Longs, uint64(*store.y.word); at < uint64(len(longs)) {
		if old := longs[at]; old != nil && int64(old.Holders) == 1+bit(old == own) {
			return old
		}
	}
	if own != nil && own.Holders == 1 {
		return own
	}
	return m.spareLong()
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
