package opt

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/opt/internal/poly"
)

// Symbolic execution of a loop's body, for closed forms. A value is a polynomial in atoms: the header's phis, the
// values from before the loop, and the results of operations that are not polynomial.

// round is the variable that counts the rounds since the start of a leap. The header's phis come next.
const round poly.Var = 0

// A symbol is what is known of a value.
type symbol struct {
	poly.Poly            // in which an unset value counts as 0
	source    *ssa.Value // the value from before the round that it is, if any, and which may be unset
}

// A formula is an operation on symbols.
type formula struct {
	op   ssa.Op
	rel  num.Op
	args []symbol
}

type atom struct {
	source *ssa.Value // or else it is the result of the formula
	formula
	varies bool // from round to round
}

// A symbolicLoop is what the paths around one loop share.
type symbolicLoop struct {
	*closer
	*ssa.Loop
	site        ssa.Site
	atoms       []atom // by variable
	hopeless    bool   // some path has no closed form
	mayGetStuck bool   // in an inner loop
}

func newSymbolicLoop(c *closer, loop *ssa.Loop, site ssa.Site) *symbolicLoop {
	l := &symbolicLoop{closer: c, Loop: loop, site: site, atoms: []atom{round: {varies: true}}}
	for _, phi := range loop.Header.Phis {
		l.atoms = append(l.atoms, atom{source: phi, varies: true})
	}
	return l
}

func (l *symbolicLoop) isPhi(x poly.Var) bool  { return l.atoms[x].varies && l.atoms[x].source != nil }
func (l *symbolicLoop) varies(x poly.Var) bool { return l.atoms[x].varies }

// isOpaque reports whether x varies in a way that is not known.
func (l *symbolicLoop) isOpaque(x poly.Var) bool { return l.varies(x) && !l.isPhi(x) }

func (l *symbolicLoop) intern(a atom) poly.Var {
	i := slices.IndexFunc(l.atoms, func(b atom) bool {
		return a.source == b.source && a.op == b.op && a.rel == b.rel &&
			slices.EqualFunc(a.args, b.args, func(x, y symbol) bool { return x.Equal(y.Poly) })
	})
	if i < 0 {
		i, l.atoms = len(l.atoms), append(l.atoms, a)
	}
	return poly.Var(i)
}

// outer returns the symbol of a header's phi, or of a value from before the loop.
func (l *symbolicLoop) outer(v *ssa.Value) symbol {
	switch {
	case v.Op == ssa.Unset:
		return symbol{nil, v}
	case v.Op == ssa.Const && poly.OfInt(l.Header.Func.Int(v)).IsSmall():
		return symbol{poly.OfInt(l.Header.Func.Int(v)), v}
	case v.Op == ssa.Add && v.Args[1].IsShortConst() && v.Args[0].Op != ssa.Add: // relates n - 1 to n
		return symbol{l.outer(v.Args[0]).Offset(v.Args[1].Word), v}
	}
	return symbol{l.intern(atom{source: v}).Poly(), v}
}

// A choice is the way that a path goes at a test.
type choice struct {
	holds bool
	open  bool      // it could go either way
	test  poly.Poly // if it is one of the body's
}

// A step is something that a leap must do first: a Branch on whether its argument is at least 0, or an operation.
type step struct {
	formula
	failing *ssa.Value // the value whose error it may raise, if any
	result  poly.Var
}

// A path is one way around a loop.
type path struct {
	*symbolicLoop
	choices []choice // those from chosen on are still to be followed
	chosen  int
	values  map[*ssa.Value]symbol
	read    map[*ssa.Value]bool // the sources that matter to the round, or to what follows it
	escapes map[*ssa.Value]bool // those that may leave the loop as they are, and so unset
	facts   poly.Facts
	steps   []step
	next    map[poly.Var]symbol // what the phis get for the next round
	leap
}

// findPaths returns the paths around the loop, in depth-first order, or nil unless all of them have closed forms.
// Each run repeats the choices of the last, up to the last that it can make differently.
func (l *symbolicLoop) findPaths() (paths []*path) {
	var choices []choice
	for range closedFormRuns {
		p := &path{symbolicLoop: l, choices: choices, values: map[*ssa.Value]symbol{}, read: map[*ssa.Value]bool{}}
		p.escapes = map[*ssa.Value]bool{}
		if p.run() {
			paths = append(paths, p)
		}
		if l.hopeless || l.fuel <= 0 {
			break
		}
		last := len(p.choices) - 1
		for last >= 0 && !(p.choices[last].open && p.choices[last].holds) {
			last--
		}
		if last < 0 {
			return paths
		}
		choices = slices.Clone(p.choices[:last+1])
		choices[last].holds = false
	}
	return nil
}

// run follows the path, and reports whether it comes back to the header.
func (p *path) run() bool {
	for _, phi := range p.Header.Phis {
		p.define(phi, p.outer(phi))
	}
	laps := map[*ssa.Block]int{}
	for b := p.Header; !p.hopeless && p.fuel > 0; {
		for _, v := range b.Values {
			p.define(v, p.evaluate(v))
		}
		steps, facts, succ := len(p.steps), len(p.facts), b.Succs[0]
		if test := b.Exit; test.Op == ssa.Branch && !p.compare(test.Rel, p.use(test.Args[0]), p.use(test.Args[1])) {
			succ = b.Succs[1]
		}
		switch {
		case p.hopeless || !p.Contains(succ):
			return false
		case succ == p.Header:
			p.comeBack(b, steps, facts)
			return true
		case !succ.Dominates(b):
			laps[succ] = 0
		case laps[succ] == closedFormLaps:
			p.mayGetStuck = true
			return false
		}
		laps[succ]++
		for i, arg := range p.arguments(b, succ) {
			p.define(succ.Phis[i], arg)
		}
		b = succ
	}
	return false
}

// comeBack ends the round at latch, whose branch added the steps and facts beyond the given numbers.
func (p *path) comeBack(latch *ssa.Block, steps, facts int) {
	p.next = map[poly.Var]symbol{}
	for i, arg := range p.arguments(latch, p.Header) {
		p.next[round+1+poly.Var(i)], p.read[arg.source] = arg, true
	}
	var again []poly.Poly
	if leavesLoop(latch, p.Loop) {
		again = tests(p.steps[steps:])
		p.steps, p.facts = p.steps[:steps], p.facts[:facts]
	}
	p.planLeap(again, !isEquality(latch.Exit))
}

func tests(steps []step) (tests []poly.Poly) {
	for _, s := range steps {
		if s.op == ssa.Branch {
			tests = append(tests, s.args[0].Poly)
		}
	}
	return tests
}

func (p *path) arguments(from, to *ssa.Block) (args []symbol) {
	for _, phi := range to.Phis {
		args = append(args, p.symbolOf(phi.Args[to.PredIndex(from)]))
	}
	return args
}

func (p *path) symbolOf(v *ssa.Value) symbol {
	if s, ok := p.values[v]; ok {
		return s
	}
	return p.outer(v)
}

func (p *path) use(v *ssa.Value) symbol {
	s := p.symbolOf(v)
	p.read[s.source] = true
	return s
}

func (p *path) define(v *ssa.Value, s symbol) {
	p.fuel--
	p.values[v] = s
	if s.source != nil && slices.ContainsFunc(p.users.of(v), func(user *ssa.Value) bool { return !p.Contains(user.Block) }) {
		p.read[s.source], p.escapes[s.source] = true, true
	}
}

func (p *path) evaluate(v *ssa.Value) symbol {
	o := formula{op: v.Op, rel: v.Rel}
	for _, arg := range v.Args {
		o.args = append(o.args, p.use(arg))
	}
	x, y := o.args[0], o.args[len(o.args)-1]
	if v.Op == ssa.Copy {
		return x
	}
	if v.Op == ssa.Require && x.source != nil { // if the first round passes, all do
		p.steps = append(p.steps, step{formula: o, failing: v})
	}
	if result, ok := p.polynomial(v, x, y); ok && result.IsSmall() {
		return symbol{Poly: result}
	}
	result := p.apply(o)
	switch {
	case !p.varies(result) && v.MayFail():
		p.steps = append(p.steps, step{o, v, result})
	case !p.varies(result):
		p.steps = append(p.steps, step{o, nil, result})
	case v.MayFail() && !p.proves(y.Offset(-1)):
		p.hopeless = true
	}
	return symbol{Poly: result.Poly()}
}

// polynomial returns the result of v on x and y, if that is one.
func (p *path) polynomial(v *ssa.Value, x, y symbol) (poly.Poly, bool) {
	switch v.Op {
	case ssa.OrZero, ssa.Require:
		return x.Poly, true
	case ssa.Add:
		return x.Plus(y.Poly), true
	case ssa.Sub:
		return x.Minus(y.Poly), true
	case ssa.Mul, ssa.And:
		return x.Times(y.Poly), true
	case ssa.Or:
		return x.Plus(y.Poly).Minus(x.Times(y.Poly)), true
	case ssa.Div:
		return x.ExactQuotient(y.Poly)
	case ssa.Compare:
		if difference := x.Minus(y.Poly); !difference.HasFunc(p.varies) || difference.HasFunc(p.isOpaque) {
			return nil, false
		}
		if p.compare(v.Rel, x, y) {
			return poly.Of(1), true
		}
		return nil, true
	}
	return nil, false
}

// apply returns the atom that stands for the result of o.
func (p *path) apply(o formula) poly.Var {
	varies := slices.ContainsFunc(o.args, func(arg symbol) bool { return arg.HasFunc(p.varies) })
	result := p.intern(atom{formula: o, varies: varies})
	if o.op == ssa.Div && p.proves(o.args[0].Poly) && p.proves(o.args[1].Offset(-1)) {
		remainder := o.args[0].Minus(result.Poly().Times(o.args[1].Poly))
		p.facts = append(p.facts, result.Poly(), remainder, o.args[1].Minus(remainder).Offset(-1))
	}
	return result
}

// compare returns the outcome of one of the body's tests.
func (p *path) compare(rel num.Op, x, y symbol) bool {
	difference := x.Minus(y.Poly)
	holds := func(test poly.Poly) bool { return p.decide(test, difference) }
	switch rel {
	case num.GreaterEqual, num.Less:
		return holds(difference) == (rel == num.GreaterEqual)
	case num.LessEqual, num.Greater:
		return holds(difference.Negated()) == (rel == num.LessEqual)
	}
	return (holds(difference) && holds(difference.Negated())) == (rel == num.Equal)
}

func (p *path) proves(test poly.Poly) bool { return p.facts.Prove(test, &p.fuel) }

// opposite returns what is at least 0 just where test is not.
func opposite(test poly.Poly) poly.Poly { return test.Negated().Offset(-1) }

// decide reports whether test is at least 0 on this path. If the facts leave that open, the path makes a choice.
func (p *path) decide(test, ofBody poly.Poly) bool {
	if p.chosen == len(p.choices) {
		holds := !p.proves(opposite(test))
		p.choices = append(p.choices, choice{holds, holds && !p.proves(test), ofBody})
	}
	c := p.choices[p.chosen]
	p.chosen++
	p.hopeless = p.hopeless || c.open && ofBody.HasFunc(p.isOpaque)
	if c.open && c.holds {
		p.check(test)
	} else if c.open {
		p.check(opposite(test))
	}
	return c.holds
}

// check makes it a condition of the leap that test is at least 0.
func (p *path) check(test poly.Poly) {
	p.facts = append(p.facts, test)
	p.steps = append(p.steps, step{formula: formula{op: ssa.Branch, args: []symbol{{Poly: test}}}})
}
