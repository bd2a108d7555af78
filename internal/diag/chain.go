package diag

import "impvm/internal/source"

// A Call is a running procedure and the position of the call that started it.
type Call struct {
	Proc string
	Pos  source.Pos
}

// chainEnd is the number of calls kept at each end of a deep chain.
const chainEnd = 5

// A Chain lists running calls from the innermost outwards, without the middle of a deep recursion.
type Chain struct {
	Inner   []Call
	Omitted int // calls between Inner and Outer
	Outer   []Call
}

// Add appends the next call outwards.
func (c *Chain) Add(call Call) {
	switch {
	case len(c.Inner) < chainEnd:
		c.Inner = append(c.Inner, call)
	case len(c.Outer) < chainEnd:
		c.Outer = append(c.Outer, call)
	default:
		copy(c.Outer, c.Outer[1:])
		c.Outer[chainEnd-1] = call
		c.Omitted++
	}
}
