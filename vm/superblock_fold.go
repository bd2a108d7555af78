package vm

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Operand folding. Arithmetic reads elements where they lie, and computes in the storage of the one that it replaces.
//
//	T = j - 1; T = a[T]; s = s + T; a[j] = s   =>   a[j] = s = s + a[j-1]
//
// The folded step stands before the ones that it sums up, and skips them. Whatever is unusual it leaves to them.

// foldedStep is the operation of such a step, which stands for no instruction's.
const foldedStep = ssa.Phi

// An element is array[index+offset], or no element if array is nil.
type element struct {
	array, index, offset *int64
}

var noOffset int64

type folding struct {
	x, y, z element
	dead    []**num.Long // places whose values the step replaces, or nothing reads
	sum     *longStep    // the sum for an index, if it is skipped but its result may be read later
	after   *longStep
}

// foldElements links the steps, and puts folded ones between them. It returns the first.
func (m *machine) foldElements(steps []longStep) *longStep {
	next := &steps[len(steps)-1]
	for i := len(steps) - 2; i >= 0; i-- {
		steps[i].next, next = next, &steps[i]
		if steps[i].kernel == nil {
			continue
		}
		folded, first := m.fold(steps[:i+1])
		if folded == nil {
			continue
		}
		for ; i > first; i-- {
			steps[i-1].next = &steps[i]
		}
		folded.next, next = &steps[first], folded
	}
	return next
}

// fold returns a folded step for the last of steps, which is arithmetic, and the first step that it skips.
func (m *machine) fold(steps []longStep) (folded *longStep, first int) {
	first = len(steps) - 1
	s := steps[first]
	s.folding = &folding{after: s.next}
	if store := s.next; store.op == ssa.SetElement && store.p == s.z && store.x != s.z && store.y != s.z {
		s.folding.z, s.folding.after = element{store.x.word, store.y.word, &noOffset}, store.next
		s.folding.dead = append(s.folding.dead, s.z.long)
	}
	// The operands are found from the last one back. What a skipped step would set must be dead afterwards, and no
	// address may depend on it.
	for first > 0 && s.x != s.y {
		load, from := &steps[first-1], &s.folding.x
		if load.z == s.y {
			from = &s.folding.y
		}
		isDead := load.z == s.z || m.isTemporary(load.z)
		if load.op != ssa.Element || load.z != s.x && load.z != s.y || !isDead || from.array != nil || s.folding.reads(load.z) {
			break
		}
		first--
		if load.z != s.z {
			s.folding.dead = append(s.folding.dead, load.z.long)
		}
		if sum := &steps[max(first-1, 0)]; sum.op == ssa.Add && s.absorbsIndex(sum, load) {
			*from, first = element{load.x.word, sum.x.word, sum.y.word}, first-1
		} else {
			*from = element{load.x.word, load.y.word, &noOffset}
		}
	}
	if s.folding.x.array == nil && s.folding.y.array == nil && s.folding.z.array == nil {
		return nil, 0
	}
	s.op = foldedStep
	return &s, first
}

// absorbsIndex lets a folded step stand for the sum before a load too, if that is the load's index and no other input.
func (s *longStep) absorbsIndex(sum, load *longStep) bool {
	switch {
	case sum.z != load.y || sum.z == load.x:
		return false
	case sum.z == load.z:
		return true
	case s.folding.sum != nil || s.folding.reads(sum.z) || sum.z == s.x || sum.z == s.y || sum.z == s.z:
		return false
	}
	s.folding.sum = sum
	return true
}

func (e *element) coincides(other *element) bool {
	return e.index == other.index && e.offset == other.offset && *e.array == *other.array
}

func (f *folding) reads(r reference) bool {
	for _, e := range [...]element{f.x, f.y, f.z} {
		if e.array == r.word || e.index == r.word || e.offset == r.word {
			return true
		}
	}
	return false
}

// owns reports whether z, in which the step would compute, has no other holder that matters.
func (f *folding) owns(z *num.Long) bool {
	holders := 1
	for _, place := range f.dead {
		holders += int(bit(*place == z))
	}
	return z.Holders == holders
}

func (m *machine) isTemporary(r reference) bool { return r == m.referTo(0) || r == m.referTo(1) }

// positiveElement returns an element if it is long and positive.
func (m *machine) positiveElement(e *element) *num.Long {
	array, at := m.arrayAt(*e.array), uint64(*e.index+*e.offset)
	if at < uint64(len(array.Longs)) && array.Words[at] == num.LongPositive {
		return array.Longs[at]
	}
	return nil
}

// calculateFolded is calculate for a folded step.
func (m *machine) calculateFolded(s *longStep) bool {
	f := s.folding
	var x, y *num.Long
	if f.x.array != nil {
		x = m.positiveElement(&f.x)
	} else {
		x = m.positive(s.x, 0)
	}
	if f.y.array != nil {
		y = m.positiveElement(&f.y)
	} else {
		y = m.positive(s.y, 1)
	}
	z := *s.z.long
	switch {
	case f.z.array == nil:
	case f.z.coincides(&f.y):
		z = y
	default:
		z = m.positiveElement(&f.z)
	}
	if x == nil || y == nil || z == nil || z.Holders > 1 && !f.owns(z) || !m.suitsKernel(s.operator, z, x, y) {
		return false
	}
	if sum := f.sum; sum != nil {
		*sum.z.word = *sum.x.word + *sum.y.word
	}
	s.kernel(&m.workspace, &z.Int, &x.Int, &y.Int)
	if own := *s.z.long; own != nil && own.Holders > 1 && isSurelyLong(z) && !m.sampleDue.Load() {
		own.Holders--
		z.Holders++
		*s.z.long, *s.z.word, m.metLong = z, num.LongPositive, true
		return true
	}
	m.deliver(s, z)
	if f.z.array != nil {
		m.arrayAt(*f.z.array).Words[*f.z.index] = *s.z.word
	}
	return true
}
