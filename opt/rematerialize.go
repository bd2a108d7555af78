package opt

import "impvm/internal/ssa"

// Rematerialization of a loop counter's step, just before the test of it.
//
//	do { j = i + 1; a[j] = a[i]; i = j } while i < n   =>   do { a[i + 1] = a[i]; i = i + 1 } while i < n
//
// Value numbering may have merged the step with an earlier i + 1, which would keep the old and the new counter alive
// together and so cost a move. A step and a test are one instruction, so the second addition is free.
func rematerializeSteps(f *ssa.Func) {
	if len(f.Loops) == 0 {
		return
	}
	users := findUsers(f)
	for _, loop := range f.Loops {
		for i, latch := range loop.Header.Preds {
			for _, phi := range loop.Header.Phis {
				if step := phi.Args[i]; isTestedStep(step, phi, latch) {
					repeatStep(step, latch, users.of(step))
				}
			}
		}
	}
}

func isTestedStep(step, phi *ssa.Value, latch *ssa.Block) bool {
	return step.Op == ssa.Add && step.Args[0] == phi && step.Args[1].Op == ssa.Const &&
		latch.Exit.Op == ssa.Branch && (latch.Exit.Args[0] == step || latch.Exit.Args[1] == step)
}

// repeatStep redirects the uses from the end of latch on.
func repeatStep(step *ssa.Value, latch *ssa.Block, users []*ssa.Value) {
	again := latch.Add(ssa.Add, step.Site, step.Args...)
	for _, user := range users {
		for i, arg := range user.Args {
			at := user.Block
			if user.Op == ssa.Phi {
				at = at.Preds[i]
			}
			if arg == step && latch.Dominates(at) && (at != latch || user == latch.Exit || user.Op == ssa.Phi) {
				user.Args[i] = again
			}
		}
	}
}
