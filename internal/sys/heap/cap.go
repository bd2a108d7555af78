package heap

import (
	"cmp"
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"impvm/internal/diag"
)

// Addressable is the most that a heap can hold, which matters on 32 bits.
const Addressable int64 = min(math.MaxInt+1, math.MaxInt64)

// A ceiling is a cap on the process's memory.
type ceiling struct {
	room     int64  // what it leaves to the heap
	resident bool   // it counts only the pages that are in use
	remedy   string // how the user raises it
}

// newCeiling allows for the bytes that the Go runtime takes of a limit before the heap has any.
func newCeiling(limit, reserved int64, remedy string) ceiling {
	return ceiling{room: max(limit-reserved, min(limit/4, 64<<20)), remedy: remedy}
}

// lowest returns the tightest ceiling, if there is one.
var lowest = sync.OnceValues(func() (ceiling, bool) {
	ceilings := systemCeilings()
	if Addressable < math.MaxUint32 {
		ceilings = append(ceilings, ceiling{room: Addressable, remedy: "use a 64-bit imp"})
	}
	if len(ceilings) == 0 {
		return ceiling{}, false
	}
	return slices.MinFunc(ceilings, func(a, b ceiling) int { return cmp.Compare(a.room, b.room) }), true
})

// Room returns the bytes that the heap can grow to, if ulimit, a control group or the size of an address caps that.
// Go cannot recover from a refused allocation, so default limits must stay well below this.
func Room() (bytes int64, capped bool) {
	c, capped := lowest()
	return c.room, capped
}

// WithinCap makes the collector work harder as the heap nears the cap. It returns a context that ends, with a
// limit error for its cause, if the heap keeps growing all the same, as it may while compiling.
func WithinCap(parent context.Context) context.Context {
	c, capped := lowest()
	if !capped {
		return parent
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(c.room / 8 * 5)
	}
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		c.awaitSize(c.room / 4 * 3)
		cancel(diag.Errorf(diag.Limit, "the process is near its cap on memory; %s", c.remedy))
	}()
	return ctx
}

// awaitSize looks less often the further off the size is, because each look stops the world.
func (c ceiling) awaitSize(bytes int64) {
	const fastestGrowth = 4    // bytes a nanosecond
	var stats runtime.MemStats // linking runtime/metrics would slow every start
	for size := int64(0); size <= bytes; {
		time.Sleep(max(10*time.Millisecond, time.Duration((bytes-size)/fastestGrowth)))
		runtime.ReadMemStats(&stats)
		size = int64(stats.Sys)
		if c.resident {
			size -= int64(stats.HeapReleased)
		}
	}
}
