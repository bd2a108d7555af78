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
	if b == nil || b.instructions > fuel || m.env.IsCancelled() {
		return fuel, true
	}
	first := b.first
	if m.step > 0 {
		first = &b.steps[m.step]
	}
	m.fuel, m.metLong = fuel, false
	last, exits := m.runSteps(first)
	m.pc, m.step = last.target, 0
	if !exits {
		m.pc, m.step, m.fuel = last.pc, last.step, m.fuel-last.done
	}
	m.steps += fuel - m.fuel
	return m.fuel, !exits
}

// runSteps returns the exit that it takes, or else the first step that it cannot do, untouched. It pays from m.fuel
// for each superblock that it leaves.
func (m *machine) runSteps(s *longStep) (last *longStep, exits bool) {
	for {
		switch s.op {
		case ssa.Add:
			if sum := *s.x.word + *s.y.word; num.IsShort(sum) {
				*s.z.word = sum
			} else if !m.calculate(s) {
				return s, false
			}
			if s.closesLoop && m.repeats(s.next) {
				s = s.next.successor.first
				continue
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
			array, at := m.arrayAt(*s.x.word), uint64(*s.y.word)
			if at >= uint64(len(array.Words)) {
				return s, false
			}
			word := array.Words[at]
			*s.z.word = word
			if !num.IsShort(word) && at < uint64(len(array.Longs)) && array.Longs[at] != nil {
				m.hold(s.z.long, array.Longs[at])
				m.metLong = true
			}
		case ssa.SetElement:
			if !m.storeElement(s) {
				return s, false
			}
		case foldedStep:
			if m.calculateFolded(s) {
				s = s.folding.after
				continue
			}
		case ssa.Branch:
			if x, y := *s.x.word, *s.y.word; x != y && s.orders>>(2*bit(x > y))&1 == 0 || x == y && !m.passes(s) {
				break
			}
			fallthrough
		case ssa.Jump, ssa.Goto:
			m.fuel -= s.done + 1
			b := s.successor
			if !m.metLong || b.pc != s.target || b.frame != &m.slots[m.base] || b.first == nil || b.instructions > m.fuel || m.env.IsCancelled() {
				return s, true
			}
			s, m.metLong = b.first, false
			continue
		default:
			panic("vm: a superblock cannot run " + s.op.String())
		}
		s = s.next
	}
}

// repeats takes the branch of a counting loop back to the start of its own superblock, if nothing is unusual.
func (m *machine) repeats(branch *longStep) bool {
	x, y, cost := *branch.x.word, *branch.y.word, branch.done+1
	if x == y || branch.orders>>(2*bit(x > y))&1 == 0 || !m.metLong || m.fuel < 2*cost || m.env.IsCancelled() {
		return false
	}
	m.fuel, m.metLong = m.fuel-cost, false
	return true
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
	array, at, word := m.arrayAt(*s.x.word), uint64(*s.y.word), *s.p.word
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
