// Package sample holds what the VM gathers for a profile. Package profiler reads it.
package sample

import (
	"encoding/binary"
	"sync/atomic"
	"time"

	"impvm/internal/source"
)

const (
	// Period is the time between samples.
	Period = time.Millisecond
	// MaxCalls is the number of innermost calls that a sample keeps.
	MaxCalls = 64
	// Main is the Proc of the main program.
	Main = -1
)

// A Frame is a position in a running procedure, which may have been inlined.
type Frame struct {
	Proc int32 // its index in the tree, or Main
	Pos  source.Pos
}

// A Stack is all the samples that were taken with the same frames.
type Stack struct {
	Frames  []Frame // innermost first
	Samples int64
	Time    time.Duration
}

// A Recorder times the samples of one or more runs, and sums them by stack.
type Recorder struct {
	Stacks []Stack

	clock     func() time.Duration
	last      time.Duration
	unsampled time.Duration               // at the end of the last run
	due       atomic.Pointer[atomic.Bool] // of the run that is under way
	closed    chan struct{}

	sum, squares float64 // of the samples' times
	indexes      map[string]int
	key          []byte
}

// NewRecorder returns a Recorder that tells time by clock. Its timer goes on between runs, so that it favours no
// part of a short one.
func NewRecorder(clock func() time.Duration) *Recorder {
	r := &Recorder{clock: clock, indexes: map[string]int{}, closed: make(chan struct{})}
	go func() {
		for ticks := time.Tick(Period); ; {
			select {
			case <-ticks:
				if due := r.due.Load(); due != nil {
					due.Store(true)
				}
			case <-r.closed:
				return
			}
		}
	}()
	return r
}

// Close stops the timer.
func (r *Recorder) Close() { close(r.closed) }

// Start sets due once every Period, until stop is called.
func (r *Recorder) Start(due *atomic.Bool) (stop func()) {
	r.last = r.clock() - r.unsampled
	r.due.Store(due)
	return func() {
		r.due.Store(nil)
		r.unsampled = min(r.clock()-r.last, Period)
	}
}

// Effective returns how many samples of equal weight would say as much as these do (Kish's effective sample size).
func (r *Recorder) Effective() float64 { return r.sum * r.sum / max(r.squares, 1) }

// Lap returns the time since the last lap. A sample weighs that much, so a late one loses nothing.
func (r *Recorder) Lap() time.Duration {
	previous := r.last
	r.last = r.clock()
	return r.last - previous
}

// maxStacks bounds the memory of a long run whose recursion takes ever new paths.
const maxStacks = 100_000

// Add records one sample.
func (r *Recorder) Add(frames []Frame, spent time.Duration) {
	if len(r.Stacks) >= maxStacks {
		frames = frames[:min(len(frames), 4)]
	}
	r.key = r.key[:0]
	for _, frame := range frames {
		r.key = binary.AppendVarint(binary.AppendVarint(r.key, int64(frame.Proc)), int64(frame.Pos))
	}
	i, known := r.indexes[string(r.key)]
	if !known {
		i = len(r.Stacks)
		r.indexes[string(r.key)], r.Stacks = i, append(r.Stacks, Stack{Frames: append([]Frame(nil), frames...)})
	}
	r.Stacks[i].Samples++
	r.Stacks[i].Time += spent
	r.sum, r.squares = r.sum+float64(spent), r.squares+float64(spent)*float64(spent)
}

// Counts are exact numbers of instructions, by opcode.
type Counts struct {
	Names   [256]string
	Opcodes [256]int64
	Slow    [256]int64      // those that left the dispatch loop for the slow path
	Pairs   [256][256]int64 // by the first, then by the one that ran next
}
