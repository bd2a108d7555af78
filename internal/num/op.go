package num

import (
	"math"
	"math/big"
	"math/bits"
)

// An Op is a binary operator that evaluates both of its operands.
type Op uint8

const (
	Add Op = iota
	Sub
	Mul
	Div // truncates toward zero
	Rem // takes the sign of the dividend
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	And   // of truth values
	Or    // of truth values
	Monus // truncated subtraction, which stops at 0; the IR makes it of a Sub and a test
)

var symbols = [...]string{
	Add: "+", Sub: "-", Mul: "*", Div: "/", Rem: "%", And: "&", Or: "|", Monus: "∸",
	Equal: "=", NotEqual: "!=", Less: "<", LessEqual: "<=", Greater: ">", GreaterEqual: ">=",
}

// String returns the operator's plain spelling.
func (op Op) String() string { return symbols[op] }

// IsArithmetic reports whether op gives an integer rather than a truth value.
func (op Op) IsArithmetic() bool { return op <= Rem || op == Monus }

// IsComparison reports whether op compares two integers.
func (op Op) IsComparison() bool { return Equal <= op && op <= GreaterEqual }

// Divides reports whether op fails on a right operand of zero.
func (op Op) Divides() bool { return op == Div || op == Rem }

// Holds reports whether a comparison is true of operands whose Cmp is order.
func (op Op) Holds(order int) bool {
	switch op {
	case Equal:
		return order == 0
	case NotEqual:
		return order != 0
	case Less:
		return order < 0
	case LessEqual:
		return order <= 0
	case Greater:
		return order > 0
	case GreaterEqual:
		return order >= 0
	}
	panic("num: not a comparison")
}

var comparisons = [...]struct{ negated, mirrored Op }{
	Equal: {NotEqual, Equal}, NotEqual: {Equal, NotEqual},
	Less: {GreaterEqual, Greater}, LessEqual: {Greater, GreaterEqual},
	Greater: {LessEqual, Less}, GreaterEqual: {Less, LessEqual},
}

// Negated returns the comparison that is true when op is false.
func (op Op) Negated() Op { return comparisons[op].negated }

// Mirrored returns the comparison that means op with its operands exchanged.
func (op Op) Mirrored() Op { return comparisons[op].mirrored }

// Apply returns x op y, however large. A divisor must not be zero.
func (op Op) Apply(x, y Int) Int {
	if z, ok := op.Quick(x, y); ok {
		return z
	}
	switch {
	case op.IsComparison():
		return OfBool(op.Holds(x.Cmp(y)))
	case op == Monus && x.Cmp(y) <= 0:
		return Int{}
	case op == Monus:
		op = Sub
	}
	return OfBig(op.Into(new(big.Int), x.Big(), y.Big(), new(Workspace)))
}

// Quick returns x op y if machine integers suffice and nothing is divided by zero.
func (op Op) Quick(x, y Int) (Int, bool) {
	if x.large != nil || y.large != nil {
		return Int{}, false
	}
	a, b := x.small, y.small
	switch op {
	case Add:
		return Of(a + b), (a+b > a) == (b > 0)
	case Sub:
		return Of(a - b), (a-b < a) == (b > 0)
	case Mul:
		high, low := bits.Mul64(uint64(a), uint64(b))
		return Of(int64(low)), int64(high)-(a>>63&b)-(b>>63&a) == int64(low)>>63
	case Div:
		if b == 0 || a == math.MinInt64 {
			return Int{}, false
		}
		return Of(a / b), true
	case Rem:
		if b == 0 {
			return Int{}, false
		}
		return Of(a % b), true
	case Equal:
		return OfBool(a == b), true
	case NotEqual:
		return OfBool(a != b), true
	case Less:
		return OfBool(a < b), true
	case LessEqual:
		return OfBool(a <= b), true
	case Greater:
		return OfBool(a > b), true
	case GreaterEqual:
		return OfBool(a >= b), true
	case Monus:
		return Of(max(a, b) - b), max(a, b)-b >= 0
	case And:
		return Of(a & b), true
	case Or:
		return Of(a | b), true
	}
	panic("num: unknown operator")
}
