package randprog

import "strings"

// assertion holds, unless the program takes a risk.
func (g *generator) assertion() {
	condition := g.condition(1)
	if !g.oftenRisky() {
		x := g.variable()
		condition = binary(condition, "or", binary(binary(x, "∸", g.atom()), ">=", "0"))
	}
	g.line("%s %s;", pick(g, "assert", "assert", "assume"), condition)
}

// compoundUpdate changes a variable or an element with one of the signs for that.
func (g *generator) compoundUpdate() {
	target := g.target()
	if len(g.arrays) > 0 && g.chance(50) {
		target = g.element(1)
	}
	switch g.random.IntN(4) {
	case 0:
		g.line("%s%s;", target, pick(g, "++", "--"))
	case 1:
		g.line("%s %s %s;", target, pick(g, "/=", "%="), g.divisor(0))
	default:
		g.line("%s %s %s;", target, pick(g, "+=", "-="), g.tamed(g.integer(1)))
	}
}

// valuedLocals declares locals with values, of which the first may hide a variable that its value reads.
func (g *generator) valuedLocals() {
	if !g.mayNest() || g.inPythonForm() {
		return
	}
	g.group(func() {
		name, flag := pick(g, g.fresh("v"), g.target()), g.fresh("q")
		g.line("%s %s := %s;", pick(g, "var", "int"), name, g.tamed(g.integer(2)))
		g.line("var %s := %s;", flag, g.boolean(1))
		g.ints, g.bools = append(g.withoutVariable(name), variable{name: name}), append(g.bools, flag)
		g.commands()
		g.line("hash := ((hash + %s) %% 1000003);", name)
	})
}

// declareResults returns the end of a procedure's parameters, which follows the others without a comma.
func (g *generator) declareResults(p *procedure) string {
	var names []string
	for range p.results {
		name := g.fresh("r")
		names, g.ints = append(names, name), append(g.ints, variable{name: name})
	}
	return resultList(names)
}

// receivers returns the end of a call's arguments.
func (g *generator) receivers(p *procedure) string {
	var names []string
	for range p.results {
		names = append(names, g.target())
	}
	return resultList(names)
}

func resultList(names []string) string {
	if names == nil {
		return ""
	}
	return "; " + strings.Join(names, ", ")
}
