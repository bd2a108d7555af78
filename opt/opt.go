// Package opt improves the IR.
package opt

import "impvm/internal/ssa"

// Options chooses the passes.
type Options struct {
	Level   int
	Disable []string
	After   func(pass string, f *ssa.Func)
}

// An Optimizer improves the functions of one program.
type Optimizer struct{}

// New returns an Optimizer.
func New(Options) *Optimizer { return &Optimizer{} }

// Optimize improves f.
func (*Optimizer) Optimize(*ssa.Func) {}

// Passes returns the names of the passes.
func Passes() []string { return nil }
