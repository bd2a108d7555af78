package randprog

import "slices"

// countingRounds is roughly the most rounds of one counting loop.
const countingRounds = 8

// A nest is what the counting loops inside one another share.
type nest struct {
	small      []string // counters and unknowns near 0, which may bound a loop
	invariants []string
	sums       []string
	levels     int // that may still be added
}

// countingLoops writes loops that have closed forms, and some that just miss them.
func (g *generator) countingLoops() {
	if !g.mayNest() || g.runs*countingRounds > g.budget {
		return
	}
	n := nest{levels: pick(g, 1, 1, 2, 2, 3)}
	for range 2 {
		n.small = append(n.small, g.pinned(offset(binary(g.variable(), "%", "4"), g.between(0, 4))))
		n.invariants = append(n.invariants, g.pinned(g.atom()), g.literal())
	}
	for range g.between(1, 4) {
		n.sums = append(n.sums, g.newSum())
	}
	g.countingLoop(n)
	if g.current != nil {
		g.accumulate(pick(g, n.sums...))
	}
}

// newSum returns a variable that may be unset.
func (g *generator) newSum() string {
	switch {
	case g.chance(30) && (g.current == nil || g.current.python) && (!g.Strict || g.oftenRisky()):
		return g.fresh("u")
	case g.chance(30):
		return g.target()
	}
	return g.pinned(pick(g, "0", "0", g.atom()))
}

func (g *generator) smallBound(n nest) string {
	return pick(g, g.small(-2, 6), pick(g, n.small...), offset(n.small[len(n.small)-1], g.between(-1, 1)))
}

func (g *generator) countingLoop(n nest) {
	n.levels--
	s := span{counter: counter{name: g.fresh("i"), low: 1}, first: pick(g, "0", "1", g.smallBound(n)), last: g.smallBound(n), down: g.chance(40)}
	by := pick(g, "1", "1", "1", "1", "2", "3", "")
	if by == "" {
		by = g.pinned(offset(binary(g.variable(), "%", "2"), 2))
	}
	switch {
	case g.chance(g.edges / 2): // long steps
		by = pick(g, g.modulus(), g.pinned(g.modulus()))
		s.first, s.last = binary(s.first, "*", by), binary(binary(s.last, "*", by), "+", g.small(-1, 1))
	case g.chance(g.edges / 2): // across an edge
		base := g.pinned(g.edgeLiteral())
		s.first, s.last = binary(base, "+", s.first), binary(base, "+", s.last)
	default:
		n.small = append(slices.Clip(n.small), s.name)
	}
	if s.down {
		s.first, s.last = s.last, s.first
	}
	body := func() {
		for range g.between(1, 3) {
			g.countingCommand(n, s.name)
		}
	}
	if by == "1" && g.chance(40) {
		g.forOver(s, countingRounds, body)
	} else {
		g.steppedLoop(n, s, by, body)
	}
}

func (g *generator) steppedLoop(n nest, s span, by string, body func()) {
	g.start(s.name, s.first)
	test, sign := g.test(s), "+"
	if s.down {
		sign = "-"
	}
	step := func() { g.line("%s := %s;", s.name, binary(s.name, sign, by)) }
	parts := pick(g, []func(){body, step}, []func(){step, body})
	opening, closing := "while "+test+" do {", "};"
	switch way := g.random.IntN(10); {
	case way < 2: // a test that may be stepped over, and so needs another
		opening = "while " + binary(binary(s.name, "!=", g.smallBound(n)), pick(g, "and", "&"), test) + " do {"
	case way < 3 && by == "1":
		opening, closing = "if "+test+" then while "+binary(s.name, "!=", s.last)+" do {", "};"
	case way < 4:
		opening = "while " + binary(test, pick(g, "and", "&"), g.linearTest(n, s.name)) + " do {"
	case g.Core:
	case way < 5:
		opening, closing = "do {", "} while "+test+";"
	case way < 6:
		opening = "while " + pick(g, "true", binary(s.name, "!=", s.last)) + " do {"
		parts = slices.Insert(parts, g.between(0, 2), func() { g.line("if (not %s) then break;", test) })
		if g.chance(50) { // set by every round but the last
			parts = append(parts, func() { g.line("%s := %s;", g.fresh("u"), pick(g, "0", "0", "1", s.name)) })
		}
	}
	g.line("%s", opening)
	g.loopBody(s.counter, countingRounds, false, func() {
		for _, part := range parts {
			part()
		}
	})
	g.line("%s", closing)
}

func (g *generator) linearTest(n nest, i string) string {
	x := pick(g, i, i, pick(g, n.small...), pick(g, n.sums...), binary(i, "*", pick(g, n.small...)))
	return binary(x, g.relation(), g.smallBound(n))
}

func (g *generator) countingCommand(n nest, i string) {
	switch sum, way := pick(g, n.sums...), g.random.IntN(100); {
	case way < 55 && n.levels > 0 && g.runs*countingRounds <= 4*g.budget:
		g.countingLoop(n)
	case way < 8: // the value of the round before
		before := pick(g, n.sums...)
		g.line("%s := %s;", sum, pick(g, before, binary(sum, "+", before)))
		g.line("%s := %s;", before, pick(g, i, "1", g.polynomial(n, i, 1)))
	case way < 14 && g.risk > 0:
		g.line("%s := (%s / %s);", sum, pick(g, n.invariants...), binary(i, "-", g.small(1, 3)))
	case way < 65:
		g.line("%s := (%[1]s %s %s);", sum, pick(g, "+", "+", "-"), g.polynomial(n, i, g.between(0, 3)))
	case way < 71:
		g.line("%s := (%[1]s + %s);", sum, pick(g, n.sums...))
	case way < 80: // only its last value counts, unless a sum reads it
		g.line("%s := %s;", sum, pick(g, "0", i, pick(g, n.sums...), g.polynomial(n, i, 2), binary(i, "%", "3")))
	case way < 91:
		branch := func() { g.countingCommand(n, i) }
		g.ifElse(g.linearTest(n, i), branch, pick(g, nil, branch))
	case way < 94 && !g.Core:
		g.line("if %s then %s;", g.linearTest(n, i), pick(g, "break", "break", "halt"))
	case way < 96 && !g.Strict:
		g.line("%s := (%[1]s + %s);", sum, g.linearTest(n, i))
	case g.risk > 0:
		g.line("%s := (%s + (%s / %s));", sum, pick(g, sum, "1"), pick(g, n.invariants...), pick(g, n.small...))
	default: // only the first two are exact
		g.line("%s := (%[1]s + ((%[2]s * (%[2]s + %s)) / %s));", sum, i, pick(g, "1", "3", "2"), pick(g, "2", "-2", "4"))
	}
}

func (g *generator) polynomial(n nest, i string, degree int) string {
	coefficient := pick(g, "1", g.small(-3, 5), pick(g, n.invariants...), pick(g, n.small...))
	if degree == 0 {
		return coefficient
	}
	product := binary(pick(g, i, i, pick(g, n.small...)), "*", g.polynomial(n, i, degree-1))
	return pick(g, product, binary(product, "+", coefficient))
}
