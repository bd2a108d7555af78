package opt

import (
	"slices"

	"impvm/internal/num"
	"impvm/internal/ssa"
	"impvm/opt/internal/poly"
)

// emitLeaps gives the loop a new header, which tries each leap in turn and then goes on to the old one. The old phis
// stay, and merge what the leaps bring.
func (l *symbolicLoop) emitLeaps(paths []*path) {
	old, f := l.Header, l.Header.Func
	header := f.AddBlock()
	header.Preds, old.Preds = append(header.Preds, old.Preds...), old.Preds[:0]
	for _, pred := range header.Preds {
		pred.Succs[slices.Index(pred.Succs, old)] = header
	}
	first := map[*ssa.Value]*ssa.Value{}
	for _, phi := range old.Phis {
		first[phi] = header.Add(ssa.Phi, phi.Site, phi.Args...)
		phi.Args = phi.Args[:0]
	}
	e := leapEmitter{f: f, first: first, otherwise: header}
	for _, p := range paths {
		e.emit(p)
	}
	e.otherwise.JumpTo(old, l.site)
	for _, phi := range old.Phis {
		phi.Args = append(phi.Args, first[phi])
	}
}

type leapEmitter struct {
	*path
	f         *ssa.Func
	first     map[*ssa.Value]*ssa.Value // the new phi for each old one
	block     *ssa.Block
	otherwise *ssa.Block // where a failed test leads
	emitted   map[poly.Var]*ssa.Value
}

func (e *leapEmitter) emit(p *path) {
	e.path, e.emitted = p, map[poly.Var]*ssa.Value{}
	e.block, e.otherwise = e.otherwise, e.f.AddBlock()
	for _, s := range p.steps {
		e.step(s)
	}
	e.emitted[round] = e.value(p.skipped)
	for i, phi := range p.Header.Phis {
		phi.Args = append(phi.Args, e.lastStart(round+1+poly.Var(i), phi))
	}
	e.block.JumpTo(p.Header, p.site)
}

// lastStart returns the value of a phi at the start of the last round.
func (e *leapEmitter) lastStart(x poly.Var, phi *ssa.Value) *ssa.Value {
	solution := e.solutions[x]
	if !solution.Has(round) && !e.isSetByLeap(phi) {
		return e.first[phi]
	}
	start, slope := solution.Split(round)
	if slope.IsConstant() {
		if direct := solution.At(round, e.skipped); len(direct) <= len(solution) { // as i + (n - i) is n
			return e.value(direct)
		}
	}
	return e.add(ssa.Add, e.value(start), e.value(solution.Minus(start)))
}

func (e *leapEmitter) step(s step) {
	if s.op == ssa.Branch {
		e.test(s.args[0].Poly)
		return
	}
	var args []*ssa.Value
	for _, arg := range s.args {
		if arg.source != nil {
			args = append(args, e.source(arg.source))
		} else {
			args = append(args, e.value(arg.Poly))
		}
	}
	v := e.add(s.op, args...)
	v.Rel = s.rel
	if s.failing != nil {
		v.Site, v.Aux = s.failing.Site, s.failing.Aux
	}
	if s.op != ssa.Require {
		e.emitted[s.result] = v
	}
}

// test goes on only if p is at least 0. It compares as a programmer would, so that a loop's guard can decide it.
func (e *leapEmitter) test(p poly.Poly) {
	p, _ = p.Fraction()
	rel := num.GreaterEqual
	if strict := p.Offset(1); len(strict) < len(p) && len(strict) > 1 {
		p, rel = strict, num.Greater
	}
	x, y := p.SplitSigns()
	e.block.Exit = e.block.NewValue(ssa.Branch, e.site, e.value(x), e.value(y))
	e.block.Exit.Rel = rel
	passed := e.f.AddBlock()
	e.block.Link(passed)
	e.block.Link(e.otherwise)
	e.block = passed
}

func (e *leapEmitter) source(v *ssa.Value) *ssa.Value {
	if phi := e.first[v]; phi != nil {
		return phi
	}
	return v
}

func (e *leapEmitter) add(op ssa.Op, args ...*ssa.Value) *ssa.Value {
	return e.block.Add(op, e.site, args...)
}

// value computes p by Horner's rule.
func (e *leapEmitter) value(p poly.Poly) *ssa.Value {
	if p.IsConstant() {
		return e.f.Const(p.Int())
	}
	if numerator, denominator := p.Fraction(); !numerator.Equal(p) {
		return e.add(ssa.Div, e.value(numerator), e.value(denominator))
	}
	x := slices.Min(slices.Collect(p.Vars))
	if e.emitted[x] == nil {
		e.emitted[x] = e.add(ssa.OrZero, e.source(e.atoms[x].source))
	}
	low, high := p.Split(x)
	product := e.emitted[x]
	if !high.Equal(poly.Of(1)) {
		product = e.add(ssa.Mul, product, e.value(high))
	}
	if len(low) == 0 {
		return product
	}
	return e.add(ssa.Add, product, e.value(low))
}
