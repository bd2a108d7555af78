package vm

import (
	"math/big"
	"math/bits"

	"impvm/internal/num"
	"impvm/internal/num/limbs"
	"impvm/vm/internal/superblock"
)

// This file holds a superblock's arithmetic. It does only what needs no new storage, is quick and cannot fail.

func calculateShort(s *superblock.Step) bool {
	z, ok := s.Operator.Quick(num.Of(*s.X.Word), num.Of(*s.Y.Word))
	word, short := z.Short()
	if ok && short {
		*s.Z.Word = word
	}
	return ok && short
}

// value returns an operand for reading. A short one is kept in m.operands[i].
func (m *machine) value(at superblock.Reference, i int) *big.Int {
	if long := *at.Long; !num.IsShort(*at.Word) && long != nil {
		return &long.Int
	}
	return m.operands[i].SetInt64(*at.Word)
}

// nonzero returns an operand for reading, or nil if it is 0. A short one is kept in m.Singles[i].
func (m *machine) nonzero(at superblock.Reference, i int) *num.Long {
	word := *at.Word
	if !num.IsShort(word) {
		return *at.Long
	}
	m.Words[i] = big.Word(max(word, -word))
	if word == 0 || bits.UintSize < 64 {
		return nil
	}
	return &m.Singles[i][uint64(word)>>63]
}

// calculate runs an arithmetic step. On a few words, finding the operands costs more than the arithmetic, so
// they go straight to a direct kernel.
func (m *machine) calculate(s *superblock.Step) bool {
	z := *s.Z.Long
	if z == nil || z.Holders > 1 {
		z = m.Pool.Spare()
	}
	if z == nil {
		return false
	}
	var magnitude uint64
	var done bool
	if x, y := m.nonzero(s.X, 0), m.nonzero(s.Y, 1); x != nil && y != nil && m.areFewWords(&x.Int, &y.Int) {
		magnitude, done = limbs.CallDirect(s.Kernel, &z.Int, &x.Int, &y.Int, &m.Workspace)
	}
	switch {
	case magnitude > -num.MinShort && done && *s.Z.Long == z && !m.sampleDue.Load():
		*s.Z.Word, m.MetLong = num.Marker(z.Sign()), true
	case done || m.applyRoutinely(s.Operator, z, m.value(s.X, 0), m.value(s.Y, 1)):
		m.deliver(s, z)
	default:
		return false
	}
	return true
}

func (m *machine) areFewWords(x, y *big.Int) bool {
	return len(x.Bits())+len(y.Bits()) < m.KernelWords
}

// applyRoutinely sets z to x op y, unless that takes new storage or may pass a limit.
func (m *machine) applyRoutinely(op num.Op, z *num.Long, x, y *big.Int) bool {
	isRoutine := op.ResultWords(x, y) <= cap(z.Bits()) && m.env.IsRoutine(op, x, y)
	if isRoutine {
		op.Into(&z.Int, x, y, &m.Workspace)
	}
	return isRoutine
}

func (m *machine) shift(s *superblock.Step) bool {
	x, z := m.value(s.X, 0), *s.Z.Long
	if z == nil || z.Holders > 1 {
		z = m.Pool.Spare()
	}
	if z == nil || len(x.Bits()) > cap(z.Bits()) {
		return false
	}
	num.ShiftInto(&z.Int, x, uint(*s.Y.Word&63))
	m.deliver(s, z)
	return true
}

// deliver makes z the result of a step.
func (m *machine) deliver(s *superblock.Step, z *num.Long) {
	if *s.Z.Long != z {
		if z.Holders == 0 {
			m.Pool.Take()
		}
		m.Pool.Hold(s.Z.Long, z)
	}
	*s.Z.Word, m.MetLong = num.WordOf(&z.Int), true
	if m.sampleDue.Load() && m.sampled == nil {
		m.sampled = s
	}
}

// longElement returns an element if it is long.
func (m *machine) longElement(e *superblock.Element) *num.Long {
	array, at := m.arrayAt(*e.Array), uint64(*e.Index+*e.Offset)
	if at < uint64(len(array.Longs)) && !num.IsShort(array.Words[at]) {
		return array.Longs[at]
	}
	return nil
}

// calculateFolded is calculate for a folded step.
func (m *machine) calculateFolded(s *superblock.Step) bool {
	f := s.Folding
	var x, y *num.Long
	if f.X.Array != nil {
		x = m.longElement(&f.X)
	} else {
		x = m.nonzero(s.X, 0)
	}
	if f.Y.Array != nil {
		y = m.longElement(&f.Y)
	} else {
		y = m.nonzero(s.Y, 1)
	}
	z := *s.Z.Long
	switch {
	case f.Z.Array == nil:
	case f.Z.Coincides(&f.Y):
		z = y
	default:
		z = m.longElement(&f.Z)
	}
	if x == nil || y == nil || z == nil || z.Holders > 1 && !f.Owns(z) {
		return false
	}
	var magnitude uint64
	var done bool
	wasPositive := z.Sign() > 0
	if m.areFewWords(&x.Int, &y.Int) {
		magnitude, done = limbs.CallDirect(s.Kernel, &z.Int, &x.Int, &y.Int, &m.Workspace)
	}
	if !done && !m.applyRoutinely(s.Operator, z, &x.Int, &y.Int) {
		return false
	}
	if sum := f.Sum; sum != nil {
		*sum.Z.Word = *sum.X.Word + *sum.Y.Word
	}
	isStillPositive := wasPositive && done && magnitude > num.MaxShort && z.Sign() > 0
	if own := *s.Z.Long; isStillPositive && own != nil && own.Holders > 1 && !m.sampleDue.Load() {
		own.Holders--
		z.Holders++
		*s.Z.Long, *s.Z.Word, m.MetLong = z, num.LongPositive, true
		return true
	}
	m.deliver(s, z)
	if f.Z.Array != nil {
		m.arrayAt(*f.Z.Array).Words[*f.Z.Index] = *s.Z.Word
	}
	return true
}
