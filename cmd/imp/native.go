package main

import (
	"fmt"
	"os"
	"sync"

	"impvm/internal/engine"
	"impvm/vm"
)

var fallbackNoted sync.Once

// noteFallback says, once, that the jit engine is only the VM in this process.
func noteFallback(engines ...engine.Options) {
	for _, options := range engines {
		if options.Engine == engine.JIT {
			fallbackNoted.Do(func() {
				if err := vm.CheckNative(); err != nil {
					fmt.Fprintf(os.Stderr, "imp: %v, so --engine jit runs on the VM\n", err)
				}
			})
		}
	}
}
