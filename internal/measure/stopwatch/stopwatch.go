// Package stopwatch measures a program's time apart from its waits for input.
package stopwatch

import (
	"context"
	"io"
	"sync"
	"time"
)

// A Watch runs from its making. It is safe for concurrent use.
type Watch struct {
	mutex   sync.Mutex
	start   time.Time // moved on by each wait
	stopped time.Time // zero while it runs
}

// New returns a running Watch.
func New() *Watch { return &Watch{start: time.Now()} }

// Elapsed returns how long the watch has run.
func (w *Watch) Elapsed() time.Duration {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !w.stopped.IsZero() {
		return w.stopped.Sub(w.start)
	}
	return time.Since(w.start)
}

// Within returns a context that ends, with the given cause, once a clock that may stop has moved on by d.
func Within(parent context.Context, clock func() time.Duration, d time.Duration, cause error) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	end := clock() + d
	go func() {
		for left := d; left > 0 && ctx.Err() == nil; left = end - clock() {
			select {
			case <-time.After(max(left, time.Millisecond)):
			case <-ctx.Done():
			}
		}
		cancel(cause)
	}()
	return ctx, func() { cancel(nil) }
}

// Excluding returns r with the watch stopped during each read. The reads must not overlap.
func (w *Watch) Excluding(r io.Reader) io.Reader { return untimed{w, r} }

type untimed struct {
	*Watch
	reader io.Reader
}

func (u untimed) Read(buffer []byte) (int, error) {
	u.mutex.Lock()
	u.stopped = time.Now()
	u.mutex.Unlock()
	defer u.resume()
	return u.reader.Read(buffer)
}

func (w *Watch) resume() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.start, w.stopped = w.start.Add(time.Since(w.stopped)), time.Time{}
}
