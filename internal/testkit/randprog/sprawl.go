package randprog

import "strings"

// The compiler cuts a program that is too long or too deeply nested into pieces. These commands make an
// ordinary program so, at little cost in time or in commands that matter.

// ballast is a long sum.
func (g *generator) ballast() {
	sum := g.variable() + strings.Repeat(" + 1", pick(g, 800, 1600, 3200))
	if g.runs > 8 || g.current != nil {
		g.line("if (%s = 77) then %s := %s;", g.variable(), g.target(), sum)
	} else {
		g.line("%s := %s;", g.target(), sum)
	}
}

// tower nests commands deeply, in bodies that mostly run once.
func (g *generator) tower() {
	if g.mayNest() {
		g.storeys(g.between(10, 20))
	}
}

func (g *generator) storeys(count int) {
	if count == 0 {
		g.commands()
		return
	}
	inner := func() {
		g.depth-- // so that the innermost commands may still nest
		g.storeys(count - 1)
		if g.chance(15) {
			g.assignment()
		}
	}
	switch g.random.IntN(4) {
	case 0:
		g.countedFor(1, inner)
	case 1:
		g.ifElse(binary(g.variable(), "=", "77"), g.assignment, inner)
	default:
		g.ifElse(binary(g.variable(), "!=", "77"), inner, nil)
	}
}
