package opt

import (
	"math"

	"impvm/internal/ssa"
)

// Overflow-check and bounds-check elimination: hints tell the native tier which tests range analysis can spare it.
//
//	for i = 0 to 9 { a[i] = i + 1 }   =>   for i = 0 to 9 { a[i] = (i + 1 !short !natural !narrow) !harmless }
//
// A hint may rest on any branch or element before it, so it is true only where it stands. That is why this is not
// in the table of passes. It runs once they are all done and every value has its final place, and it changes
// nothing else. No pass ever sees a hint, and the assembler keeps the order of values on every path.
func addHints(f *ssa.Func) {
	analyzeRanges(f, func(r *rangeAnalysis, v *ssa.Value) { v.Hints = r.hints(v) })
}

func (r *rangeAnalysis) hints(v *ssa.Value) ssa.Hints {
	hints := hintIf(r.rulesOutFailure(v), ssa.CannotFail)
	if !v.Op.Has(ssa.Pure) || v.Op == ssa.Copy {
		return hints
	}
	args := empty
	for _, arg := range v.Args {
		args = args.join(r.of(arg))
	}
	return hints | hintIf(args.isFinite() && r.of(v).isFinite(), ssa.Short) | hintIf(args.low >= 0, ssa.NonNegative) |
		hintIf(args.within(interval{0, math.MaxUint32}), ssa.Narrow)
}

func hintIf(holds bool, hint ssa.Hints) ssa.Hints {
	if holds {
		return hint
	}
	return 0
}
