package randprog

import (
	"slices"
	"strconv"
	"strings"
)

// A procedure takes integers, then arrays, and then variables for its results. If it is recursive, a depth comes first.
type procedure struct {
	name         string
	ints, arrays int
	results      int
	depth        string // the name of that parameter, or ""
	maxDepth     int
	selfCalls    int
	python       bool // its header ends in a colon, so the names that it assigns are local
	cost         int  // commands that one call may run
}

func (g *generator) inPythonForm() bool { return g.current != nil && g.current.python }

func (g *generator) declareArraysAndProcedures() {
	// The declarations are held back, so that a call can come before them.
	start := g.text.String()
	g.text.Reset()
	for range pick(g, 0, 0, 1, 1, 2, 3) {
		g.declareArray()
	}
	declarations := g.text.String()
	g.text.Reset()
	g.text.WriteString(start)
	for range pick(g, 0, 0, 1, 2, 3, 5) {
		g.defineProcedure()
	}
	if g.risky() {
		outer := g.scope
		g.arrays = nil
		g.invoke()
		g.scope = outer
	}
	g.text.WriteString(declarations)
}

func (g *generator) defineProcedure() {
	p := &procedure{name: g.fresh("f"), ints: pick(g, 0, 1, 1, 2, 2, 3, 8), arrays: pick(g, 0, 0, 0, 1, 2), python: g.chance(12)}
	p.results = pick(g, 0, 0, 0, 0, 1, 1, 3)
	if g.chance(30) {
		p.depth, p.maxDepth = g.fresh("d"), pick(g, 2, 3, 4, 14)
	}
	outer, budget := g.scope, g.budget
	g.current, g.cost, g.fuel, g.budget = p, 0, pick(g, 0, 0, 1, 3, 6, 10), min(budget, 20)
	g.seen, g.ints = nil, g.visibleGlobals()
	parameters := strings.Join(g.declareParameters(p), ", ") + g.declareResults(p)
	if p.python {
		g.line("def %s(%s):", p.name, parameters)
		g.within(g.procedureBody)
	} else {
		g.line("proc %s(%s) {", p.name, parameters)
		g.within(g.procedureBody)
		g.line("}")
	}
	p.cost = (g.cost + 1) * p.activations()
	g.scope, g.budget, g.current, g.procs = outer, budget, nil, append(g.procs, p)
}

// visibleGlobals leaves some top-level variables untouched by the procedure.
func (g *generator) visibleGlobals() []variable {
	share := pick(g, 0, 30, 60, 100)
	if g.current.python && g.Strict && g.risk == 0 {
		share = 0 // assigning one would make it an unset local
	}
	var visible []variable
	for _, v := range g.ints {
		if g.chance(share) {
			visible = append(visible, variable{name: v.name})
		}
	}
	return visible
}

func (g *generator) declareParameters(p *procedure) (parameters []string) {
	if p.depth != "" {
		parameters = append(parameters, p.depth)
		g.counters = append(g.counters, counter{name: p.depth, low: 0, high: p.maxDepth})
	}
	if len(g.ints) == 0 {
		p.ints = max(p.ints, 1)
	}
	for range p.ints {
		name := g.fresh("k")
		parameters, g.ints = append(parameters, name), append(g.ints, variable{name: name})
	}
	for range p.arrays {
		name := g.fresh("b")
		parameters, g.arrays = append(parameters, name+"[]"), append(g.arrays, array{name, minLength, "len(" + name + ")"})
	}
	return parameters
}

func (g *generator) procedureBody() {
	p := g.current
	if p.depth != "" {
		p.selfCalls = -1 // none before the base case
		g.baseCases(p.depth)
		p.selfCalls = 0
	}
	if !p.python && g.chance(40) {
		g.declareLocals(g.between(1, 3))
	}
	if g.chance(40) || p.python { // a body that started with a brace would end with it
		g.update()
	}
	if len(g.arrays) > 0 && g.chance(60) {
		element := g.favouriteElement()
		g.line("%s := (%[1]s + %s);", element, g.small(1, 3))
	}
	if p.arrays > 0 && g.chance(50) {
		g.rereadElement()
	}
	for g.fuel > 0 {
		g.command()
	}
	g.finalReturn()
}

// baseCases writes one or two early returns, with an effect before or within some.
func (g *generator) baseCases(depth string) {
	for last := range pick(g, 1, 1, 2) {
		if g.chance(15) {
			g.update()
		}
		test := binary(depth, "<=", strconv.Itoa(last))
		g.ifElse(pick(g, test, test, binary(test, "or", g.comparison(0))), func() {
			if g.chance(30) {
				g.update()
			}
			g.line("return %s;", g.tamed(g.integer(1)))
		}, nil)
	}
}

func (g *generator) finalReturn() {
	switch p := g.current; {
	case p.depth != "" && p.selfCalls == 0:
		call := g.callOf(p, 1)
		g.line("return %s;", pick(g, call, binary(g.atom(), pick(g, "+", "-"), call), binary(call, "+", g.atom())))
	case g.chance(85) && (p.results == 0 || g.chance(40)):
		g.line("return %s;", g.tamed(g.integer(2)))
	default:
		g.assignment()
	}
}

// activations is the most times that one call from outside enters p.
func (p *procedure) activations() int {
	if p.selfCalls > 1 {
		return 2 << p.maxDepth
	}
	return p.maxDepth + 1
}

// call writes a call, if some procedure is cheap enough for this place.
func (g *generator) call(depth int) (string, bool) {
	candidates := slices.DeleteFunc(slices.Clone(g.procs), func(p *procedure) bool {
		return p.cost*g.runs > 12*g.budget || p.arrays > 0 && len(g.arrays) == 0
	})
	if p := g.current; p != nil && p.depth != "" && g.runs == 1 && (p.selfCalls == 0 || p.selfCalls == 1 && p.maxDepth < 5) {
		candidates = append(candidates, p, p)
	}
	if len(candidates) == 0 {
		return "", false
	}
	return g.callOf(pick(g, candidates...), depth), true
}

func (g *generator) callOf(p *procedure, depth int) string {
	g.cost += g.runs*p.cost + 1
	var args []string
	switch {
	case p == g.current:
		p.selfCalls++
		args = append(args, offset(p.depth, -1))
	case p.depth != "":
		args = append(args, g.small(p.maxDepth/2, p.maxDepth))
	}
	squared := g.squared
	for range p.ints {
		args = append(args, g.tamed(g.integer(min(depth, 1))))
	}
	g.squared = squared
	for i := range p.arrays {
		if i > 0 && g.chance(50) {
			args = append(args, args[len(args)-1])
		} else {
			args = append(args, pick(g, g.arrays...).name)
		}
	}
	return p.name + "(" + strings.Join(args, ", ") + g.receivers(p) + ")"
}

func (g *generator) invoke() {
	if call, ok := g.call(1); ok {
		g.line("%s;", call)
	}
}

// callAmidReads reads a variable or an element on both sides of a call that may change it.
func (g *generator) callAmidReads() {
	call, ok := g.call(0)
	if !ok {
		return
	}
	x := g.target()
	if len(g.arrays) > 0 && g.chance(30) {
		x = g.favouriteElement()
	}
	g.assign(pick(g, x, g.target()), binary(binary(x, "+", call), pick(g, "+", "-"), x))
}
