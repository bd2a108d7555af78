package randprog

import (
	"slices"
	"strconv"
	"strings"

	"impvm/internal/num"
)

// A scope is what the generator knows at one place in the text. A nested body works on a copy.
type scope struct {
	ints     []variable // may be assigned
	bools    []string
	counters []counter // may only be read
	arrays   []array
	seen     []string // expressions worth repeating, for value numbering
	runs     int      // the most times that this place runs
	depth    int

	mayBreak, mayContinue bool
}

type variable struct {
	name  string
	loose bool // undeclared and known to be an int, so it may be given a truth value
}

// A counter belongs to a loop.
type counter struct {
	name      string
	low, high int    // its range, if low <= high
	indexes   string // an array that it stays inside
}

// minLength is the least length of any array that the generator goes on to use.
const minLength = 4

type array struct {
	name   string
	length int // a lower bound
	size   string
}

// within writes a body one level deeper. Its declarations end with it.
func (g *generator) within(body func()) {
	outer := g.scope
	g.indent++
	g.depth++
	body()
	g.indent--
	g.scope = outer
}

func (g *generator) declareGlobals() {
	for i := range pick(g, 2, 3, 3, 4, 6, 9, 20) {
		g.declareGlobal("x" + strconv.Itoa(i))
	}
	for i := range g.between(0, 3) {
		g.declareGlobalBool("p" + strconv.Itoa(i))
	}
	g.line("hash := 0;")
}

func (g *generator) declareGlobal(name string) {
	v := variable{name: name}
	switch way := g.random.IntN(10); {
	case way < 4:
		g.memory = append(g.memory, Setting{name, g.value()})
	case way < 6:
		g.line("read(%s);", name)
		g.input = append(g.input, g.literal())
	case way < 7:
		g.line("int %s;", name)
		if g.chance(50) {
			g.memory = append(g.memory, Setting{name, g.value()})
		}
	case way < 8 && (!g.Strict || g.risk > 0): // it starts unset
	default:
		g.line("%s := %s;", name, g.literal())
		v.loose = !g.Strict
	}
	g.ints = append(g.ints, v)
}

func (g *generator) declareGlobalBool(name string) {
	switch g.random.IntN(4) {
	case 0:
		g.line("bool %s;", name)
	case 1:
		g.line("bool %s;", name)
		g.line("read(%s);", name)
		g.input = append(g.input, g.truth())
	case 2:
		g.line("%s := %s;", name, g.truth())
	default: // the assignment gives it its type, but perhaps no value
		g.line("if (%s < 3) then %s := %s;", g.variable(), name, g.truth())
		if g.chance(50) || g.Strict && !g.risky() {
			g.memory = append(g.memory, Setting{name, num.OfBool(g.chance(50))})
		}
	}
	g.bools = append(g.bools, name)
}

// declareLocals declares integers, sometimes under a name that hides a top-level one, and sets most of them.
func (g *generator) declareLocals(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = g.fresh("v")
	}
	if hidden := g.target(); hidden[0] == 'x' && g.chance(20) {
		names[0] = hidden
		g.ints = g.withoutVariable(hidden)
	}
	g.line("int %s;", strings.Join(names, ", "))
	for _, name := range names {
		g.ints = append(g.ints, variable{name: name})
		if g.chance(85) {
			g.assign(name, g.integer(1))
		}
	}
	return names
}

// withoutVariable returns the integer variables but for one that a declaration hides.
func (g *generator) withoutVariable(name string) []variable {
	return slices.DeleteFunc(slices.Clone(g.ints), func(v variable) bool { return v.name == name })
}

func (g *generator) declareArray() array {
	a := array{name: g.fresh("a"), length: g.between(minLength, 9)}
	a.size = strconv.Itoa(a.length)
	size := a.size
	switch {
	case g.risky() && g.chance(40):
		size = pick(g, "0", "-1", binary(g.variable(), "%", "9"), "-"+g.modulus())
	case g.chance(35): // a length that the compiler cannot know
		a.size = g.fresh("n")
		g.line("int %s;", a.size)
		g.line("%s := %s;", a.size, binary(binary(g.variable(), "%", "3"), "+", strconv.Itoa(a.length+2)))
		size = a.size
	}
	g.line("int %s[%s];", a.name, size)
	g.arrays = append(g.arrays, a)
	return a
}

func (g *generator) integerNames() []string {
	names := []string{"hash"}
	for _, v := range g.ints {
		names = append(names, v.name)
	}
	return names
}

// target is a variable to assign. Recent ones are likelier, so that locals get used.
func (g *generator) target() string { return g.assignable().name }

func (g *generator) assignable() variable {
	if g.chance(40) {
		return pick(g, g.ints[max(0, len(g.ints)-3):]...)
	}
	return pick(g, g.ints...)
}

// variable is an integer variable to read.
func (g *generator) variable() string {
	if len(g.counters) > 0 && g.chance(25) {
		return pick(g, g.counters...).name
	}
	return g.target()
}
