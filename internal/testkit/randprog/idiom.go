package randprog

// rotation permutes variables through another, which leaves cycles among a loop's phis.
func (g *generator) rotation() {
	first := g.target()
	to := first
	for range g.between(2, 5) {
		from := g.target()
		g.line("%s := %s;", to, from)
		to = from
	}
	g.line("%s := %s;", to, first)
}

// recurrence is a step of Fibonacci's kind: a sum, and copies that may become moves.
func (g *generator) recurrence() {
	t, x, y := g.target(), g.target(), g.target()
	g.assign(t, binary(x, pick(g, "+", "+", "-"), pick(g, y, binary(y, "*", g.boundedFactor()))))
	g.line("%s := %s;", x, y)
	g.line("%s := %s;", y, t)
}

// boundedFactor makes a product grow by a bounded number of digits each round.
func (g *generator) boundedFactor() string {
	if len(g.counters) > 0 && g.chance(50) {
		return pick(g, g.counters...).name
	}
	return g.literal()
}

// selection writes short branches, which may become selects.
func (g *generator) selection() {
	x, y := g.target(), g.target()
	switch g.random.IntN(7) {
	case 6: // two that differ only in their relation
		p, q := g.pinned(g.variable()), g.pinned(g.atom())
		for range 2 {
			g.line("if (%[1]s %[2]s %[3]s) then %[4]s := %[1]s else %[4]s := %[3]s;", p, g.relation(), q, x)
			g.line("%s := (%[1]s + %s);", y, x)
		}
	case 0:
		bound := g.atom()
		g.line("if (%s %s %s) then %[1]s := %[3]s;", x, g.relation(), bound)
	case 1:
		g.line("if (%[1]s < 0) then %[1]s := (- %[1]s);", x)
	case 2:
		g.line("if (%[1]s < %[2]s) then %[2]s := (%[2]s - %[1]s) else %[1]s := (%[1]s - %[2]s);", x, y)
	case 3:
		g.line("if ((%[1]s %% 2) = 0) then %[1]s := (%[1]s / 2) else %[1]s := ((3 * %[1]s) + 1);", x)
	case 4:
		g.line("if %s then %s%s := (%[3]s + %s);", g.condition(1), pick(g, "", "skip else "), x, pick(g, "1", g.atom()))
	default:
		g.ifElse(g.condition(1), func() { g.assign(x, g.integer(1)) }, func() { g.assign(pick(g, x, y), g.integer(1)) })
	}
}

// flagThenTest decides a later branch in an earlier one, which invites jump threading.
func (g *generator) flagThenTest() {
	if !g.mayNest() {
		return
	}
	flag := g.target()
	set := func() {
		if g.chance(40) {
			g.command()
		}
		g.line("%s := %s;", flag, pick(g, "0", "1", "0", "1", g.atom()))
	}
	g.line("%s := %s;", flag, g.small(0, 1))
	g.ifElse(g.condition(1), set, pick(g, nil, set))
	if g.chance(30) {
		g.command()
	}
	g.ifElse(binary(flag, g.relation(), g.small(0, 1)), g.commands, pick(g, nil, g.command))
}

// guardedArithmetic tells range analysis something, and then computes at the rim of what it knows.
func (g *generator) guardedArithmetic() {
	x, bound := g.target(), g.edgeLiteral()
	if g.chance(50) {
		g.line("%s := %s;", x, binary(bound, "+", binary(g.variable(), "%", "3")))
	}
	guard := binary(x, g.relation(), bound)
	if g.chance(60) {
		other := pick(g, "0", "0", "-1", "(- "+bound+")", g.literal())
		guard = binary(binary(x, pick(g, ">", ">="), other), pick(g, "and", "&"), binary(x, pick(g, "<", "<="), bound))
	}
	compute := func() {
		op := pick(g, "+", "-", "*", "/", "%")
		y := pick(g, g.constantDivisor(), g.small(1, 3), "-1")
		if op != "/" && op != "%" && g.chance(30) {
			y, g.squared = x, op == "*"
		}
		g.assign(g.target(), binary(x, op, y))
	}
	g.ifElse(guard, compute, pick(g, nil, compute))
}

// guardedDivision would fail if it were hoisted, or run ahead of its test.
func (g *generator) guardedDivision() {
	x, d := g.target(), g.variable()
	quotient := binary(g.atom(), pick(g, "/", "%"), d)
	switch g.random.IntN(6) {
	case 4, 5: // a test of parity is the likeliest to become a select
		parity := binary(d, "%", "2")
		g.line("if (%s != 0) then %s := %s;", parity, x, pick(g, quotient, binary(g.atom(), "/", parity)))
	case 0:
		g.line("if ((%s != 0) and (%s > 1)) then %s := (%[3]s + 1);", d, quotient, x)
	case 1:
		g.line("if (%s = 0) then %s := %s else %[2]s := %[4]s;", d, x, g.atom(), quotient)
	case 2:
		g.line("if (%s != %[1]s) then %s := (1 / 0);", d, x)
	default:
		g.line("if (%s %s 0) then %s := %s;", d, pick(g, "!=", ">", "<"), x, quotient)
	}
}

// quotientAndRemainder uses the parts of the remainder idiom for other things too.
func (g *generator) quotientAndRemainder() {
	x, d := g.variable(), g.pinned(g.divisor(0))
	quotient := g.pinned(binary(x, "/", d))
	multiple := pick(g, binary(quotient, "*", d), binary(d, "*", quotient))
	if g.chance(30) {
		g.command()
	}
	g.line("%s := %s;", g.target(), pick(g, binary(x, "-", multiple), binary(binary(x, "-", multiple), "+", pick(g, quotient, multiple))))
	if g.chance(50) {
		g.line("%s := %s;", g.target(), quotient)
	}
}

// perhapsUnset reads a variable that only some paths have set.
func (g *generator) perhapsUnset() {
	if g.Strict && !g.risky() {
		return
	}
	u := g.fresh("u")
	use := func() {
		g.line("%s := (%s %s %s);", g.target(), u, pick(g, "+", "/", "%", "*"), g.small(2, 4))
		g.line("if (%s %s %s) then %s := (%[4]s + 1);", u, g.relation(), g.small(0, 2), g.target())
	}
	set := func() {
		g.line("if %s then %s := %s;", g.condition(0), u, pick(g, g.small(1, 9), g.literal(), g.atom()))
	}
	if g.chance(50) {
		set, use = use, set
	}
	g.ints = append(g.ints, variable{name: u})
	set()
	use()
}

// invariantLoop opens with operations that hoisting would like to move, among those that it must not pass.
func (g *generator) invariantLoop() {
	if !g.mayNest() {
		return
	}
	divisor := g.divisor(0)
	if g.risk > 0 && g.chance(40) {
		divisor = binary(g.variable(), "/", g.modulus()) // mostly 0, unknown to the compiler
	}
	d, x, element := g.pinned(divisor), g.pinned(g.variable()), g.variable()
	if len(g.arrays) > 0 {
		element = g.favouriteElement()
	}
	g.loopOf(func() {
		for range g.between(2, 5) {
			g.invariantStep(x, d, element)
		}
	})
}

// rivalFailures is a loop whose first round can fail twice, the second time in an invariant.
func (g *generator) rivalFailures() {
	zero := g.pinned(binary(binary(g.variable(), "%", "2"), "/", "2"))
	failing := func(e string) string {
		if len(g.arrays) > 0 && g.chance(30) {
			return pick(g, g.arrays...).name + "[" + offset(e, -1) + "]"
		}
		return binary(g.small(1, 9), pick(g, "/", "%"), e)
	}
	g.forOver(span{counter: counter{name: g.fresh("i"), low: 1}, first: "0", last: "5"}, 6, func() {
		g.accumulate(failing(g.counters[len(g.counters)-1].name))
		g.accumulate(failing(zero))
	})
}

func (g *generator) invariantStep(x, d, element string) {
	switch sum := g.target(); g.random.IntN(9) {
	case 0:
		g.line("%s := (%[1]s + (%s %s %s));", sum, x, pick(g, "/", "%"), d)
	case 1:
		g.line("%s := (%s %s %s);", sum, g.counters[len(g.counters)-1].name, pick(g, "/", "%"), d)
	case 2, 3:
		g.line("%s := ((%[1]s %% 1000) + %s);", sum, element)
	case 4, 5:
		inner := binary(pick(g, sum, x, "(- "+d+")"), pick(g, "+", "-"), pick(g, sum, d))
		g.line("%s := %s;", g.target(), pick(g, binary(inner, pick(g, "+", "-"), x), binary(x, "-", inner)))
		if g.chance(30) {
			g.line("%s := %s;", g.target(), inner)
		}
	case 6, 7:
		g.invoke()
	default:
		pick(g, g.print, g.store, g.jump, g.invoke)()
	}
}

func (g *generator) store() {
	if len(g.arrays) == 0 {
		return
	}
	element := g.element(1)
	if g.chance(35) {
		g.assign(element, binary(element, pick(g, "+", "-"), g.integer(1)))
	} else {
		g.assign(element, g.integer(g.between(0, 2)))
	}
}

// changeElement reads the element that it writes, or one whose index only looks the same or has changed meanwhile.
func (g *generator) changeElement() {
	if len(g.arrays) == 0 {
		return
	}
	a, x := pick(g, g.arrays...).name, g.target()
	element := func(x string) string { return a + "[" + binary(binary(x, "%", "2"), "+", "1") + "]" }
	change := g.small(1, 9)
	if call, ok := g.call(0); ok {
		change = pick(g, change, call, call)
	}
	read := element(pick(g, x, x, g.target()))
	g.line("%s := %s;", element(x), binary(pick(g, binary(read, "+", change), binary(change, "+", read)), "%", pick(g, "256", "1009")))
}

func (g *generator) swapElements() {
	if len(g.arrays) == 0 {
		return
	}
	t, x, y := g.target(), g.element(0), g.element(0)
	g.line("%s := %s;", t, x)
	g.line("%s := %s;", x, y)
	g.line("%s := %s;", y, t)
}

// rereadElement reads an element on both sides of a store, whose array and index may be the same under other names.
func (g *generator) rereadElement() {
	if len(g.arrays) == 0 {
		return
	}
	element := g.favouriteElement()
	g.accumulate(element)
	latest := g.arrays[len(g.arrays)-1]
	g.line("%s[%s] := (%s + 1);", pick(g, latest, pick(g, g.arrays...)).name, pick(g, "1", binary(binary(g.variable(), "%", "2"), "+", "1")), element)
	g.accumulate(element)
}

// guardedAccess tests an index itself, sometimes wrongly.
func (g *generator) guardedAccess() {
	if len(g.arrays) == 0 {
		return
	}
	a, i := pick(g, g.arrays...), pick(g, g.variable(), binary(g.variable(), "%", "12"))
	low, high := "0", "<"
	if g.oftenRisky() {
		low, high = pick(g, "0", "-1"), pick(g, "<", "<=")
	}
	g.line("if ((%[1]s >= %s) and (%[1]s %[3]s %s)) then %s[%[1]s] := (%[5]s[%[1]s] + %[6]s);", i, low, high, a.size, a.name, g.atom())
}

func (g *generator) localArray() {
	if !g.mayNest() {
		return
	}
	g.group(func() {
		a := g.declareArray()
		g.assign(a.name+"["+g.index(a, 0)+"]", binary(a.name+"["+g.index(a, 0)+"]", "+", g.atom()))
		g.commands()
		g.assign(g.target(), a.name+"["+g.index(a, 0)+"]")
	})
}

// hugeConstant squares a constant until it is too long to fold.
func (g *generator) hugeConstant() {
	if g.Words || g.runs > 8 {
		return
	}
	x := g.pinned(g.modulus())
	for range g.between(3, 5) {
		g.line("%[1]s := (%[1]s * %[1]s);", x)
	}
	g.accumulate(binary(x, "%", g.modulus()))
}

// delayLine hands a value down a row of variables, one a round. Range analysis needs as many walks, or gives up.
func (g *generator) delayLine() {
	length := pick(g, 4, 12, 34)
	if g.runs*length > g.budget {
		return
	}
	row := make([]string, length)
	for i := range row {
		row[i] = g.pinned("1")
	}
	g.countedFor(length+2, func() {
		g.accumulate(g.sensitiveTo(row[0]))
		for i := 1; i < length; i++ {
			g.line("%s := %s;", row[i-1], row[i])
		}
		g.line("%s := %s;", row[length-1], pick(g, "-3", g.edgeLiteral(), g.variable()))
	})
}
