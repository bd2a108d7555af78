package randprog

import (
	"strconv"
	"strings"
)

func binary(x, op, y string) string { return "(" + x + " " + op + " " + y + ")" }

// integer is an expression of type int, nested at most depth deep.
func (g *generator) integer(depth int) string {
	if depth <= 0 || g.chance(10) {
		return g.atom()
	}
	if len(g.seen) > 0 && g.chance(12) {
		e := pick(g, g.seen...)
		g.squared = g.squared || strings.Contains(e, "*")
		return e
	}
	before := g.cost
	e := g.operation(depth - 1)
	if g.cost == before && len(e) < 80 { // no call, and no read
		g.seen = append(g.seen, e)
	}
	return e
}

func (g *generator) atom() string {
	if g.chance(70) {
		return g.variable()
	}
	return g.literal()
}

// operand may be a truth value, which counts as 0 or 1.
func (g *generator) operand(depth int) string {
	if !g.Strict && g.chance(4) {
		return g.boolean(depth)
	}
	return g.integer(depth)
}

func (g *generator) operation(depth int) string {
	switch way := g.random.IntN(100); {
	case way < 2:
		return binary(g.operand(depth), "∸", g.operand(depth))
	case way < 27:
		return binary(g.operand(depth), pick(g, "+", "-"), g.operand(depth))
	case way < 35:
		return binary(g.operand(depth), "*", pick(g, g.literal(), g.constantDivisor(), g.small(-2, 9)))
	case way < 42:
		return g.product(depth)
	case way < 56:
		return binary(g.operand(depth), pick(g, "/", "%"), g.divisor(depth))
	case way < 59:
		return "(- " + g.operand(depth) + ")"
	case way < 72:
		return g.arithmeticIdiom(depth)
	case way < 85 && len(g.arrays) > 0:
		return g.element(depth)
	case way < 86 && len(g.arrays) > 0:
		return "len(" + pick(g, g.arrays...).name + ")"
	case way < 87 && g.mayRead():
		g.cost++
		return "read()"
	}
	if call, ok := g.call(depth); ok {
		return call
	}
	return binary(g.variable(), pick(g, "+", "-"), g.small(0, 3))
}

func (g *generator) product(depth int) string {
	g.squared = true
	x := g.operand(depth)
	if g.chance(25) {
		x = g.variable()
		return binary(x, "*", x)
	}
	return binary(x, "*", g.operand(depth))
}

// divisor is not zero, unless the program takes a risk.
func (g *generator) divisor(depth int) string {
	switch {
	case g.risky():
		return pick(g, g.integer(depth), g.variable(), g.variable(), binary(g.variable(), "-", g.small(0, 4)), "0")
	case g.chance(60):
		return g.constantDivisor()
	case g.chance(40): // odd, of either sign and any size
		return binary(binary(g.integer(depth), "*", "2"), pick(g, "+", "-"), "1")
	case len(g.counters) > 0:
		if c := pick(g, g.counters...); 0 <= c.low && c.low <= c.high {
			return binary(c.name, "+", g.small(1, 3))
		}
	}
	m := g.modulus()
	return binary(binary(g.integer(depth), "%", m), pick(g, "+", "-"), m)
}

// arithmeticIdiom writes what a rewrite rule matches, or something that only resembles it.
func (g *generator) arithmeticIdiom(depth int) string {
	x, d := g.integer(min(depth, 1)), g.divisor(0)
	switch g.random.IntN(10) {
	case 0:
		return binary(x, "-", binary(binary(g.nearly(x), "/", d), "*", g.nearly(d)))
	case 1:
		return binary(x, "-", binary(g.nearly(d), "*", binary(g.nearly(x), "/", d)))
	case 2, 3:
		return binary(g.product(depth), pick(g, "%", "%", "/"), pick(g, d, g.modulus()))
	case 4:
		return binary(binary(g.product(0), pick(g, "+", "-"), x), "%", pick(g, d, g.modulus()))
	case 5:
		return binary(x, pick(g, "+", "-"), g.product(0))
	case 6:
		return binary(binary(x, pick(g, "*", "/", "%"), d), pick(g, "*", "/", "%"), pick(g, d, g.constantDivisor()))
	case 7:
		return binary(binary(x, pick(g, "+", "-"), g.literal()), pick(g, "+", "-"), pick(g, x, g.literal()))
	case 8: // a known range, pushed towards an edge
		return binary(binary(x, "%", g.constantDivisor()), pick(g, "+", "-", "*"), g.edgeLiteral())
	}
	return pick(g, binary(x, "-", x), binary(x, "*", "0"), binary("0", "-", x), binary(x, "*", "-1"),
		binary(x, "/", "-1"), binary(x, "%", "1"), binary("0", pick(g, "/", "%"), d), binary(d, pick(g, "/", "%"), d))
}

// nearly is usually e itself.
func (g *generator) nearly(e string) string {
	if g.chance(85) {
		return e
	}
	return pick(g, binary(e, "+", "1"), "(- "+e+")", g.variable())
}

func (g *generator) edgeLiteral() string {
	if g.edges == 0 {
		return g.literal()
	}
	return g.edge().String()
}

func (g *generator) element(depth int) string {
	a := pick(g, g.arrays...)
	return a.name + "[" + g.index(a, depth) + "]"
}

// favouriteElement is so often the same that a caller and its callee meet at it.
func (g *generator) favouriteElement() string {
	return pick(g, g.arrays[0], pick(g, g.arrays...)).name + "[1]"
}

// index lies inside a, unless the program takes a risk.
func (g *generator) index(a array, depth int) string {
	if g.risky() {
		return pick(g, g.variable(), binary(g.variable(), "%", a.size), a.size, "-1", g.edgeLiteral())
	}
	if len(g.counters) > 0 && g.chance(75) {
		switch c := pick(g, g.counters...); {
		case c.indexes == a.name:
			return pick(g, c.name, c.name, binary(binary(a.size, "-", "1"), "-", c.name))
		case c.low > c.high: // its range is unknown
		case c.high-c.low < a.length:
			return offset(c.name, g.between(-c.low, a.length-1-c.high))
		case c.low >= 0:
			return binary(c.name, "%", a.size)
		}
	}
	if g.chance(50) {
		return g.small(0, a.length-1)
	}
	return binary(binary(binary(g.integer(depth), "%", a.size), "+", a.size), "%", a.size)
}

func offset(e string, by int) string {
	switch {
	case by < 0:
		return binary(e, "-", strconv.Itoa(-by))
	case by > 0:
		return binary(e, "+", strconv.Itoa(by))
	}
	return e
}

// condition may be an integer, which holds unless it is 0.
func (g *generator) condition(depth int) string {
	if !g.Strict && g.chance(8) {
		return g.integer(depth)
	}
	return g.boolean(depth)
}

// boolean is an expression of type bool.
func (g *generator) boolean(depth int) string {
	switch way := g.random.IntN(100); {
	case way < 2:
		return g.truth()
	case way < 14 && len(g.bools) > 0:
		return pick(g, g.bools...)
	case depth <= 0 || way < 65:
		return g.comparison(depth)
	case way < 73:
		return "(not " + g.condition(depth-1) + ")"
	case way < 83:
		return binary(g.boolean(depth-1), pick(g, "&", "|"), g.boolean(depth-1))
	}
	return binary(g.condition(depth-1), pick(g, "and", "or"), g.condition(depth-1))
}

func (g *generator) comparison(depth int) string {
	x, d := g.variable(), g.constantDivisor()
	switch g.random.IntN(12) {
	case 0:
		return binary(binary(binary(x, "/", d), "*", g.nearly(d)), g.relation(), g.nearly(x))
	case 1:
		return binary(binary(x, "%", pick(g, d, "2", g.divisor(0))), pick(g, "=", "!=", g.relation()), g.small(-1, 1))
	case 2:
		return binary(x, g.relation(), g.nearly(x))
	case 3, 4:
		return binary(x, g.relation(), g.variable())
	case 5, 6:
		return binary(x, g.relation(), g.literal())
	}
	return binary(g.operand(depth), g.relation(), g.operand(depth))
}

func (g *generator) relation() string { return pick(g, "=", "!=", "<", "<", "<=", ">", ">", ">=") }

func (g *generator) truth() string { return pick(g, "true", "false") }

// mayRead keeps reading rare enough for the input to last.
func (g *generator) mayRead() bool { return g.runs <= 8 && (g.current == nil || g.chance(20)) }

// tamed keeps a value that is stored again and again from doubling its length each time.
func (g *generator) tamed(e string) string {
	squared := g.squared
	g.squared = false
	repeated := g.runs > 3 || g.current != nil
	if squared && (repeated || g.Words) || (g.runs > 60 || g.Words && repeated) && strings.Contains(e, "*") {
		return binary(e, "%", g.modulus())
	}
	return e
}
