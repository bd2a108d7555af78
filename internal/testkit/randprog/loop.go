package randprog

import "strconv"

// trips chooses how often a new loop goes round.
func (g *generator) trips() int {
	room := max(1, g.budget/g.runs)
	if g.chance(30) {
		return g.between(room/2, room)
	}
	return min(room, pick(g, 0, 1, 2, 3, 3, 4, 5, 6, 8, 12))
}

func (g *generator) loop() {
	if g.mayNest() {
		g.loopOf(g.commands)
	}
}

func (g *generator) loopOf(body func()) {
	g.fuel--
	forms := []func(int, func()){g.countedFor, g.countedFor, g.countedWhile, g.countedWhile, g.flaggedWhile}
	if !g.Core {
		forms = append(forms, g.threePartFor, g.bottomTested, g.endlessWhile)
	}
	pick(g, forms...)(g.trips(), body)
}

// A span is where a counter starts, and the last value that it has inside the loop.
type span struct {
	counter
	first, last string
	down        bool
}

// span has at most trips values. Its ends may be constants, unknowns, or on either side of an edge.
func (g *generator) span(trips int) span {
	s := span{counter: counter{name: g.fresh("i"), low: pick(g, 0, 0, 0, 1, 1, -2)}, down: g.chance(25)}
	s.high = s.low + trips - 1
	s.first, s.last = strconv.Itoa(s.low), strconv.Itoa(s.high)
	switch {
	case g.chance(g.edges/2 + 3):
		base := g.pinned(pick(g, g.edgeLiteral(), g.variable()))
		s.first, s.last = offset(base, -trips/2), offset(base, trips-trips/2-1)
		s.low, s.high = 1, 0
	case g.chance(40) && trips > 0:
		s.last = g.pinned(offset(binary(g.variable(), "%", "2"), s.high-1))
	}
	if s.down {
		s.first, s.last = s.last, s.first
	}
	return s
}

// pinned stores e in a variable that nothing else assigns.
func (g *generator) pinned(e string) string {
	name := g.fresh("n")
	g.start(name, e)
	return name
}

// start gives a new variable its first value. In a procedure it is local, so that recursion leaves it alone.
func (g *generator) start(name, e string) {
	if g.current != nil || g.chance(40) {
		g.line("int %s;", name)
	}
	g.line("%s := %s;", name, e)
}

// test holds while the counter is inside the span.
func (g *generator) test(s span) string {
	within, before, beyond, step := "<=", "<", ">", 1
	if s.down {
		within, before, beyond, step = ">=", ">", "<", -1
	}
	return pick(g, binary(s.name, within, s.last), binary(s.name, before, offset(s.last, step)),
		binary(offset(s.last, step), beyond, s.name), "(not "+binary(s.name, beyond, s.last)+")")
}

func (g *generator) step(s span) string {
	by := pick(g, 1, 1, 1, 1, 2, 3)
	if s.down {
		by = -by
	}
	return s.name + " := " + offset(s.name, by)
}

// loopBody writes the inside of a loop. mayContinue is false if that would skip the counter's step.
func (g *generator) loopBody(c counter, trips int, mayContinue bool, body func()) {
	g.within(func() {
		g.counters = append(g.counters, c)
		g.runs *= max(1, trips)
		g.mayBreak, g.mayContinue = true, mayContinue
		body()
	})
}

func (g *generator) countedFor(trips int, body func()) { g.forOver(g.span(trips), trips, body) }

func (g *generator) forOver(s span, trips int, body func()) {
	direction := "to"
	if s.down {
		direction = "downto"
	}
	g.line("for %s := %s %s %s do {", s.name, s.first, direction, s.last)
	g.loopBody(s.counter, trips, true, body)
	g.line("};")
}

func (g *generator) countedWhile(trips int, body func()) { g.whileOver(g.span(trips), trips, body) }

func (g *generator) whileOver(s span, trips int, body func()) {
	g.start(s.name, s.first)
	test := g.test(s)
	if g.chance(20) {
		outer := g.scope
		g.runs *= trips + 1
		test = binary(test, pick(g, "and", "&"), g.boolean(1))
		g.scope = outer
	}
	g.line("while %s do {", test)
	g.loopBody(s.counter, trips, false, func() { body(); g.line("%s;", g.step(s)) })
	g.line("};")
	if g.chance(30) {
		g.assign(g.target(), s.name)
	}
}

// flaggedWhile ends by a flag, as programs without break do.
func (g *generator) flaggedWhile(trips int, body func()) {
	s, flag := g.span(trips), g.fresh("go")
	g.start(s.name, s.first)
	running, stop := binary(flag, pick(g, "=", ">="), "1"), "0"
	if g.chance(40) && !g.inPythonForm() {
		g.line("bool %s;", flag)
		running, stop = "(not "+flag+")", "true"
	} else {
		g.start(flag, "1")
	}
	test, and := g.test(s), pick(g, "and", "&")
	g.line("while %s do {", pick(g, binary(test, and, running), binary(running, and, test)))
	g.loopBody(s.counter, trips, false, func() {
		if g.chance(50) {
			body()
		}
		g.ifElse(g.condition(1), func() { g.line("%s := %s;", flag, stop) }, pick(g, nil, body))
		g.line("%s;", g.step(s))
	})
	g.line("};")
	g.ifElse(running, g.assignment, nil)
}

func (g *generator) threePartFor(trips int, body func()) {
	s := g.span(trips)
	g.start(s.name, "0")
	g.line("for (%s := %s; %s; %s) {", s.name, s.first, g.test(s), g.step(s))
	g.loopBody(s.counter, trips, true, body)
	g.line("};")
}

// stepsFirst starts a loop whose body begins with the step, so that the counter may leave its span.
func (g *generator) stepsFirst(trips int) (span, counter) {
	s := g.span(trips)
	g.start(s.name, s.first)
	return s, counter{name: s.name, low: 1}
}

func (g *generator) bottomTested(trips int, body func()) {
	s, c := g.stepsFirst(trips)
	opening, closing := "do {", "} while "+g.test(s)
	if g.chance(50) {
		opening, closing = "repeat {", "} until (not "+g.test(s)+")"
	}
	g.line("%s", opening)
	g.loopBody(c, trips, true, func() { g.line("%s;", g.step(s)); body() })
	g.line("%s;", closing)
}

func (g *generator) endlessWhile(trips int, body func()) {
	s, c := g.stepsFirst(trips)
	g.line("while true do {")
	g.loopBody(c, trips, true, func() {
		g.line("if (not %s) then break;", g.test(s))
		g.line("%s;", g.step(s))
		body()
	})
	g.line("};")
}

// arrayLoop walks an array. A risky program is often off by one.
func (g *generator) arrayLoop() {
	if len(g.arrays) == 0 || !g.mayNest() || g.runs*4 > g.budget {
		return
	}
	a := pick(g, g.arrays...)
	length := pick(g, a.size, "len("+a.name+")")
	s := span{counter: counter{name: g.fresh("i"), low: 1, indexes: a.name}, first: "0", last: offset(length, -1)}
	if g.oftenRisky() {
		s.first, s.last = pick(g, "0", "-1", "1"), pick(g, length, s.last)
	}
	s.down = g.chance(25)
	if s.down {
		s.first, s.last = s.last, s.first
	}
	pick(g, g.forOver, g.whileOver)(s, a.length, func() {
		element := a.name + "[" + s.name + "]"
		if x := g.target(); g.chance(40) {
			g.assign(x, binary(x, "+", element))
		} else {
			g.assign(element, binary(pick(g, element, s.name, x), "+", g.integer(1)))
		}
		if g.fuel > 0 && g.chance(60) {
			g.commands()
		}
	})
}

// textbookLoop runs for as long as its data says: digits, Euclid's algorithm, or trial divisors.
func (g *generator) textbookLoop() {
	if !g.mayNest() || g.runs*10 > g.budget {
		return
	}
	x := g.pinned(binary(g.variable(), "%", g.modulus()))
	test, step := binary(x, pick(g, "!=", ">"), "0"), x+" := "+binary(x, "/", pick(g, "2", "10", "10", "-7", "65536"))
	switch g.random.IntN(4) {
	case 0:
		y, t := g.pinned(g.modulus()), g.pinned("0")
		step = t + " := " + binary(y, "%", x) + "; " + y + " := " + x + "; " + x + " := " + t
	case 1:
		limit := g.pinned(binary(x, "%", "150"))
		g.line("%s := 1;", x)
		test, step = binary(binary(x, "*", x), "<=", limit), x+" := "+offset(x, 1)
	}
	g.line("while %s do {", test)
	g.loopBody(counter{name: x, low: 1}, 10, false, func() { g.commands(); g.line("%s;", step) })
	g.line("};")
}
