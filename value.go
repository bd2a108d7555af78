package imp

import (
	"encoding/json"
	"fmt"
	"math/big"

	"impvm/internal/num"
	"impvm/internal/render/report"
	"impvm/internal/runenv"
	"impvm/internal/tree"
)

// A Value is an integer of any size, a truth value, or an array of integers. It never changes.
// The zero Value is 0, which is also what an unset variable reads as.
type Value struct{ v runenv.Value }

// Int returns n as a Value.
func Int(n int64) Value { return Value{runenv.Value{Int: num.Of(n)}} }

// BigInt returns a copy of n as a Value.
func BigInt(n *big.Int) Value { return Value{runenv.Value{Int: num.OfBig(new(big.Int).Set(n))}} }

// Bool returns b as a Value.
func Bool(b bool) Value { return Value{runenv.Value{Type: tree.Bool, Int: num.OfBool(b)}} }

// Array returns a copy of elements as a Value.
func Array(elements ...int64) Value {
	array := &num.Array{Words: make([]int64, len(elements))}
	for i, n := range elements {
		array.Set(i, num.Of(n))
	}
	return Value{runenv.Value{Type: tree.Array, Array: array}}
}

// IsBool reports whether v is a truth value.
func (v Value) IsBool() bool { return v.v.Type == tree.Bool }

// IsArray reports whether v is an array.
func (v Value) IsArray() bool { return v.v.Type == tree.Array }

// Int64 returns v, and whether it fits. A truth value is 1 or 0, and an array does not fit.
func (v Value) Int64() (n int64, ok bool) {
	n, ok = v.v.Int.Int64()
	return n, ok && !v.IsArray()
}

// BigInt returns a copy of v. A truth value is 1 or 0, and an array is nil.
func (v Value) BigInt() *big.Int {
	if v.IsArray() {
		return nil
	}
	return new(big.Int).Set(v.v.Int.Big())
}

// Bool returns v as a condition: an integer is true unless it is 0. An array is false.
func (v Value) Bool() bool { return !v.v.Int.IsZero() }

// Len returns the length of an array, and 0 for any other value.
func (v Value) Len() int {
	if !v.IsArray() {
		return 0
	}
	return v.v.Array.Len()
}

// Index returns element i of an array. It panics unless 0 ≤ i < v.Len().
func (v Value) Index(i int) Value { return Value{runenv.Value{Int: v.v.Array.Get(i)}} }

// String returns v as the imp command shows it: 42, true or [1, 2, 3].
func (v Value) String() string { return report.Value(v.v) }

// MarshalJSON returns v as a number with all its digits, a boolean or a list.
func (v Value) MarshalJSON() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalJSON reads what MarshalJSON writes. It refuses a fraction or an exponent, which may have lost digits.
// As usual, null changes nothing.
func (v *Value) UnmarshalJSON(data []byte) error {
	var parsed Value
	var elements []json.RawMessage
	var err error
	switch text := string(data); {
	case text == "null":
		return nil
	case text == "true" || text == "false":
		parsed = Bool(text == "true")
	case json.Unmarshal(data, &elements) == nil:
		parsed = Array(make([]int64, len(elements))...)
		for i := 0; i < len(elements) && err == nil; i++ {
			var element num.Int
			element, err = parseInteger(elements[i])
			parsed.v.Array.Set(i, element)
		}
	default:
		parsed.v.Int, err = parseInteger(data)
	}
	if err == nil {
		*v = parsed
	}
	return err
}

func parseInteger(data []byte) (num.Int, error) {
	n, ok := num.Parse(string(data))
	if !ok {
		return num.Int{}, fmt.Errorf("imp: a Value is an integer, true, false or a list of integers, but the JSON has %.40s", data)
	}
	return n, nil
}
