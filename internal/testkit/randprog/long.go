package randprog

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
)

// LongLoops returns a short program of loops on long integers, which may run in frames at two depths.
func LongLoops(seed uint64, options Options) Program {
	g := &generator{Options: options, random: rand.New(rand.NewPCG(seed, 0x10)), scope: scope{runs: 1}, budget: 1000, fuel: 1}
	if g.Core || g.chance(70) {
		g.longLoop()
		return g.program()
	}
	g.line("proc loops(depth) {")
	g.longLoop()
	g.line("if (depth > 0) then loops(depth - 1);\n}\nloops(1);")
	return g.program()
}

// longLoop lives on long integers for enough rounds that the VM decodes a superblock, and the native tier compiles
// that. Its variables and elements share values and then change them, which must not show through in each other.
func (g *generator) longLoop() {
	const length = 4
	if g.Words || !g.mayNest() || g.runs > 4 {
		return
	}
	s := span{counter: counter{name: g.fresh("r"), low: 1, high: g.between(12, 40)}, first: "1"}
	s.last = strconv.Itoa(s.high)
	variables := []string{g.pinned(g.longLiteral()), g.pinned(g.longLiteral()), g.pinned(g.longLiteral())}
	places, shown := variables, strings.Join(variables, ", ")
	j, size := s.name, "4"
	if !g.Core && g.chance(70) {
		a := g.fresh("a")
		j = g.fresh("j")
		g.line("int %s[%d];", a, length)
		for i := range length {
			g.line("%s[%d] := %s;", a, i, pick(g, g.longLiteral(), g.longLiteral(), pick(g, variables...)))
			shown += ", " + a + "[" + strconv.Itoa(i) + "]"
		}
		here, before := a+"["+j+"]", a+"["+offset(j, -1)+"]"
		size = "len(" + a + ")"
		places = append(places, a+"[0]", here, here, before, before, here)
	}
	g.forOver(s, s.high, func() {
		if j != s.name {
			g.line("for %s := %s do {", j, pick(g, "1 to 3", "3 downto 1"))
			defer g.line("};")
		}
		for range g.between(1, 4) {
			g.longStep(places, pick(g, j, j, size))
		}
	})
	g.line("print(%s);", shown)
}

// longStep lets no value grow by more than a few words.
func (g *generator) longStep(places []string, short string) {
	z, x, y := pick(g, places...), pick(g, places...), pick(g, places...)
	if g.chance(50) {
		x = z
	}
	constant := pick(g, g.longLiteral(), g.longLiteral(), g.constantDivisor(), short)
	switch g.random.IntN(20) {
	case 0:
		g.line("%s := %s;", z, y)
	case 1:
		g.line("%s := %s;", z, binary(binary(binary(x, "*", pick(g, y, constant)), "+", y), "%", g.longLiteral()))
	case 2:
		g.line("%s := %s;", z, binary(x, "+", binary(y, pick(g, "/", "%"), constant)))
	case 3:
		g.line("%s := %s;", z, binary(x, pick(g, "*", "/", "%"), pick(g, short, g.small(2, 9))))
	case 4:
		g.line("if (%s %s %s) then %s := (%[1]s - %[3]s);", x, g.relation(), y, z)
	case 5:
		g.line("if (%s %s %s) then %s := %s else %[4]s := %[6]s;", x, g.relation(), pick(g, y, constant), z, y, pick(g, x, constant))
	case 6: // a square is known not to be negative, so this may become a shift or a mask
		square := binary(binary(x, "*", x), "%", pick(g, g.longLiteral(), "340282366920938463463374607431768211507"))
		g.line("%s := %s;", z, binary(binary(square, pick(g, "/", "/", "%"), pick(g, "2", "8", "4294967296")), "+", y))
	case 7:
		g.line("if ((%s %% 2) = 0) then %s := (%[1]s / 2) else %[2]s := (%[3]s + 1);", x, z, y)
	case 8:
		g.line("%s := %s;\n%[2]s := %[3]s;\n%[3]s := %[1]s;", places[0], x, y)
	case 9: // the result is short, or nearly so
		g.line("%s := %s;", z, binary(binary(x, "+", pick(g, short, "2305843009213693951", "(- 2305843009213693952)")), "-", pick(g, x, z, y)))
	case 10:
		test := binary(binary(x, g.relation(), y), pick(g, "and", "or"), binary(z, g.relation(), constant))
		g.line("bool %s;\n%[1]s := %s;\nif %[1]s then %[3]s := (%[3]s + %[4]s);", g.fresh("b"), test, z, short)
	case 11: // a value turns short in place, and long again
		g.line("%s := (%[1]s %% %s);\nif (%[1]s < 5) then %[1]s := (%[1]s + 1);\n%[1]s := (%[1]s + %[3]s);", z, short, g.longLiteral())
	case 12: // the last two are neighbours, if there are elements
		g.line("%s := (%s - %s);", places[len(places)-1], pick(g, x, "2"+strings.Repeat("0", 80)), places[len(places)-2])
	default:
		g.line("%s := %s;", z, binary(x, pick(g, "+", "+", "+", "-"), pick(g, y, y, y, constant)))
	}
}

// longLiteral is of one to five words, often at or near a power of two, and never 0.
func (g *generator) longLiteral() string {
	n := new(big.Int).Lsh(big.NewInt(pick(g, 1, 1, 3, g.random.Int64()|1)), uint(pick(g, 61, 64, 128, 192, g.between(62, 250))))
	n.Add(n, big.NewInt(pick(g, 0, 0, -1, 1, g.random.Int64())))
	if g.chance(15) {
		return "(- " + n.String() + ")"
	}
	return n.String()
}
