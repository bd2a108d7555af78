package ssa

import (
	"math/bits"

	"impvm/internal/num"
)

// A Value is one operation and its result.
type Value struct {
	Op    Op
	Rel   num.Op
	Hints Hints
	ID    int32 // below the Func's NumValues
	Aux   int32
	Site  Site
	Word  int64 // of a Const or Unset; for a long Const a marker, and Aux indexes Func.Longs
	Args  []*Value
	Block *Block

	firstArgs [2]*Value
}

// Hints are facts that range analysis proved of a value, at the place where it stands.
// They are added after the last pass, and nothing may move the value from then on.
type Hints uint8

const (
	Short       Hints = 1 << iota // the arguments and the result are short integers
	NonNegative                   // no argument is negative
	Narrow                        // nor above 2^32-1
	CannotFail                    // the divisor is not zero, or the index is within bounds
)

// String gives each hint after a space and a "!".
func (h Hints) String() (text string) {
	for i, name := range [...]string{"short", "natural", "narrow", "harmless"} {
		if h&(1<<i) != 0 {
			text += " !" + name
		}
	}
	return text
}

// Reset turns v into another operation with the same result.
func (v *Value) Reset(op Op, args ...*Value) {
	v.Op = op
	v.Args = append(v.Args[:0], args...)
}

// Replace makes v a copy of w. Copy propagation then redirects its uses.
func (v *Value) Replace(w *Value) { v.Reset(Copy, w) }

// Source returns the value that v copies, or v.
func (v *Value) Source() *Value {
	for v.Op == Copy {
		v = v.Args[0]
	}
	return v
}

// SkipCopies points v's arguments at their sources.
func (v *Value) SkipCopies() {
	for i, arg := range v.Args {
		if arg.Op == Copy {
			v.Args[i] = arg.Source()
			arg.Args[0] = v.Args[i]
		}
	}
}

// IsConstOrUnset reports whether v is a Const or Unset, which every block may use.
func (v *Value) IsConstOrUnset() bool { return v.Op <= Unset }

// IsShortConst reports whether v is a constant that Word holds.
func (v *Value) IsShortConst() bool { return v.Op == Const && num.IsShort(v.Word) }

// Is reports whether v is the short constant n.
func (v *Value) Is(n int64) bool { return v.Op == Const && v.Word == n }

// Log2 returns k if v is the short constant 2^k, for a k of at least 1.
func (v *Value) Log2() (k int64, ok bool) {
	return int64(bits.TrailingZeros64(uint64(v.Word))), v.IsShortConst() && v.Word > 1 && v.Word&(v.Word-1) == 0
}

// MayFail reports whether v can raise an error other than a limit, apart from those that have an effect anyway.
func (v *Value) MayFail() bool {
	switch v.Op {
	case Div, Rem:
		return v.Args[1].Op != Const || v.Args[1].Word == 0
	}
	return v.Op == Element || v.Op == Require
}
