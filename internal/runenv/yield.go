package runenv

import "runtime"

// WebAssembly has one thread and no preemption. Neither a context's timer nor any other goroutine runs there until
// the run gives way, so it does that wherever it would look for cancellation.
const mustYield = runtime.GOARCH == "wasm"

// checksPerYield spreads the cost of giving way over the checks before quick operations.
const checksPerYield = 64

// yield gives way, if that is needed, before work that may take a millisecond or more.
func (env *Env) yield() {
	if mustYield {
		runtime.Gosched()
		runtime.Gosched() // a timer's function is a goroutine, which the first turn may only have started
		env.cancelled.Store(env.ctx.Err() != nil)
	}
}

func (env *Env) yieldSometimes() {
	if mustYield {
		env.checks++
		if env.checks%checksPerYield == 0 {
			env.yield()
		}
	}
}
