package randprog

import "strconv"

// Small loops of the kinds that native code treats specially.

// wideSum takes a sum out of the short integers and perhaps out of a word, in a few rounds, and often back again.
func (g *generator) wideSum() {
	if !g.mayNest() || g.runs*8 > g.budget || g.inPythonForm() {
		return
	}
	g.group(func() {
		names := g.declareLocals(2)
		sum, other := names[0], names[1]
		step := pick(g, g.small(1, 3), powerOfTwo(g.between(58, 60)).String(), offset(powerOfTwo(61).String(), -1))
		sign := pick(g, "+", "-")
		g.line("%s := (0 %s %s);", sum, sign, pick(g, g.small(0, 9), offset(powerOfTwo(61).String(), -g.between(1, 4))))
		g.countedFor(g.between(2, 8), func() {
			g.line("%s := %s;", sum, binary(sum, sign, step))
			for range g.between(0, 2) {
				g.useWideSum(sum, other, step)
			}
		})
		g.useWideSum(sum, other, step)
		g.line("hash := ((%s + %s) %% 1000003);", sum, other)
	})
}

func (g *generator) useWideSum(sum, other, step string) {
	test := binary(pick(g, sum, g.variable()), g.relation(), pick(g, other, g.variable(), g.edgeLiteral()))
	switch g.random.IntN(6) {
	case 0:
		g.line("if %s then %s := %s;", test, other, sum)
	case 1:
		g.line("if %s then %s := %s;", test, sum, pick(g, other, g.variable(), binary(sum, "-", step)))
	case 2:
		g.accumulate(g.sensitiveTo(sum))
	case 3:
		g.line("%s := %s;", other, binary(other, "-", sum))
	default:
		if g.fuel > 0 {
			g.command()
		}
	}
}

// arrayRecurrence computes each element from its neighbours, one of which the round before may have stored.
func (g *generator) arrayRecurrence() {
	if !g.mayNest() || len(g.arrays) == 0 {
		return
	}
	to := pick(g, g.arrays...)
	if g.runs*to.length > g.budget {
		return
	}
	reach := g.between(1, 2)
	s := span{counter: counter{name: g.fresh("i"), low: 1}, first: strconv.Itoa(reach), last: offset(to.size, -1), down: g.chance(30)}
	shift, direction := "0", -1
	if g.chance(30) {
		shift = g.pinned(binary(binary(g.variable(), "%", "2"), "/", "2"))
	}
	if s.down {
		s.first, s.last, direction = offset(to.size, -1-reach), "0", 1
	}
	element := func(a array, distance int) string {
		return a.name + "[" + offset(binary(shift, "+", s.name), direction*distance) + "]"
	}
	from := pick(g, g.arrays...)
	if from.length < to.length || g.chance(60) {
		from = to
	}
	g.forOver(s, to.length, func() {
		sum := binary(element(from, g.between(1, reach)), pick(g, "+", "+", "-", "*"), pick(g, element(to, g.between(0, reach)), s.name))
		g.line("%s := %s;", element(to, 0), binary(sum, "%", g.modulus()))
		if g.chance(20) {
			g.line("%s := %s;", element(pick(g, from, to), g.between(0, reach)), s.name)
		}
	})
}

// gridWalk takes an array for a grid of two or three rows, and goes along its rows or its columns.
func (g *generator) gridWalk() {
	if !g.mayNest() || len(g.arrays) == 0 {
		return
	}
	a, rows := pick(g, g.arrays...), g.between(2, 3)
	columns := a.length / rows
	if columns < 2 || g.runs*a.length > g.budget {
		return
	}
	over := func(name string, count int) span {
		return span{counter: counter{name: g.fresh(name), high: count - 1}, first: "0", last: strconv.Itoa(count - 1)}
	}
	row, column := over("i", rows), over("j", columns-1)
	element := func() string {
		start := binary(row.name, "*", strconv.Itoa(columns))
		return a.name + "[" + offset(pick(g, binary(start, "+", column.name), binary(column.name, "+", start)), g.between(0, 1)) + "]"
	}
	outer, inner := row, column
	if g.chance(40) {
		outer, inner = column, row
	}
	g.forOver(outer, outer.high+1, func() {
		g.forOver(inner, inner.high+1, func() {
			g.accumulate(binary(element(), pick(g, "+", "-", "*"), element()))
			if g.chance(60) {
				g.line("%s := %s;", element(), binary(binary(element(), "+", inner.name), "%", g.modulus()))
			}
		})
	})
}
