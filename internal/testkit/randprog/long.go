package randprog

import (
	"math/big"
	"strconv"
	"strings"
)

// longLoop lives on long integers for enough rounds that the VM decodes a superblock. Its variables and elements
// share values and then change them, which must not show through in each other.
func (g *generator) longLoop() {
	const length = 4
	if g.Words || !g.mayNest() || g.runs > 4 {
		return
	}
	s := span{counter: counter{name: g.fresh("r"), low: 1, high: g.between(12, 30)}, first: "1"}
	s.last = strconv.Itoa(s.high)
	variables := []string{g.pinned(g.longLiteral()), g.pinned(g.longLiteral()), g.pinned(g.longLiteral())}
	places, shown := variables, strings.Join(variables, ", ")
	j := s.name
	if !g.Core && g.chance(70) {
		a := g.fresh("a")
		j = g.fresh("j")
		g.line("int %s[%d];", a, length)
		for i := range length {
			g.line("%s[%d] := %s;", a, i, pick(g, g.longLiteral(), g.longLiteral(), pick(g, variables...)))
			shown += ", " + a + "[" + strconv.Itoa(i) + "]"
		}
		here, before := a+"["+j+"]", a+"["+offset(j, -1)+"]"
		places = append(places, here, here, here, before, before, a+"[0]")
	}
	g.forOver(s, s.high, func() {
		if j != s.name {
			g.line("for %s := %s do {", j, pick(g, "1 to 3", "3 downto 1"))
			defer g.line("};")
		}
		for range g.between(1, 4) {
			g.longStep(places, j)
		}
	})
	g.line("print(%s);", shown)
}

// longStep lets no value grow by more than a few words.
func (g *generator) longStep(places []string, counter string) {
	z, x, y := pick(g, places...), pick(g, places...), pick(g, places...)
	if g.chance(50) {
		x = z
	}
	constant := pick(g, g.longLiteral(), g.longLiteral(), g.constantDivisor(), counter)
	switch g.random.IntN(10) {
	case 0:
		g.line("%s := %s;", z, y)
	case 1:
		g.line("%s := %s;", z, binary(binary(binary(x, "*", pick(g, y, constant)), "+", y), "%", g.longLiteral()))
	case 2:
		g.line("%s := %s;", z, binary(x, "+", binary(y, pick(g, "/", "%"), constant)))
	case 3:
		g.line("%s := %s;", z, binary(x, pick(g, "*", "/", "%"), pick(g, counter, g.small(2, 9))))
	case 4:
		g.line("if (%s %s %s) then %s := (%[1]s - %[3]s);", x, g.relation(), y, z)
	default:
		g.line("%s := %s;", z, binary(x, pick(g, "+", "+", "+", "-"), pick(g, y, y, y, constant)))
	}
}

// longLiteral is of one to five words, often at or near a power of two, and never 0.
func (g *generator) longLiteral() string {
	n := new(big.Int).Lsh(big.NewInt(pick(g, 1, 1, 3, g.random.Int64()|1)), uint(pick(g, 61, 64, 128, 192, g.between(62, 250))))
	n.Add(n, big.NewInt(pick(g, 0, 0, -1, 1, g.random.Int64())))
	if g.chance(8) {
		return "(- " + n.String() + ")"
	}
	return n.String()
}
