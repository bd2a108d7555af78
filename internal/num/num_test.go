package num

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// edges returns the neighbours of each power of two at which a representation changes, with both signs.
func edges() []*big.Int {
	var values []*big.Int
	for _, exponent := range []uint{0, 31, 32, 60, 61, 62, 63, 64, 130} {
		for step := int64(-1); step <= 1; step++ {
			n := new(big.Int).Lsh(big.NewInt(1), exponent)
			n.Add(n, big.NewInt(step))
			values = append(values, n, new(big.Int).Neg(n))
		}
	}
	return values
}

func forEdgePairs(visit func(x, y *big.Int)) {
	for _, x := range edges() {
		for _, y := range edges() {
			visit(x, y)
		}
	}
}

var arithmetic = map[Op]func(z, x, y *big.Int) *big.Int{
	Add: (*big.Int).Add, Sub: (*big.Int).Sub, Mul: (*big.Int).Mul, Div: (*big.Int).Quo, Rem: (*big.Int).Rem,
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	for op, exact := range arithmetic {
		forEdgePairs(func(x, y *big.Int) {
			if op.Divides() && y.Sign() == 0 {
				if _, ok := op.Quick(OfBig(x), OfBig(y)); ok {
					t.Errorf("%v %v 0 has a quick answer", x, op)
				}
				return
			}
			want, got := exact(new(big.Int), x, y), op.Apply(OfBig(x), OfBig(y))
			if _, fits := got.Int64(); got.String() != want.String() || fits != want.IsInt64() {
				t.Errorf("%v %v %v = %v (fits: %v), want %v", x, op, y, got, fits, want)
			}
		})
	}
}

func TestIntoAllowsAliases(t *testing.T) {
	for op, exact := range arithmetic {
		forEdgePairs(func(x, y *big.Int) {
			if y.Sign() == 0 {
				return
			}
			want, left, right := exact(new(big.Int), x, y), new(big.Int).Set(x), new(big.Int).Set(y)
			if op.Into(left, left, y, new(Workspace)).Cmp(want) != 0 || op.Into(right, x, right, new(Workspace)).Cmp(want) != 0 {
				t.Errorf("%v %v %v in place gave %v and %v, want %v", x, op, y, left, right, want)
			}
		})
	}
}

func TestComparisons(t *testing.T) {
	forEdgePairs(func(x, y *big.Int) {
		order, a, b := x.Cmp(y), OfBig(x), OfBig(y)
		for op, want := range map[Op]bool{
			Equal: order == 0, NotEqual: order != 0, Less: order < 0, LessEqual: order <= 0, Greater: order > 0, GreaterEqual: order >= 0,
		} {
			if op.Apply(a, b) != OfBool(want) || op.Negated().Apply(a, b) != OfBool(!want) || op.Mirrored().Apply(b, a) != OfBool(want) {
				t.Errorf("%v %v %v, its negation or its mirror image is wrong", x, op, y)
			}
		}
	})
}

// The VM leaves out tests on operands because of these properties.
func TestMarkers(t *testing.T) {
	markers, shorts := []int64{LongPositive, LongNegative}, []int64{MinShort, -1, 0, 1, MaxShort}
	for _, marker := range markers {
		for _, other := range append(shorts, markers...) {
			if IsShort(marker+other) || marker != other && (IsShort(marker-other) || IsShort(other-marker)) {
				t.Errorf("a sum or difference of %#x and %#x is short", marker, other)
			}
		}
	}
	if !IsShort(MinShort) || !IsShort(MaxShort) || IsShort(MinShort-1) || IsShort(MaxShort+1) {
		t.Error("IsShort disagrees with MinShort and MaxShort")
	}
	if Marker(-1) >= MinShort || Marker(1) <= MaxShort || !IsLong(Marker(-1)) || !IsLong(Marker(1)) {
		t.Error("a marker does not compare as its long integer does")
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{"09": "9", "+4": "4", "-0": "0", "-0000000000000000000000012": "-12"} {
		if got, ok := Parse(text); !ok || got.String() != want {
			t.Errorf("Parse(%q) = %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "-", "+-1", "1.5", "1_000", "0x10", " 1", "١", strings.Repeat("1", 30) + "x"} {
		if got, ok := Parse(text); ok {
			t.Errorf("Parse(%q) = %v", text, got)
		}
	}
}

func TestParseLongNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, length := range []int{17, 18, 19, 1999, 2000, 4001, 30_000} {
		digits := []byte("-9")
		for range length {
			digits = append(digits, "0000123456789"[random.IntN(13)])
		}
		if got, _ := Parse(string(digits)); got.String() != string(digits) {
			t.Errorf("a number of %d digits changed", length+1)
		}
	}
}

func TestBrief(t *testing.T) {
	if got := OfBig(new(big.Int).Lsh(big.NewInt(1), 200)).Brief(); got != "a number of 201 bits" {
		t.Errorf("got %q", got)
	}
}

func TestArrayKeepsEveryValue(t *testing.T) {
	values := append(edges(), big.NewInt(LongPositive), big.NewInt(LongNegative))
	array := &Array{Words: make([]int64, len(values))}
	for i, value := range values {
		array.Set(i, OfBig(value))
	}
	for i, want := range values {
		if got := array.Get(i); got.Big().Cmp(want) != 0 {
			t.Errorf("element %d is %v, want %v", i, got, want)
		}
		array.Set(i, Of(1))
	}
	if got, want := array.Bytes(), int64(16*len(values)); got != want {
		t.Errorf("with its long values overwritten the array holds %d bytes, want %d", got, want)
	}
}
