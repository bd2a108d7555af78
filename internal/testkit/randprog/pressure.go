package randprog

import (
	"slices"
	"strings"
)

// registerPressure keeps about as many values alive around a loop as a processor has registers, or many more.
func (g *generator) registerPressure() {
	if !g.mayNest() || g.runs*20 > g.budget || g.inPythonForm() {
		return
	}
	g.group(func() {
		names := g.declareLocals(pick(g, g.between(10, 20), g.between(10, 20), g.between(20, 24)))
		g.countedFor(g.between(2, 12), func() {
			for range g.between(1, 2) {
				g.crowdedRound(names)
			}
		})
		g.line("hash := ((%s) %% 1000003);", strings.Join(names, " + "))
	})
}

// crowdedRound computes temporaries, and only copies them once the other variables have pushed them out.
func (g *generator) crowdedRound(names []string) {
	var temporaries []string
	for range g.between(1, 3) {
		t, source := pick(g, names...), pick(g, g.counters[len(g.counters)-1].name, g.variable())
		g.line("%s := %s;", t, binary(source, pick(g, "+", "+", "-", "*"), g.small(2, 9)))
		g.line("%s := %s;", pick(g, names...), binary(t, pick(g, "%", "%", "/"), g.small(2, 9)))
		temporaries = append(temporaries, t)
	}
	modulus := pick(g, "", "64", "64", g.modulus())
	for _, name := range names {
		if slices.Contains(temporaries, name) {
			continue
		}
		sum := binary(pick(g, name, name, pick(g, names...)), pick(g, "+", "+", "-"), pick(g, pick(g, names...), g.integer(g.between(0, 1))))
		if modulus != "" {
			sum = binary(sum, "%", modulus)
		}
		g.assign(name, sum)
		if g.chance(4) {
			g.command()
		}
	}
	for range g.between(1, 2) {
		g.shuffleOf(names, temporaries)
	}
}

// shuffle is a branch whose arms copy and reassign several variables, which native code may do without a jump.
func (g *generator) shuffle() {
	names := []string{g.target(), g.target(), g.target(), g.target()}
	g.shuffleOf(names, names)
}

func (g *generator) shuffleOf(names, favourites []string) {
	few := append([]string{pick(g, names...), pick(g, names...), pick(g, names...)}, favourites...)
	arm := func() {
		for range g.between(1, 3) {
			from := pick(g, pick(g, few...), pick(g, favourites...))
			g.line("%s := %s;", pick(g, pick(g, few...), pick(g, names...)), pick(g, from, from, from, g.small(0, 3), offset(from, g.between(-2, 2))))
		}
	}
	tested := pick(g, names...)
	test := pick(g, binary(tested, g.relation(), g.small(0, 9)), binary(tested, g.relation(), pick(g, names...)), binary(binary(tested, "%", "2"), "=", "0"))
	g.ifElse(test, arm, pick(g, nil, arm, arm))
}
