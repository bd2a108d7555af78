// Package heap tunes Go's heap for large programs and large arrays.
//
// The collector's settings are the whole process's, so only the command changes them. Package imp leaves them
// to its caller.
package heap

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"impvm/internal/diag"
)

// reserved is the address space that the Go runtime and its threads take before the heap has any.
const reserved = 1400 << 20

// Room returns the bytes that the heap can grow to under the process's cap (ulimit -v), if there is one.
// Go cannot recover from a refused allocation, so default limits must stay well below this.
func Room() (bytes int64, capped bool) {
	limit, capped := addressSpaceCap()
	return max(limit-reserved, 64<<20), capped
}

// WithinCap makes the collector work harder as the heap nears the cap. It returns a context that ends, with a
// limit error for its cause, if the heap keeps growing all the same, as it may while compiling.
func WithinCap(parent context.Context) context.Context {
	room, capped := Room()
	if !capped {
		return parent
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(room / 8 * 5)
	}
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		awaitSize(uint64(room / 4 * 3))
		cancel(diag.Errorf(diag.Limit, "the process is near its cap on memory; raise it with ulimit -v"))
	}()
	return ctx
}

func awaitSize(bytes uint64) {
	var stats runtime.MemStats // linking runtime/metrics would slow every start
	for range time.Tick(10 * time.Millisecond) {
		runtime.ReadMemStats(&stats)
		if stats.Sys > bytes {
			return
		}
	}
}

// ExpectSource prepares the heap for compiling a source of the given length. It holds back the first collection,
// since most of a tree stays alive, and collecting at every doubling from 4 MB upwards is work for nothing.
func ExpectSource(length int64) {
	const small, large, base, perSourceByte, most = 16 << 10, 256 << 10, 16 << 20, 32, 2 << 30
	if length < small || os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	limit, percent := debug.SetMemoryLimit(-1), debug.SetGCPercent(-1)
	if percent < 0 { // still held back for an earlier source
		return
	}
	expected := min(base+perSourceByte*length, limit/2, most)
	if length > large {
		preferHugePages(expected)
	}
	debug.SetMemoryLimit(expected)
	runtime.AddCleanup(new(*int), func(struct{}) {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}, struct{}{})
}
