package lir

import (
	"iter"
	"slices"

	"impvm/internal/ssa"
)

// An array is a variable that holds the result of Locate. It has no home, since it can be found again from
// its handle, and the allocator loads it before a loop like any other.
type array struct {
	handle Operand
	length int64
	first  Operand // the variable that indexes its first element, if it is a row of the whole
}

// sources yields the variables from which the array is found.
func (a array) sources(yield func(variable) bool) {
	for _, x := range [...]Operand{a.handle, a.first} {
		if v, ok := x.variable(); ok && !yield(v) {
			return
		}
	}
}

func (c *compiler) variables() int { return c.Region.variables() + len(c.arrays) }

// array returns what v stands for, if it is an array.
func (c *compiler) array(v variable) (array, bool) {
	if i := int(v) - c.Region.variables(); i >= 0 {
		return c.arrays[i], true
	}
	return array{}, false
}

// arraysFrom yields the arrays that are found from the value of v.
func (c *compiler) arraysFrom(v variable) iter.Seq[variable] {
	return func(yield func(variable) bool) {
		for i, a := range c.arrays {
			if (a.handle == v.operand() || a.first == v.operand()) && !yield(variable(c.Region.variables()+i)) {
				return
			}
		}
	}
}

// quickSizes are those of the local arrays that native code clears itself. For a larger one the exit is cheap
// beside the work.
var quickSizes = Range{1, 512}

func (c *compiler) localHandles() Range { return Range{int64(len(c.world.Lengths)), lengths.High} }

func (s *specializer) locate(handle Operand) (Operand, int64) {
	a := array{handle: s.value(handle), length: UnknownLength}
	if a.handle.Kind == Constant && uint64(a.handle.N) < uint64(len(s.world.Lengths)) {
		a.length = s.world.Lengths[a.handle.N]
	}
	return s.addressOf(a), a.length
}

func (c *compiler) globals() Operand { return c.addressOf(array{handle: constant(0), length: Globals}) }

func (c *compiler) addressOf(a array) Operand {
	if !slices.Contains(c.arrays, a) {
		c.arrays = append(c.arrays, a)
	}
	return variable(c.Region.variables() + slices.Index(c.arrays, a)).operand()
}

func (s *specializer) useArray(op ssa.Op, z Operand, args []Operand) {
	array, length := s.locate(args[0])
	possible := lengths
	if length != UnknownLength {
		possible = Exactly(length)
	}
	switch in := (Instr{Result: z, Length: length}); op {
	case ssa.RequireArray:
		if length == UnknownLength { // the VM tells an empty array from one that is not declared
			s.define(Instr{Op: Length, Result: firstFree.operand(), Length: length}, possible, array)
			s.guard(firstFree.operand(), positive)
		}
	case ssa.Length:
		in.Op = Length
		if length == UnknownLength {
			s.define(in, possible, array)
		} else {
			s.move(z, constant(length))
		}
	default:
		s.index(op, in, array, possible)
	}
}

// index does Element or SetElement. A marker is no index, so the test of the bounds covers it.
func (s *specializer) index(op ssa.Op, in Instr, array Operand, length Range) {
	index := s.step.args[1]
	if op == ssa.SetElement {
		s.guard(s.step.args[2], Short)
	}
	in.Bounded = !s.rangeOf(index).Within(Range{0, length.Low - 1}) && !s.isKnownIndex(array, index)
	valid := s.rangeOf(index).Meet(Range{0, length.High - 1})
	if valid.IsEmpty() {
		s.giveUp()
		return
	}
	in.Op = SetElement
	if op == ssa.Element {
		in.Op = Element
		if s.world.LongElements {
			in.Check = Check{Have: Anything, Want: Short}
		}
	}
	rest := index
	if !in.Bounded && !s.hasLeft && !s.rangeOf(index).IsExact() {
		array, rest = s.foldIndex(&in, array, index)
	}
	s.emit(in, append([]Operand{array, rest}, s.step.args[2:]...)...)
	s.learn(index, valid)
	s.learn(in.Result, Short)
}
