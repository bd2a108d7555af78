// Package opt improves the IR. Each pass has a file, and the table below puts them in order.
//
// Errors are behaviour: no pass removes, adds or reorders an operation that may fail, or ends an endless loop.
// Limits are the exception. They bound the resources of the code that actually runs, so a pass may save a step or a
// call, or compute a sum that turns out not to be needed.
package opt

import (
	"slices"

	"impvm/internal/ssa"
)

type pass struct {
	name  string
	level int // the lowest that runs it
	run   func(*ssa.Func)
}

var passes = []pass{
	// In memory form, where a block can be copied without repairing SSA.
	{"inline", 2, inlineCalls},
	{"tidy", 1, simplifyCFG},
	{"thread", 2, threadJumps}, // before rotate, which would double the tests of a flag
	{"rotate", 1, rotateLoops},
	{"promote", 1, promoteVariables},

	{"fold", 1, foldConstants}, // first: it deletes branches, which shrinks all that follows
	{"copy", 1, propagateCopies},
	{"sweep", 1, removeDeadCode}, // promotion leaves many unused phis
	{"unset", 1, removeUnsetChecks},
	{"split", 2, splitConditions},
	{"tidy", 1, simplifyCFG},
	{"number", 1, numberValues},  // before algebra, whose idioms need equal operands to be one value
	{"sweep", 1, removeDeadCode}, // algebra counts uses
	{"algebra", 1, simplifyAlgebra},
	{"number", 2, numberValues}, // before hoist, so that each invariant moves once
	{"sweep", 2, removeDeadCode},
	{"hoist", 2, hoistInvariants},
	{"closed", 2, closeCountingLoops}, // before range, which takes a counter never to get far
	{"range", 2, propagateRanges},     // before select, which loses what a branch says of its arms
	{"tidy", 2, simplifyCFG},
	{"select", 2, convertToSelects},
	{"number", 2, numberValues},
	{"sweep", 2, removeDeadCode},
	{"algebra", 2, simplifyAlgebra},
	{"tidy", 1, simplifyCFG},
	{"copy", 1, propagateCopies},
	{"step", 2, rematerializeSteps}, // after the last number, which would undo it
	{"sweep", 1, removeDeadCode},
	{"tidy", 1, simplifyCFG},
	{"copy", 1, propagateCopies},
	{"schedule", 2, scheduleValues},
	{"layout", 1, layOutBlocks},
}

// Passes returns the name of each pass once, in the order of their first runs.
func Passes() (names []string) {
	for _, p := range passes {
		if !slices.Contains(names, p.name) {
			names = append(names, p.name)
		}
	}
	return names
}

// Options chooses the passes.
type Options struct {
	Level   int
	Disable []string                       // some of Passes
	After   func(pass string, f *ssa.Func) // if set, called after each pass
}

// An Optimizer improves one function after another.
type Optimizer struct {
	options Options
}

// New returns an Optimizer.
func New(options Options) *Optimizer { return &Optimizer{options: options} }

// Optimize improves f.
func (o *Optimizer) Optimize(f *ssa.Func) {
	if o.options.Level == 0 || f.NumValues() > largestFunc {
		return
	}
	f.Optimized = true
	for _, p := range passes {
		o.run(p, f)
	}
	o.run(pass{"range", 2, addHints}, f) // a hint holds only where its value stands, so nothing may follow
}

func (o *Optimizer) run(p pass, f *ssa.Func) {
	if p.level <= o.options.Level && !slices.Contains(o.options.Disable, p.name) {
		f.Analyze()
		f.Scratch.Reset()
		p.run(f)
		if o.options.After != nil {
			o.options.After(p.name, f)
		}
	}
}

// largestFunc is only exceeded by a single huge command, since lowering cuts up all else.
const largestFunc = 30_000
