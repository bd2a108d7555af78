package opt

import (
	"math/big"
	"slices"
	"sync"
	"testing"

	"impvm/internal/num"
	"impvm/internal/ssa"
)

// A domain is some integers in order, and every interval that is bounded by them or by an infinity.
type domain struct {
	points    []num.Int
	intervals []populated
}

// A populated interval knows which of the domain's points it holds.
type populated struct {
	interval
	members []int
}

// word returns a short integer itself, and for a long one a marker beyond every finite bound.
func word(n num.Int) int64 { return num.WordOf(n.Big()) }

func newDomain(points ...num.Int) (d domain) {
	slices.SortFunc(points, num.Int.Cmp)
	bounds := []int64{below}
	for _, n := range points {
		if short, ok := n.Short(); ok {
			bounds = append(bounds, short)
		}
	}
	bounds = append(bounds, above)
	for i, low := range bounds[:len(bounds)-1] {
		for _, high := range bounds[max(i, 1):] {
			x := populated{interval: interval{low, high}}
			for k, n := range points {
				if x.has(word(n)) {
					x.members = append(x.members, k)
				}
			}
			d.intervals = append(d.intervals, x)
		}
	}
	d.points = points
	return d
}

// around returns 2^bits - 1 and 2^bits, their negations, and the integer below those.
func around(bits ...uint) (points []num.Int) {
	for _, k := range bits {
		edge := num.OfBig(new(big.Int).Lsh(big.NewInt(1), k))
		last := num.Sub.Apply(edge, num.Of(1))
		points = append(points, last, edge, last.Neg(), edge.Neg(), num.Sub.Apply(edge.Neg(), num.Of(1)))
	}
	return points
}

var domains = sync.OnceValue(func() []domain {
	var small []num.Int
	for n := int64(-6); n <= 6; n++ {
		small = append(small, num.Of(n))
	}
	units := small[5:8]
	return []domain{newDomain(append(around(64), small...)...), newDomain(append(around(31, 32, 61, 63, 64, 130), units...)...)}
})

// forEachPair checks that abstract(x, y) holds concrete(a, b), if that has a result, for all a in x and b in y.
func forEachPair(t *testing.T, what string, abstract func(x, y interval) interval, concrete func(a, b num.Int) (num.Int, bool)) {
	const none = num.Unset
	for _, d := range domains() {
		results := make([][]int64, len(d.points))
		for i, a := range d.points {
			for _, b := range d.points {
				result := int64(none)
				if n, ok := concrete(a, b); ok {
					result = word(n)
				}
				results[i] = append(results[i], result)
			}
		}
		for _, x := range d.intervals {
			hulls := slices.Repeat([]interval{empty}, len(d.points)) // of the results for all of x, by second argument
			for _, i := range x.members {
				for j, result := range results[i] {
					if result != none {
						hulls[j] = hulls[j].join(interval{result, result})
					}
				}
			}
			for _, y := range d.intervals {
				z := abstract(x.interval, y.interval)
				if !z.isEmpty() && (z.low != below && !num.IsShort(z.low) || z.high != above && !num.IsShort(z.high)) {
					t.Fatalf("%s of %v and %v is %v, with a bound that is neither short nor infinite", what, x.interval, y.interval, z)
				}
				for _, j := range y.members {
					if hull := hulls[j]; hull != empty && !(z.has(hull.low) && z.has(hull.high)) {
						t.Fatalf("%s of %v and %v is %v, which lacks a result for %s", what, x.interval, y.interval, z, d.points[j])
					}
				}
			}
		}
	}
}

// A bench is a function that starts with two unknown values, on which to try one operation.
type bench struct {
	*ssa.Func
	x, y *ssa.Value
}

func newBench() bench {
	f := new(ssa.Func)
	f.Start(&ssa.Program{}, &ssa.Proc{})
	entry := f.AddBlock()
	return bench{f, entry.Add(ssa.Read, 0), entry.Add(ssa.Read, 0)}
}

func (b bench) analysis() *rangeAnalysis {
	return &rangeAnalysis{f: b.Func, ranges: make([]interval, b.NumValues())}
}

// transfer returns the transfer function of an operation on args.
func (b bench) transfer(op ssa.Op, rel num.Op, args ...*ssa.Value) func(x, y interval) interval {
	v := b.Entry().Add(op, 0, args...)
	v.Rel = rel
	r := b.analysis()
	return func(x, y interval) interval {
		r.ranges[b.x.ID], r.ranges[b.y.ID] = x, y
		return r.transfer(v)
	}
}

var relations = []num.Op{num.Equal, num.NotEqual, num.Less, num.LessEqual, num.Greater, num.GreaterEqual}

func TestTransferFunctionsHoldEveryResult(t *testing.T) {
	b := newBench()
	for _, op := range append([]num.Op{num.Add, num.Sub, num.Mul, num.Div, num.Rem}, relations...) {
		forEachPair(t, op.String(), b.transfer(ssa.OpOf(op), op, b.x, b.y), func(x, y num.Int) (num.Int, bool) {
			if op.Divides() && y.IsZero() {
				return x, false
			}
			return op.Apply(x, y), true
		})
	}
	for _, op := range []num.Op{num.And, num.Or} {
		forEachPair(t, op.String(), b.transfer(ssa.OpOf(op), 0, b.x, b.y), func(x, y num.Int) (num.Int, bool) {
			return op.Apply(num.OfBool(x.Sign() > 0), num.OfBool(y.Sign() > 0)), true
		})
	}
	forEachPair(t, "minimum", b.transfer(ssa.Select, num.Less, b.x, b.y, b.x, b.y), func(x, y num.Int) (num.Int, bool) {
		return slices.MinFunc([]num.Int{x, y}, num.Int.Cmp), true
	})
}

// forEach is forEachPair for a function of one argument.
func forEach(t *testing.T, what string, abstract func(x, _ interval) interval, concrete func(*big.Int) *big.Int) {
	for _, d := range domains() {
		for _, x := range d.intervals {
			z := abstract(x.interval, empty)
			for _, i := range x.members {
				if !z.has(num.WordOf(concrete(d.points[i].Big()))) {
					t.Fatalf("%s of %v is %v, which lacks that of %s", what, x.interval, z, d.points[i])
				}
			}
		}
	}
}

func TestUnaryTransferFunctionsHoldEveryResult(t *testing.T) {
	b := newBench()
	for _, op := range []ssa.Op{ssa.Copy, ssa.Require, ssa.OrZero} {
		forEach(t, op.String(), b.transfer(op, 0, b.x), func(x *big.Int) *big.Int { return x })
	}
	forEach(t, "orzero, if unset,", b.transfer(ssa.OrZero, 0, b.x), func(*big.Int) *big.Int { return new(big.Int) })
	forEach(t, "square", b.transfer(ssa.Mul, 0, b.x, b.x), func(x *big.Int) *big.Int { return new(big.Int).Mul(x, x) })
	for _, k := range []int64{1, 2, 31, 32, 60} {
		forEach(t, "shift", b.transfer(ssa.Shift, 0, b.x, b.Short(k)), func(x *big.Int) *big.Int { return new(big.Int).Rsh(x, uint(k)) })
		forEach(t, "mask", b.transfer(ssa.Mask, 0, b.x, b.Short(1<<k-1)), func(x *big.Int) *big.Int { return new(big.Int).And(x, big.NewInt(1<<k-1)) })
	}
}

func TestConstraintsKeepAllThatPasses(t *testing.T) {
	for _, rel := range relations {
		forEachPair(t, "the constraint "+rel.String(), func(x, y interval) interval { return x.constrain(rel, y) },
			func(x, y num.Int) (num.Int, bool) { return x, rel.Holds(x.Cmp(y)) })
	}
}

func TestJoinsAndWideningsHoldBothSides(t *testing.T) {
	for what, abstract := range map[string]func(x, y interval) interval{"join": interval.join, "widening": interval.widened} {
		forEachPair(t, what, abstract, func(x, _ num.Int) (num.Int, bool) { return x, true })
		forEachPair(t, what, abstract, func(_, y num.Int) (num.Int, bool) { return y, true })
	}
}

// forEachMember calls check for each interval of the domains, with each of its members.
func forEachMember(check func(x interval, n num.Int)) {
	for _, d := range domains() {
		for _, x := range d.intervals {
			for _, i := range x.members {
				check(x.interval, d.points[i])
			}
		}
	}
}

func TestHintsHoldForEveryArgument(t *testing.T) {
	isShort := func(n num.Int) bool { return num.IsShort(word(n)) }
	for _, op := range []num.Op{num.Add, num.Sub, num.Mul, num.Div, num.Rem} {
		b := newBench()
		v := b.Entry().Add(ssa.OpOf(op), 0, b.x, b.y)
		r := b.analysis()
		for hint, holds := range map[ssa.Hints]func(x, y num.Int) bool{
			ssa.Short: func(x, y num.Int) bool {
				return isShort(x) && isShort(y) && (op.Divides() && y.IsZero() || isShort(op.Apply(x, y)))
			},
			ssa.NonNegative: func(x, y num.Int) bool { return min(word(x), word(y)) >= 0 },
			ssa.Narrow:      func(x, y num.Int) bool { return (word(x)|word(y))>>32 == 0 },
			ssa.CannotFail:  func(_, y num.Int) bool { return !op.Divides() || !y.IsZero() },
		} {
			claim := func(x, y interval) interval {
				r.ranges[b.x.ID], r.ranges[b.y.ID] = x, y
				r.ranges[v.ID] = r.transfer(v)
				if r.hints(v)&hint != 0 {
					return interval{1, 1}
				}
				return truth
			}
			forEachPair(t, "the hint"+hint.String()+" on "+op.String(), claim, func(x, y num.Int) (num.Int, bool) { return num.OfBool(holds(x, y)), true })
		}
	}
}

func TestReducedDivisionsKeepTheirResults(t *testing.T) {
	for _, op := range []num.Op{num.Div, num.Rem} {
		for _, divisor := range []int64{-4, -1, 1, 2, 3, 4, 6, 1 << 31, 1 << 32, 1 << 60} {
			b := newBench()
			d := b.Short(divisor)
			v := b.Entry().Add(ssa.OpOf(op), 0, b.x, d)
			forEachMember(func(x interval, n num.Int) {
				v.Reset(ssa.OpOf(op), b.x, d)
				reduceDivision(v, x, interval{divisor, divisor})
				if got := evaluate(v, b.Const(n), v.Args[len(v.Args)-1]); b.Int(got).Cmp(op.Apply(n, num.Of(divisor))) != 0 {
					t.Fatalf("within %v, %s %s %d becomes a %s that gives %s", x, n, op, divisor, v.Op, b.Int(got))
				}
			})
		}
	}
}

func TestArraysBoundTheirLengthsAndIndices(t *testing.T) {
	b := newBench()
	array := b.Entry().Add(ssa.NewArray, 0, b.x)
	length, element := b.Entry().Add(ssa.Length, 0, array), b.Entry().Add(ssa.Element, 0, array, b.y)
	r := b.analysis()
	given := func(size, index interval) { r.ranges[b.x.ID], r.ranges[b.y.ID], r.undo = size, index, r.undo[:0] }
	exists := func(size num.Int) bool { return interval{0, longestArray}.has(word(size)) }
	isWithin := func(size, index num.Int) bool { return index.Sign() >= 0 && index.Cmp(size) < 0 }

	forEachPair(t, "the length", func(size, index interval) interval {
		given(size, index)
		return r.transfer(length)
	}, func(size, _ num.Int) (num.Int, bool) { return size, exists(size) })

	forEachPair(t, "the index after an element", func(size, index interval) interval {
		given(size, index)
		r.visit(element)
		return r.of(b.y)
	}, func(size, index num.Int) (num.Int, bool) { return index, exists(size) && isWithin(size, index) })

	forEachPair(t, "the safety of an element", func(size, index interval) interval {
		given(size, index)
		if r.rulesOutFailure(element) {
			return interval{1, 1}
		}
		return truth
	}, func(size, index num.Int) (num.Int, bool) { return num.OfBool(isWithin(size, index)), exists(size) })
}
