package amd64

import (
	"slices"
	"unsafe"

	"impvm/vm/internal/jit/lir"
)

// The native stack holds nothing but return addresses, so it can be moved. Its largest size bounds the time
// that a chain of returns takes, for those burn no fuel.
const (
	firstStack   = 1 << 8
	largestStack = 1 << 20
)

// Depth returns the number of native calls that are pending.
func (r *Runner) Depth() int {
	return max(0, int(r.bottom()-r.context.stack)/8)
}

func (r *Runner) bottom() uintptr { return uintptr(unsafe.Pointer(&r.stack[len(r.stack)-1])) }

func (r *Runner) setDepth(depth int) { r.context.stack = r.bottom() - uintptr(8*depth) }

// Room returns how many more calls can nest, after growing the stack if that is fewer than wanted.
func (r *Runner) Room(wanted int) int {
	depth := r.Depth()
	if need := depth + wanted; need >= len(r.stack) && len(r.stack) < largestStack {
		grown := make([]uintptr, min(2*need, largestStack))
		copy(grown[len(grown)-1-depth:], r.stack[len(r.stack)-1-depth:])
		r.stack = grown
		r.setDepth(depth)
	}
	return len(r.stack) - 1 - depth
}

// Calls yields the pending calls, the oldest first.
func (r *Runner) Calls(yield func(*lir.CallSite) bool) {
	var site *lir.CallSite
	var last uintptr
	for _, address := range slices.Backward(r.stack[len(r.stack)-1-r.Depth() : len(r.stack)-1]) {
		if address != last {
			site, last = r.sites[address], address
		}
		if !yield(site) {
			return
		}
	}
}
