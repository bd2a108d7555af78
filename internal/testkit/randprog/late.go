package randprog

import "strconv"

// Native code is compiled for the values of a loop's early rounds, and drops the tests that it takes to be
// needless. These loops behave until their last rounds. Then a sign, a size, a divisor or an index goes wrong.

// hotRounds is enough for the native tier to compile a loop of its own accord.
const hotRounds = 2500

// A lateLoop is two expressions on the counter of a loop, which may go either way.
type lateLoop struct {
	left string // the rounds that are left after this one
	late string // 0, but 1 in the last round
}

// lateChange is a loop whose values change in kind, without an error.
func (g *generator) lateChange() {
	if g.mayNest() && g.runs*8 <= g.budget {
		g.lateLoop(pick(g, g.lateSign, g.lateSize, g.lateSize, g.lateDivisor))
	}
}

// lateFailure is a loop that is likely to end the program.
func (g *generator) lateFailure() {
	if g.Core {
		g.lateLoop(g.lateZero)
		return
	}
	for range pick(g, 1, 1, 2) { // the second has a neighbour to overwrite
		g.declareArray()
	}
	g.lateLoop(pick(g, g.lateZero, g.lateArraySize, g.lateIndex, g.lateIndex, g.lateBound, g.lateBound, g.lateBound))
}

func (g *generator) lateLoop(body func(lateLoop)) {
	rounds := g.between(3, max(3, min(40, g.budget/g.runs)))
	if g.runs == 1 && g.current == nil && g.chance(5) {
		rounds = hotRounds
	}
	s := span{counter: counter{name: g.fresh("r"), low: 1, high: rounds}, first: "1", last: strconv.Itoa(rounds), down: g.chance(40)}
	if g.chance(40) { // a count that the compiler cannot know
		s.last = g.pinned(binary(s.last, "+", binary(binary(g.variable(), "%", "2"), "/", "2")))
	}
	l := lateLoop{left: binary(s.last, "-", s.name), late: binary(s.name, "/", s.last)}
	if s.down {
		s.first, s.last = s.last, s.first
		l.left, l.late = offset(s.name, -1), binary("1", "/", s.name)
	}
	g.forOver(s, rounds, func() { body(l) })
}

func (g *generator) lateSign(l lateLoop) {
	g.useLateValue(pick(g, offset(l.left, -g.between(1, 3)), binary(g.small(1, 3), "-", l.left),
		binary(binary(l.left, "%", "8"), "-", binary(l.late, "*", g.constantDivisor()))))
}

// lateSize reaches the edge of a representation by steps or in one leap, from either side.
func (g *generator) lateSize(l lateLoop) {
	edge := g.edge().String()
	g.useLateValue(pick(g, binary(edge, "-", offset(l.left, -2)), binary(edge, "+", offset(l.left, -2)),
		binary(l.left, "+", binary(l.late, "*", edge)), binary(edge, "/", offset(l.left, 1))))
}

// lateDivisor steps over zero, or becomes huge.
func (g *generator) lateDivisor(l lateLoop) {
	g.divideBy(pick(g, offset(binary(l.left, "*", "2"), -pick(g, 1, 3)),
		offset(binary(binary(l.late, "*", g.edge().String()), "*", "2"), 7)))
}

func (g *generator) lateZero(l lateLoop) {
	g.divideBy(pick(g, l.left, binary("0", "-", l.left), offset(l.late, -1), binary(binary("1", "-", l.late), "*", g.constantDivisor())))
}

func (g *generator) divideBy(divisor string) {
	d := g.pinned(divisor)
	g.accumulate(binary(pick(g, g.variable(), g.edgeLiteral()), pick(g, "/", "%"), d))
	g.useLateValue(d)
}

func (g *generator) lateArraySize(l lateLoop) {
	a, size := g.fresh("a"), g.pinned(binary(g.small(1, 4), pick(g, "-", "-", "+"), binary(l.late, "*", pick(g, "1", "2", "4", "5", "5000"))))
	g.line("int %s[%s];", a, size)
	g.useElement(array{name: a}, pick(g, "0", offset(size, -1)))
}

// lateIndex leaves an array at one end, by a little or by a lot.
func (g *generator) lateIndex(l lateLoop) {
	a := pick(g, g.arrays...)
	leap := binary(l.late, "*", pick(g, "1", "1", "2", a.size, g.edge().String()))
	g.useElement(a, g.pinned(pick(g, binary(binary(l.left, "%", a.size), "-", leap),
		binary(binary(offset(a.size, -1), "-", binary(l.left, "%", a.size)), "+", leap))))
}

// lateBound walks an array in an inner loop, whose first or last index moves out of it.
func (g *generator) lateBound(l lateLoop) {
	a := pick(g, g.arrays...)
	s := span{counter: counter{name: g.fresh("i"), low: 1}, first: "0", last: offset(a.size, -1), down: g.chance(50)}
	if leap := pick(g, l.late, binary(l.late, "*", g.small(2, 5))); g.chance(50) {
		s.first = binary(s.first, "-", leap)
	} else {
		s.last = binary(s.last, "+", leap)
	}
	if s.down {
		s.first, s.last = s.last, s.first
	}
	pick(g, g.forOver, g.forOver, g.whileOver)(s, a.length, func() { g.useElement(a, s.name) })
}

// useLateValue does to e what is cheaper on a small natural number.
func (g *generator) useLateValue(e string) {
	x := g.pinned(e)
	g.counters = append(g.counters, counter{name: x, low: 1})
	for range g.between(1, 3) {
		g.accumulate(g.sensitiveTo(x))
	}
	if g.fuel > 0 && g.runs <= g.budget && g.chance(40) {
		g.command()
	}
}

// useElement puts arithmetic on an index beside the element that proves it to be small and natural.
func (g *generator) useElement(a array, index string) {
	for range g.between(1, 2) {
		element, other := a.name+"["+index+"]", g.sensitiveTo(index)
		both := pick(g, binary(element, pick(g, "*", "+", "-"), other), binary(other, pick(g, "*", "+"), element))
		switch g.random.IntN(5) {
		case 0:
			g.line("if (%s < 99) then %s := %s;", both, element, g.small(1, 9))
		case 1:
			g.line("%s := (%s %% 1000);", element, pick(g, both, other))
		default:
			g.accumulate(both)
		}
	}
}

// sensitiveTo is an expression whose code depends on the sign and size of x.
func (g *generator) sensitiveTo(x string) string {
	switch g.random.IntN(8) {
	case 0, 1:
		return binary(x, pick(g, "/", "%"), g.constantDivisor())
	case 2:
		return binary(binary(x, "*", pick(g, x, g.literal())), pick(g, "+", "%", "/"), g.modulus())
	case 3:
		return binary(binary(x, "+", x), pick(g, "/", "%"), pick(g, "2", "4", "10"))
	}
	return binary(x, pick(g, "+", "+", "-", "*"), g.small(1, 3))
}

func (g *generator) accumulate(e string) {
	sum := g.target()
	g.line("%s := %s;", sum, pick(g, binary(sum, "+", e), binary(binary(sum, "+", e), "%", g.modulus())))
}

// indexedArithmetic is useElement in code that does not fail.
func (g *generator) indexedArithmetic() {
	if len(g.arrays) > 0 {
		a := pick(g, g.arrays...)
		g.useElement(a, g.pinned(g.index(a, 1)))
	}
}
