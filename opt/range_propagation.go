package opt

import "impvm/internal/ssa"

// Value range propagation (VRP): it decides tests, and reduces divisions by what range analysis knows.
//
//	for i = 0 to 9 { if i < 20 { s += i / 4 + i % 10 } }   =>   for i = 0 to 9 { s += (i >> 2) + i }
//
// Unlike a hint, a rewritten value may move. It is safe anywhere, and right wherever the old one was used.
func propagateRanges(f *ssa.Func) { foldBranches(f, analyzeRanges(f, simplifyByRanges)) }

func simplifyByRanges(r *rangeAnalysis, v *ssa.Value) {
	switch result := r.of(v); {
	case !v.Op.Has(ssa.Pure) && v.Op != ssa.Length:
	case result.low == result.high && (!v.MayFail() || r.rulesOutFailure(v)):
		v.Replace(r.f.Short(result.low))
	case divides(v):
		reduceDivision(v, r.of(v.Args[0]), r.of(v.Args[1]))
	}
}

func reduceDivision(v *ssa.Value, x, y interval) {
	f := v.Block.Func
	switch k, isPower := v.Args[1].Log2(); {
	case v.Op == ssa.Rem && y.low > 0 && x.magnitude() < y.low:
		v.Replace(v.Args[0])
	case isPower && x.low >= 0 && v.Op == ssa.Div:
		v.Reset(ssa.Shift, v.Args[0], f.Short(k))
	case isPower && x.low >= 0:
		v.Reset(ssa.Mask, v.Args[0], f.Short(1<<k-1))
	}
}
