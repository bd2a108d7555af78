package randprog

import (
	"strconv"

	"impvm/internal/num"
)

// A keySet is evenly spaced keys, and the value that is tested against them.
type keySet struct {
	selector string
	base     num.Int
	stride   int
	count    int
	mark     string // the variable in which each arm leaves its mark
}

func (k keySet) key(i int) string { return num.Add.Apply(k.base, num.Of(int64(i*k.stride))).String() }

// multiway tests one value against many constants, in a loop that takes it through all of them and a few more.
func (g *generator) multiway() {
	if !g.mayNest() {
		return
	}
	k := keySet{base: num.Of(int64(g.between(-3, 3))), stride: pick(g, 1, 1, 1, 2, 7, 1000), count: g.between(3, 12), mark: g.target()}
	if !g.Words && g.chance(10+g.edges) {
		k.base = num.Sub.Apply(g.landmark(), num.Of(int64(g.between(0, k.count))))
	}
	tests := func() {
		pick(g, g.keyChain, g.keyChain, g.keyRun, func(k keySet) { g.keyTree(k, 0, k.count) })(k)
	}
	shape := func() {
		if g.chance(15) { // other tests of the value lead to these, but not on every path
			g.ifElse(g.comparison(0), func() { g.keyArm(k) }, tests)
		}
		tests()
	}
	k.selector = g.variable()
	if g.runs*k.count > 4*g.budget || g.chance(15) {
		shape() // it may be unset, or long
		return
	}
	g.countedFor(k.count+3, func() {
		value := binary(binary(binary(g.counters[len(g.counters)-1].name, "-", "1"), "*", strconv.Itoa(k.stride)), "+", k.base.String())
		k.selector = g.target()
		switch {
		case g.chance(25):
			k.selector = value
		case len(g.arrays) > 0 && g.chance(30):
			k.selector = pick(g, g.arrays...).name + "[1]"
			fallthrough
		default:
			g.line("%s := %s;", k.selector, value)
		}
		shape()
	})
}

// keyTest mostly picks key i, in one of many spellings.
func (g *generator) keyTest(k keySet, i int) string {
	x, key, other := k.selector, k.key(i), k.key(g.between(0, k.count))
	switch g.random.IntN(24) {
	case 0, 1:
		return binary(key, "=", x)
	case 2, 3:
		return binary(binary(x, "=", key), pick(g, "or", "|"), binary(x, "=", other))
	case 4, 5:
		return binary(binary(key, pick(g, "<=", "<"), x), pick(g, "and", "&"), binary(x, pick(g, "<=", "<"), k.key(i+2)))
	case 6:
		return "(not " + binary(x, "!=", key) + ")"
	case 7:
		return binary(x, g.relation(), key)
	case 8, 9:
		return binary(binary(x, "=", pick(g, key, k.key(i-1))), "and", g.comparison(1))
	case 10:
		return binary(g.nearly(x), "=", other)
	}
	return binary(x, "=", key)
}

func (g *generator) keyArm(k keySet) {
	g.within(func() {
		if k.mark != k.selector || g.chance(20) {
			g.line("%[1]s := (((%[1]s * 3) + %s) %% 1000003);", k.mark, g.small(1, 999))
		}
		switch {
		case g.fuel > 0 && g.chance(15):
			g.command()
		case g.chance(4) && k.selector[0] != '(' && k.selector == g.target():
			g.line("%s := %s;", k.selector, k.key(g.between(0, k.count)))
		default:
			g.line("skip;")
		}
	})
}

func (g *generator) keyChain(k keySet) {
	for i := range k.count {
		if i == 0 {
			g.line("if %s then {", g.keyTest(k, i))
		} else {
			g.line("} else if %s then {", g.keyTest(k, i))
		}
		g.keyArm(k)
	}
	if g.chance(50) {
		g.line("} else {")
		g.keyArm(k)
	}
	g.line("};")
}

// keyRun is separate ifs, whose arms may leave.
func (g *generator) keyRun(k keySet) {
	exits := []string{"skip"}
	if g.mayContinue && !g.Core {
		exits = append(exits, "continue", "continue")
	}
	if g.current != nil {
		exits = append(exits, "return "+k.mark)
	}
	exit := pick(g, exits...)
	for i := range k.count {
		g.line("if %s then {", g.keyTest(k, i))
		g.keyArm(k)
		g.line("  %s;", pick(g, exit, exit, exit, exit, exit, "skip"))
		g.line("};")
	}
}

func (g *generator) keyTree(k keySet, low, high int) {
	if high-low <= 1 {
		g.keyArm(k)
		return
	}
	middle := g.between(low+1, high-1)
	below, above := func() { g.keyTree(k, low, middle) }, func() { g.keyTree(k, middle, high) }
	if g.chance(50) {
		g.ifElse(binary(k.selector, "<", k.key(middle)), below, above)
	} else {
		g.ifElse(binary(k.key(middle-1), "<", k.selector), above, below)
	}
}
