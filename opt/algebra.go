package opt

import (
	"impvm/internal/num"
	"impvm/internal/ssa"
)

// Algebraic simplification (peephole rewrites), by the laws of the integers.
//
//	(x + 1) + 2   =>   x + 3          x - x / d * d   =>   x % d
//
// The laws hold without exception, since nothing overflows. Constants end up on the right.
func simplifyAlgebra(f *ssa.Func) {
	a := algebra{f: f, uses: countUses(f)}
	for _, b := range f.Order {
		values := f.Scratch.Values.Clone(b.Values)
		a.block, b.Values = b, b.Values[:0]
		for _, v := range values {
			a.simplify(v)
			b.Adopt(v)
		}
		a.simplify(b.Exit)
	}
	f.Analyze()
	propagateCopies(f)
}

type algebra struct {
	f     *ssa.Func
	block *ssa.Block
	uses  useCounts
}

func (a *algebra) simplify(v *ssa.Value) {
	v.SkipCopies()
	for v.Op != ssa.Copy && v.Op.Has(ssa.Pure|ssa.Compares) && a.rewrite(v) {
		v.SkipCopies()
	}
}

// rewrite applies one law to v, if any fits.
func (a *algebra) rewrite(v *ssa.Value) bool {
	x, y := v.Args[0], v.Args[min(1, len(v.Args)-1)]
	if constant := evaluate(v, ifConstant(x), ifConstant(y)); constant != nil {
		return !a.mayPassSizeLimit(v, constant) && a.settle(v, constant)
	}
	if x.Op == ssa.Const && y.Op != ssa.Const && v.Op.Has(ssa.Commutative|ssa.Compares) {
		x, y, v.Args[0], v.Args[1] = y, x, y, x
		if v.Op.Has(ssa.Compares) {
			v.Rel = v.Rel.Mirrored()
		}
	}
	switch v.Op {
	case ssa.Add:
		return a.sum(v, x, y)
	case ssa.Sub:
		return a.difference(v, x, y)
	case ssa.Mul:
		return a.product(v, x, y)
	case ssa.Div, ssa.Rem:
		return a.division(v, x, y)
	case ssa.And, ssa.Or:
		return (y.Op == ssa.Const || x == y) && a.settle(v, x)
	case ssa.Compare, ssa.Branch, ssa.Select:
		return a.test(v, x, y)
	}
	return false
}

// mayPassSizeLimit reports whether v gives more than a machine integer. It must then run, as the last step of a
// closed form, to meet the limit that its loop would have.
func (a *algebra) mayPassSizeLimit(v, result *ssa.Value) bool {
	return v.Op.Has(ssa.Grows) && a.f.Int(result).Big().BitLen() > 64
}

func ifConstant(v *ssa.Value) *ssa.Value {
	if v.IsConstOrUnset() {
		return v
	}
	return nil
}

// settle makes v the same as result, which for a Branch or Select is the outcome of its test.
func (a *algebra) settle(v, result *ssa.Value) bool {
	switch v.Op {
	case ssa.Branch:
		v.Block.FoldBranch(result.Is(1))
	case ssa.Select:
		a.uses.replace(v, v.Args[3-result.Word])
	default:
		a.uses.replace(v, result)
	}
	return true
}

func (a *algebra) become(v *ssa.Value, op ssa.Op, args ...*ssa.Value) bool {
	a.uses.reset(v, op, args...)
	return true
}

// add puts a new value before the one being rewritten.
func (a *algebra) add(op ssa.Op, site ssa.Site, args ...*ssa.Value) *ssa.Value {
	a.uses.add(args, 1)
	v := a.block.Add(op, site, args...)
	a.uses = append(a.uses, make([]int32, a.f.NumValues()-len(a.uses))...)
	return v
}

// combine returns x op y for short constants.
func (a *algebra) combine(op num.Op, x, y *ssa.Value) *ssa.Value {
	return a.f.Const(op.Apply(num.Of(x.Word), num.Of(y.Word)))
}

func (a *algebra) negated(x *ssa.Value) *ssa.Value { return a.combine(num.Sub, a.f.Short(0), x) }

// isWithConstant reports whether v is something op a short constant, and has no other use.
func (a *algebra) isWithConstant(v *ssa.Value, op ssa.Op) bool {
	return v.Op == op && v.Args[1].IsShortConst() && a.uses.single(v)
}

func isNegation(v *ssa.Value) bool { return v.Op == ssa.Sub && v.Args[0].Is(0) }

func (a *algebra) sum(v, x, y *ssa.Value) bool {
	switch {
	case y.Is(0):
		return a.settle(v, x)
	case y.IsShortConst() && a.isWithConstant(x, ssa.Add):
		return a.become(v, ssa.Add, x.Args[0], a.combine(num.Add, x.Args[1], y))
	case isNegation(y):
		return a.become(v, ssa.Sub, x, y.Args[1])
	case isNegation(x):
		return a.become(v, ssa.Sub, y, x.Args[1])
	}
	return false
}

func (a *algebra) difference(v, x, y *ssa.Value) bool {
	if remainder := a.remainder(x, y); remainder != nil {
		return a.settle(v, remainder)
	}
	switch {
	case x == y:
		return a.settle(v, a.f.Short(0))
	case y.IsShortConst():
		return a.become(v, ssa.Add, x, a.negated(y))
	case isNegation(y):
		return a.become(v, ssa.Add, x, y.Args[1])
	case a.isWithConstant(y, ssa.Mul): // a sum can take the product into one instruction
		a.become(y, ssa.Mul, y.Args[0], a.negated(y.Args[1]))
		return a.become(v, ssa.Add, x, y)
	}
	return false
}

// remainder returns x % d if multiple is x / d * d, and otherwise nil.
func (a *algebra) remainder(x, multiple *ssa.Value) *ssa.Value {
	if multiple.Op != ssa.Mul {
		return nil
	}
	for i, quotient := range multiple.Args {
		d := multiple.Args[1-i]
		switch {
		case quotient.Op != ssa.Div || quotient.Args[0] != x || quotient.Args[1] != d:
		case d.Op == ssa.Const && !d.Is(0):
			return a.add(ssa.Rem, quotient.Site, x, d)
		case a.uses.single(multiple) && a.uses.single(quotient):
			// In the quotient's place it fails where that would have.
			a.become(quotient, ssa.Rem, x, d)
			a.uses.reset(multiple, ssa.Copy, a.f.Short(0))
			return quotient
		}
	}
	return nil
}

func (a *algebra) product(v, x, y *ssa.Value) bool {
	switch {
	case y.Is(0):
		return a.settle(v, y)
	case y.Is(1):
		return a.settle(v, x)
	case y.Is(-1):
		return a.become(v, ssa.Sub, a.f.Short(0), x)
	case y.IsShortConst() && a.isWithConstant(x, ssa.Mul):
		return a.become(v, ssa.Mul, x.Args[0], a.combine(num.Mul, x.Args[1], y))
	}
	return a.shortFactorsFirst(v, x, y) || a.shortFactorsFirst(v, y, x)
}

// shortFactorsFirst turns (n × p) × q into n × (p × q) if only n may be long, which saves a pass over its digits.
func (a *algebra) shortFactorsFirst(v, inner, q *ssa.Value) bool {
	if inner.Op != ssa.Mul || !a.uses.single(inner) || !hasBoundedSize(q) {
		return false
	}
	n, p := inner.Args[0], inner.Args[1]
	if hasBoundedSize(n) {
		n, p = p, n
	}
	if hasBoundedSize(n) || !hasBoundedSize(p) {
		return false
	}
	return a.become(v, ssa.Mul, n, a.add(ssa.Mul, v.Site, p, q))
}

func (a *algebra) division(v, x, y *ssa.Value) bool {
	switch {
	case !y.IsShortConst():
		return false
	case y.Is(1) && v.Op == ssa.Div:
		return a.settle(v, x)
	case y.Is(1):
		return a.settle(v, a.f.Short(0))
	case y.Word < 0 && v.Op == ssa.Div:
		return a.become(v, ssa.Sub, a.f.Short(0), a.simplified(a.add(ssa.Div, v.Site, x, a.negated(y))))
	case y.Word < 0:
		return a.become(v, ssa.Rem, x, a.negated(y))
	case y.Word > 0 && v.Op == ssa.Div && a.isWithConstant(x, ssa.Div) && x.Args[1].Word > 0:
		return a.become(v, ssa.Div, x.Args[0], a.combine(num.Mul, x.Args[1], y))
	}
	return false
}

func (a *algebra) simplified(v *ssa.Value) *ssa.Value {
	a.simplify(v)
	return v.Source()
}
