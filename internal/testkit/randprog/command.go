package randprog

import "strings"

// A choice is one kind of command. If it does not fit the place, it writes nothing.
type choice struct {
	weight int
	core   bool
	write  func()
}

// repertoire starts with the one choice that every program has.
func (g *generator) repertoire() []choice {
	return []choice{
		{14, true, g.assignment},
		{8, true, g.update},
		{10, true, g.branch},
		{8, true, g.loop},
		{4, true, g.boolAssignment},
		{4, true, g.observe},
		{3, true, g.print},
		{1, true, g.putc},
		{1, true, g.read},
		{3, true, g.block},
		{1, true, g.halt},
		{4, true, g.rotation},
		{2, true, g.recurrence},
		{5, true, g.selection},
		{3, true, g.flagThenTest},
		{4, true, g.guardedArithmetic},
		{2, true, g.guardedDivision},
		{2, true, g.quotientAndRemainder},
		{2, true, g.perhapsUnset},
		{5, true, g.invariantLoop},
		{2, true, g.elseIfChain},
		{5, true, g.multiway},
		{2, true, g.textbookLoop},
		{3, true, g.countingLoops},
		{1, true, g.hugeConstant},
		{1, true, g.delayLine},
		{2, true, g.registerPressure},
		{3, true, g.shuffle},
		{4, true, g.lateChange},
		{3, true, g.wideSum},
		{3, false, g.arrayRecurrence},
		{3, false, g.gridWalk},
		{4, true, g.longLoop},
		{1, true, g.assertion},
		{3, true, g.compoundUpdate},
		{2, true, g.valuedLocals},
		{2, false, g.indexedArithmetic},
		{9, false, g.store},
		{3, false, g.changeElement},
		{2, false, g.swapElements},
		{2, false, g.rereadElement},
		{2, false, g.guardedAccess},
		{5, false, g.arrayLoop},
		{2, false, g.localArray},
		{5, false, g.invoke},
		{3, false, g.callAmidReads},
		{5, false, g.jump},
	}
}

func (g *generator) command() {
	g.fuel--
	g.cost += g.runs
	total := 0
	for _, c := range g.choices {
		total += c.weight
	}
	for before := g.text.Len(); g.text.Len() == before; {
		ticket := g.random.IntN(total)
		for _, c := range g.choices {
			ticket -= c.weight
			if ticket < 0 {
				c.write()
				break
			}
		}
	}
}

func (g *generator) commands() {
	g.command()
	for g.fuel > 0 && g.chance(62) {
		g.command()
	}
}

// mayNest reports whether there is room for a command with a body.
func (g *generator) mayNest() bool { return g.fuel > 0 && g.depth < 5 }

func (g *generator) assign(target, e string) { g.line("%s := %s;", target, g.tamed(e)) }

func (g *generator) assignment() {
	v := g.assignable()
	if v.loose && g.chance(8) {
		g.line("%s := %s;", v.name, g.boolean(1))
		return
	}
	g.assign(v.name, g.integer(pick(g, 0, 1, 1, 2, 2, 3)))
}

// update changes a variable in place, with the variable on either side.
func (g *generator) update() {
	x := g.target()
	switch g.random.IntN(6) {
	case 0:
		g.assign(x, binary(g.integer(1), pick(g, "+", "-"), x))
	case 1:
		g.assign(x, binary(x, pick(g, "/", "%"), g.divisor(0)))
	case 2:
		g.assign(x, binary(binary(x, "*", g.literal()), "+", g.atom()))
	case 3:
		g.line("%[1]s := (((%[1]s * %s) + %s) %% %s);", x, pick(g, "48271", "1103515245", g.literal()), g.atom(), g.modulus())
	default:
		g.assign(x, binary(x, pick(g, "+", "-"), g.integer(g.between(0, 1))))
	}
}

func (g *generator) boolAssignment() {
	if len(g.bools) > 0 && !g.inPythonForm() {
		g.line("%s := %s;", pick(g, g.bools...), g.boolean(2))
	}
}

// observe makes a passing value show in the final memory.
func (g *generator) observe() {
	if g.inPythonForm() {
		g.print()
		return
	}
	g.line("hash := (((hash * 31) + %s) %% 1000003);", g.operand(2))
}

func (g *generator) print() {
	if g.runs > 300 {
		return
	}
	items := make([]string, g.between(1, 3))
	for i := range items {
		switch g.random.IntN(8) {
		case 0:
			items[i] = pick(g, `"="`, `" and "`, `"%d\t"`, `"é"`)
		case 1:
			items[i] = g.boolean(1)
		default:
			items[i] = g.integer(g.between(0, 2))
		}
	}
	g.line("print(%s);", strings.Join(items, ", "))
}

func (g *generator) putc() {
	if g.oftenRisky() {
		g.line("putc(%s);", pick(g, g.variable(), "55296", "1114112", "4294967361"))
	} else if g.runs <= 300 {
		g.line("putc(((%s %% 20) + %s));", g.integer(1), pick(g, "100", "950"))
	}
}

func (g *generator) read() {
	if g.mayRead() {
		g.line("read(%s);", g.target())
	}
}

func (g *generator) halt() {
	if g.chance(40) {
		g.line("if (%s and %s) then halt;", g.comparison(0), g.comparison(1))
	}
}

func (g *generator) branch() {
	if g.mayNest() {
		g.ifElse(g.condition(2), g.commands, pick(g, nil, g.commands))
	}
}

// ifElse writes a conditional. otherwise may be nil.
func (g *generator) ifElse(condition string, then, otherwise func()) {
	g.line("if %s then {", condition)
	g.within(then)
	if otherwise != nil {
		g.line("} else {")
		g.within(otherwise)
	}
	g.line("};")
}

func (g *generator) elseIfChain() {
	if !g.mayNest() {
		return
	}
	subject := pick(g, g.variable(), binary(g.variable(), "%", "4"))
	g.line("if (%s = 0) then {", subject)
	for i := range g.between(1, 4) {
		g.within(g.command)
		g.line("} else if (%s %s %d) then {", subject, pick(g, "=", "=", g.relation()), i+1)
	}
	g.within(g.command)
	g.line("};")
}

func (g *generator) group(body func()) {
	g.line("{")
	g.within(body)
	g.line("};")
}

// block has locals, whose values are dead at its end, unlike those of top-level variables.
func (g *generator) block() {
	if !g.mayNest() || g.inPythonForm() {
		return
	}
	g.group(func() {
		names := g.declareLocals(g.between(1, 4))
		if g.chance(30) {
			g.bools = append(g.bools, g.fresh("q"))
			g.line("bool %s;", g.bools[len(g.bools)-1])
		}
		g.commands()
		g.line("hash := ((hash + %s) %% 1000003);", pick(g, names...))
	})
}

func (g *generator) jump() {
	var jumps []string
	if g.mayBreak {
		jumps = append(jumps, "break")
	}
	if g.mayContinue {
		jumps = append(jumps, "continue")
	}
	if g.current != nil {
		jumps = append(jumps, pick(g, "return", "return "+g.tamed(g.integer(1)), "return "+g.variable()))
	}
	switch {
	case len(jumps) == 0 || g.Core:
	case g.chance(5): // what follows is unreachable
		g.line("%s;", pick(g, jumps...))
	case g.chance(50) && g.mayNest():
		g.ifElse(g.condition(1), func() { g.command(); g.line("%s;", pick(g, jumps...)) }, nil)
	default:
		g.line("if %s then %s;", g.condition(1), pick(g, jumps...))
	}
}
