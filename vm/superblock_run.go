package vm

import (
	"impvm/internal/diag"
	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/vm/internal/superblock"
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
	if m.isAtOutput() {
		return fuel, true
	}
	b := m.noteStop()
	if b == nil || b.Instructions > fuel || m.env.IsCancelled() {
		return fuel, true
	}
	first := b.First
	if m.step > 0 {
		first = &b.Steps[m.step]
	}
	m.Fuel, m.MetLong = fuel, false
	last, exits := m.runSteps(first)
	m.pc, m.step = last.Target, 0
	if !exits {
		m.pc, m.step, m.Fuel = last.PC, last.Index, m.Fuel-last.Done
	}
	m.steps += fuel - m.Fuel
	m.compiled.Ran(b, fuel-m.Fuel)
	return m.Fuel, !exits
}

// runSteps returns the exit that it takes, or else the first step that it cannot do, untouched. It pays from m.Fuel
// for each superblock that it leaves.
func (m *machine) runSteps(s *superblock.Step) (last *superblock.Step, exits bool) {
	for {
		switch s.Op {
		case ssa.Add:
			if sum := *s.X.Word + *s.Y.Word; num.IsShort(sum) {
				*s.Z.Word = sum
			} else if !m.calculate(s) {
				return s, false
			}
			if s.ClosesLoop && m.repeats(s.Next) {
				s = s.Next.Successor.First
				continue
			}
		case ssa.Sub, ssa.Mul, ssa.Div, ssa.Rem:
			if !(num.IsShort(*s.X.Word) && num.IsShort(*s.Y.Word) && calculateShort(s) || m.calculate(s)) {
				return s, false
			}
		case ssa.Shift:
			if num.IsShort(*s.X.Word) {
				*s.Z.Word = *s.X.Word >> (*s.Y.Word & 63)
			} else if !m.shift(s) {
				return s, false
			}
		case ssa.Mask:
			*s.Z.Word = lowBits(m.value(s.X, 0)) & *s.Y.Word
			m.MetLong = true
		case ssa.And:
			*s.Z.Word = *s.X.Word & *s.Y.Word
		case ssa.Or:
			*s.Z.Word = *s.X.Word | *s.Y.Word
		case ssa.Compare:
			*s.Z.Word = bit(m.passes(s))
		case ssa.Select:
			if m.passes(s) {
				m.assign(s.Z, s.P)
			} else {
				m.assign(s.Z, s.Q)
			}
		case ssa.Copy, ssa.Load, ssa.Store, ssa.OrZero, ssa.Require:
			if *s.X.Word == num.Unset {
				return s, false
			}
			m.assign(s.Z, s.X)
		case ssa.Take:
			word := *s.X.Word
			if num.IsLong(word) {
				*s.Z.Long, *s.X.Long, *s.X.Word, m.MetLong = *s.X.Long, *s.Z.Long, 0, true
			}
			*s.Z.Word = word
		case ssa.Length:
			*s.Z.Word = int64(len(m.array(*s.X.Word)))
		case ssa.Element:
			array, at := m.arrayAt(*s.X.Word), uint64(*s.Y.Word)
			if at >= uint64(len(array.Words)) {
				return s, false
			}
			word := array.Words[at]
			*s.Z.Word = word
			if !num.IsShort(word) && at < uint64(len(array.Longs)) && array.Longs[at] != nil {
				m.Pool.Hold(s.Z.Long, array.Longs[at])
				m.MetLong = true
			}
		case ssa.SetElement:
			if !m.storeElement(s) {
				return s, false
			}
		case superblock.Folded:
			if m.calculateFolded(s) {
				s = s.Folding.After
				continue
			}
		case superblock.Native:
			s = m.compiled.Run(s)
			continue
		case ssa.Branch:
			if x, y := *s.X.Word, *s.Y.Word; x != y && s.Orders>>(2*bit(x > y))&1 == 0 || x == y && !m.passes(s) {
				break
			}
			fallthrough
		case ssa.Jump, ssa.Goto:
			m.Fuel -= s.Done + 1
			b := s.Successor
			if !m.MetLong || b.PC != s.Target || b.Frame != &m.slots[m.base] || b.First == nil || b.Instructions > m.Fuel || m.env.IsCancelled() {
				return s, true
			}
			s, m.MetLong = b.First, false
			continue
		default:
			panic("vm: a superblock cannot run " + s.Op.String())
		}
		s = s.Next
	}
}

// repeats takes the branch of a counting loop back to the start of its own superblock, if nothing is unusual.
func (m *machine) repeats(branch *superblock.Step) bool {
	x, y, cost := *branch.X.Word, *branch.Y.Word, branch.Done+1
	if x == y || branch.Orders>>(2*bit(x > y))&1 == 0 || !m.MetLong || m.Fuel < 2*cost || m.env.IsCancelled() {
		return false
	}
	m.Fuel, m.MetLong = m.Fuel-cost, false
	return true
}

func (m *machine) assign(to, from superblock.Reference) {
	*to.Word = *from.Word
	if !num.IsShort(*from.Word) && *from.Long != nil {
		m.Pool.Hold(to.Long, *from.Long)
		m.MetLong = true
	}
}

// passes applies a step's comparison.
func (m *machine) passes(s *superblock.Step) bool {
	x, y := *s.X.Word, *s.Y.Word
	order := bit(x > y) + bit(x >= y)
	if x == y && !num.IsShort(x) {
		order, m.MetLong = int64(1+m.value(s.X, 0).Cmp(m.value(s.Y, 1))), true
	}
	return s.Orders>>(order&3)&1 != 0
}

// storeElement leaves errors, an element's first long integer, and one that must be trimmed, to the slow path.
func (m *machine) storeElement(s *superblock.Step) bool {
	array, at, word := m.arrayAt(*s.X.Word), uint64(*s.Y.Word), *s.P.Word
	if at >= uint64(len(array.Words)) {
		return false
	}
	if !num.IsShort(word) {
		x := *s.P.Long
		if at >= uint64(len(array.Longs)) || array.Longs[at] == nil || x == nil || x != array.Longs[at] && x.IsOversized() {
			return false
		}
		if x != array.Longs[at] {
			m.Pool.Hold(&array.Longs[at], x)
		}
		m.MetLong = true
	}
	array.Words[at] = word
	return true
}
