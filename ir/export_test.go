package ir

import (
	"iter"

	"impvm/internal/ssa"
	"impvm/internal/tree"
)

// LowerInPieces is Lower with bounds so tight that small programs are cut up too.
func LowerInPieces(p *tree.Program, weight int) iter.Seq[*ssa.Func] {
	return lower(p, bounds{weight: weight, height: 2})
}
