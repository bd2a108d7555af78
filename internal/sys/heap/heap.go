// Package heap tunes Go's heap for large programs and large arrays.
//
// The collector's settings and the kind of pages are the whole process's, so only the command changes them.
// Package imp leaves them to its caller.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// ExpectSource prepares the heap for compiling a source of the given length. It holds back the first collection,
// since most of a tree stays alive, and collecting at every doubling from 4 MB upwards is work for nothing.
func ExpectSource(length int64) {
	const small, large, base, perSourceByte, most = 16 << 10, 256 << 10, 16 << 20, 32, 2 << 30
	if length < small || os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent := debug.SetGCPercent(-1)
	if percent < 0 { // still held back for an earlier source
		return
	}
	limit := debug.SetMemoryLimit(-1)
	expected := min(base+perSourceByte*length, limit/2, most)
	if length > large {
		preferHugePages(expected)
	}
	debug.SetMemoryLimit(expected)
	runtime.AddCleanup(new(*int), func(struct{}) {
		debug.SetMemoryLimit(limit)
		debug.SetGCPercent(percent) // last, since it lets the next source in
	}, struct{}{})
}
