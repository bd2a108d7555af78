package randprog

import (
	"math/big"
	"strconv"

	"impvm/internal/num"
)

// value draws an integer for a literal, the input or the initial memory.
func (g *generator) value() num.Int {
	switch {
	case g.chance(g.edges):
		return g.edge()
	case g.chance(70):
		return num.Of(int64(g.between(-3, 12)))
	case g.chance(70):
		return num.Of(int64(g.between(-200, 1000)))
	case g.Words:
		return num.Of(int64(g.between(-50_000, 50_000)))
	}
	return num.Of(g.random.Int64() >> g.between(12, 50) * pick[int64](g, 1, 1, -1))
}

// edge draws a value at or beside a place where some representation changes.
func (g *generator) edge() num.Int {
	x := g.landmark()
	if g.chance(40) {
		x = x.Neg()
	}
	x = num.Add.Apply(x, num.Of(pick[int64](g, 0, 0, 0, -1, -1, 1, 1, -2, 2, -3, 5)))
	if _, fits := x.Int64(); g.Words && !fits {
		return g.edge()
	}
	return x
}

func (g *generator) landmark() num.Int {
	switch g.random.IntN(10) {
	case 0:
		return num.Of(pick[int64](g, num.LongPositive, num.LongNegative, num.Unset, num.MinShort, num.MaxShort))
	case 1: // where a marker may lie
		return num.Mul.Apply(powerOfTwo(pick(g, 59, 60)), num.Of(int64(g.between(1, 16))))
	case 2: // the square roots of 2^31, 2^61 and 2^63, and thirds of the last two
		return num.Of(pick[int64](g, 46341, 1518500250, 3037000500, 1<<61/3, 1<<63/3))
	case 3:
		x := powerOfTwo(pick(g, 65, 96, 122, 126, 127, 128, 192, 300))
		return num.Add.Apply(x, num.Of(pick(g, 0, g.random.Int64())))
	case 4:
		return num.Of(g.random.Int64() >> g.between(0, 33))
	}
	return powerOfTwo(pick(g, 7, 8, 15, 16, 30, 31, 31, 32, 32, 53, 60, 60, 61, 61, 61, 62, 62, 63, 63, 64))
}

func powerOfTwo(exponent int) num.Int {
	return num.OfBig(new(big.Int).Lsh(big.NewInt(1), uint(exponent)))
}

func (g *generator) literal() string { return g.value().String() }

func (g *generator) small(low, high int) string { return strconv.Itoa(g.between(low, high)) }

// constantDivisor is never zero. It favours what strength reduction treats specially.
func (g *generator) constantDivisor() string {
	var d num.Int
	switch {
	case g.chance(g.edges):
		return g.edge().String()
	case g.chance(35):
		d = powerOfTwo(pick(g, 0, 1, 1, 1, 2, 3, 4, 10, 12, g.between(1, 62)))
	case g.chance(60):
		d = num.Of(pick[int64](g, 3, 5, 6, 7, 10, 10, 100, 641, 10000, int64(g.between(1, 1000))))
	default:
		return g.modulus()
	}
	if g.chance(15) {
		d = d.Neg()
	}
	return d.String()
}

// modulus is a positive constant of the kind that programs reduce products by.
func (g *generator) modulus() string {
	if g.Words || g.chance(100-g.edges) {
		return pick(g, "97", "1000", "65536", "65537", "1000003", "1000000007", "2147483647", "2147483648")
	}
	return pick(g, "4294967291", "4294967296", "1000000000000000003", "2305843009213693951", "2305843009213693952",
		"4611686018427387904", "9223372036854775783", "18446744073709551616", "340282366920938463463374607431768211507")
}
