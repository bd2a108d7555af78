package superblock

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Operand folding. Arithmetic reads elements where they lie, and computes in the storage of the one that it replaces.
//
//	T = j - 1; T = a[T]; s = s + T; a[j] = s   =>   a[j] = s = s + a[j-1]
//
// The folded step stands before the ones that it sums up, and skips them. Whatever is unusual it leaves to them.

// An Element is Array[Index+Offset], or no element if Array is nil.
type Element struct {
	Array, Index, Offset *int64
}

// NoOffset is the Offset of an element that has none. It stays 0.
var NoOffset int64

// A Folding holds the elements that stand for the operands and the result of a folded step.
type Folding struct {
	X, Y, Z Element
	Dead    []**num.Long // places whose values the step replaces, or nothing reads
	Sum     *Step        // the sum for an index, if it is skipped but its result may be read later
	After   *Step
}

// Link chains the steps, and puts folded ones between them. It returns the first. Temporaries are dead once read.
func Link(steps []Step, temporaries ...Reference) *Step {
	next := &steps[len(steps)-1]
	for i := len(steps) - 2; i >= 0; i-- {
		steps[i].Next, next = next, &steps[i]
		if !steps[i].Op.IsArithmetic() {
			continue
		}
		folded, first := fold(steps[:i+1], temporaries)
		if folded == nil {
			continue
		}
		for ; i > first; i-- {
			steps[i-1].Next = &steps[i]
		}
		folded.Next, next = &steps[first], folded
	}
	return next
}

// fold returns a folded step for the last of steps, which is arithmetic, and the first step that it skips.
func fold(steps []Step, temporaries []Reference) (folded *Step, first int) {
	first = len(steps) - 1
	s := steps[first]
	s.Folding = &Folding{After: s.Next}
	if store := s.Next; store.Op == ssa.SetElement && store.P == s.Z && store.X != s.Z && store.Y != s.Z {
		s.Folding.Z, s.Folding.After = Element{store.X.Word, store.Y.Word, &NoOffset}, store.Next
		s.Folding.Dead = append(s.Folding.Dead, s.Z.Long)
	}
	// The operands are found from the last one back. What a skipped step would set must be dead afterwards, and no
	// address may depend on it.
	for first > 0 && s.X != s.Y {
		load, from := &steps[first-1], &s.Folding.X
		if load.Z == s.Y {
			from = &s.Folding.Y
		}
		isDead := load.Z == s.Z || slices.Contains(temporaries, load.Z)
		if load.Op != ssa.Element || load.Z != s.X && load.Z != s.Y || !isDead || from.Array != nil || s.Folding.reads(load.Z) {
			break
		}
		first--
		if load.Z != s.Z {
			s.Folding.Dead = append(s.Folding.Dead, load.Z.Long)
		}
		if sum := &steps[max(first-1, 0)]; sum.Op == ssa.Add && s.absorbsIndex(sum, load) {
			*from, first = Element{load.X.Word, sum.X.Word, sum.Y.Word}, first-1
		} else {
			*from = Element{load.X.Word, load.Y.Word, &NoOffset}
		}
	}
	if s.Folding.X.Array == nil && s.Folding.Y.Array == nil && s.Folding.Z.Array == nil {
		return nil, 0
	}
	s.Op = Folded
	return &s, first
}

// absorbsIndex lets a folded step stand for the sum before a load too, if that is the load's index and no other input.
func (s *Step) absorbsIndex(sum, load *Step) bool {
	switch {
	case sum.Z != load.Y || sum.Z == load.X:
		return false
	case sum.Z == load.Z:
		return true
	case s.Folding.Sum != nil || s.Folding.reads(sum.Z) || sum.Z == s.X || sum.Z == s.Y || sum.Z == s.Z:
		return false
	}
	s.Folding.Sum = sum
	return true
}

// Coincides reports whether two elements are sure to be the same.
func (e *Element) Coincides(other *Element) bool {
	return e.Index == other.Index && e.Offset == other.Offset && *e.Array == *other.Array
}

func (f *Folding) reads(r Reference) bool {
	for _, e := range [...]Element{f.X, f.Y, f.Z} {
		if e.Array == r.Word || e.Index == r.Word || e.Offset == r.Word {
			return true
		}
	}
	return false
}

// Owns reports whether z, in which the step would compute, has no other holder that matters.
func (f *Folding) Owns(z *num.Long) bool {
	holders := 1
	for _, place := range f.Dead {
		if *place == z {
			holders++
		}
	}
	return z.Holders == holders
}
