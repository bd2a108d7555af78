package vm

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/ssa"
)

// resume runs the instruction at which the dispatch loop stopped, and goes on from there if it leads a superblock.
// It counts its steps, and returns the fuel that is left.
func (m *machine) resume(fuel int64) (int64, *diag.Error) {
	left, stuck := m.runSuperblocks(fuel)
	if !stuck {
		return left, nil
	}
	m.steps++
	return left - 1, m.finishInstruction()
}

// runSuperblocks counts its steps. It returns the fuel that is left, and whether the slow path must go on.
func (m *machine) runSuperblocks(fuel int64) (left int64, stuck bool) {
	b := m.noteStop()
	if b == nil || b.instructions > fuel {
		return fuel, true
	}
	for left = fuel; ; {
		m.metLong = false
		s, exits := m.runSteps(b.steps[m.step:])
		if !exits {
			m.pc, m.step, left, stuck = s.pc, s.step, left-s.done, true
			break
		}
		m.pc, m.step, left = s.target, 0, left-s.done-1
		next := m.superblockAt(m.pc)
		if !m.metLong || next.pc != m.pc || next.frame != b.frame || next.steps == nil || next.instructions > left || m.env.Cancelled() != nil {
			break
		}
		b = next
	}
	m.steps += fuel - left
	return left, stuck
}

// runSteps returns the exit that it takes, or else the first step that it cannot do, untouched.
func (m *machine) runSteps(steps []longStep) (last *longStep, exits bool) {
	for i := range steps {
		s := &steps[i]
		switch s.op {
		case ssa.Add:
			if sum := *s.x.word + *s.y.word; num.IsShort(sum) {
				*s.z.word = sum
			} else if !m.calculate(s) {
				return s, false
			}
		case ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem:
			if !(num.IsShort(*s.x.word) && num.IsShort(*s.y.word) && s.calculateShort() || m.calculate(s)) {
				return s, false
			}
		case ssa.Shift:
			if num.IsShort(*s.x.word) {
				*s.z.word = *s.x.word >> (*s.y.word & 63)
			} else if !m.shift(s) {
				return s, false
			}
		case ssa.Mask:
			*s.z.word = lowBits(m.value(s.x, 0)) & *s.y.word
			m.metLong = true
		case ssa.And:
			*s.z.word = *s.x.word & *s.y.word
		case ssa.Or:
			*s.z.word = *s.x.word | *s.y.word
		case ssa.Compare:
			*s.z.word = bit(m.passes(s))
		case ssa.Select:
			if m.passes(s) {
				m.assign(s.z, s.p)
			} else {
				m.assign(s.z, s.q)
			}
		case ssa.Copy, ssa.Load, ssa.Store, ssa.OrZero, ssa.Require:
			if *s.x.word == num.Unset {
				return s, false
			}
			m.assign(s.z, s.x)
		case ssa.Take:
			word := *s.x.word
			if num.IsLong(word) {
				*s.z.long, *s.x.long, *s.x.word, m.metLong = *s.x.long, *s.z.long, 0, true
			}
			*s.z.word = word
		case ssa.Length:
			*s.z.word = int64(len(m.array(*s.x.word)))
		case ssa.Element:
			array, at := &m.arrays[*s.x.word&m.handleMask], uint64(*s.y.word)
			if at >= uint64(len(array.Words)) {
				return s, false
			}
			*s.z.word = array.Words[at]
			if !num.IsShort(*s.z.word) && at < uint64(len(array.Longs)) && array.Longs[at] != nil {
				m.hold(s.z.long, array.Longs[at])
				m.metLong = true
			}
		case ssa.SetElement:
			if !m.storeElement(s) {
				return s, false
			}
		case ssa.Branch:
			if x, y := *s.x.word, *s.y.word; x != y && s.orders>>(2*bit(x > y))&1 != 0 || x == y && m.passes(s) {
				return s, true
			}
		case ssa.Jump, ssa.Goto:
			return s, true
		default:
			panic("vm: a superblock cannot run " + s.op.String())
		}
	}
	panic("vm: a superblock has no exit")
}

func (m *machine) assign(to, from reference) {
	*to.word = *from.word
	if !num.IsShort(*from.word) && *from.long != nil {
		m.hold(to.long, *from.long)
		m.metLong = true
	}
}

// passes applies a step's comparison.
func (m *machine) passes(s *longStep) bool {
	x, y := *s.x.word, *s.y.word
	order := bit(x > y) + bit(x >= y)
	if x == y && !num.IsShort(x) {
		order, m.metLong = int64(1+m.value(s.x, 0).Cmp(m.value(s.y, 1))), true
	}
	return s.orders>>(order&3)&1 != 0
}

// storeElement leaves errors, an element's first long integer, and one that must be trimmed, to the slow path.
func (m *machine) storeElement(s *longStep) bool {
	array, at, word := &m.arrays[*s.x.word&m.handleMask], uint64(*s.y.word), *s.p.word
	if at >= uint64(len(array.Words)) {
		return false
	}
	if !num.IsShort(word) {
		x := *s.p.long
		if at >= uint64(len(array.Longs)) || array.Longs[at] == nil || x == nil || x != array.Longs[at] && isOversized(x) {
			return false
		}
		if x != array.Longs[at] {
			m.hold(&array.Longs[at], x)
		}
		m.metLong = true
	}
	array.Words[at] = word
	return true
}
