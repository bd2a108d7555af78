package benchmark

import (
	"errors"
	"io"
	"sync"
	"time"

	"impvm/internal/measure/stopwatch"
)

// maxReplay bounds what is kept of an endless input.
const maxReplay = 1 << 30

// A Replay gives every run the same input. It reads its source only as far as some run asks, so a program that
// reads nothing never waits for a terminal.
type Replay struct {
	// Horizon, unless it is 0, is the time after which the first run, if it is still going, will be the only one.
	Horizon time.Duration

	watch *stopwatch.Watch

	mutex  sync.Mutex // a run that was stopped may still be reading
	source io.Reader
	kept   []byte
	err    error
}

// NewReplay returns a Replay of source.
func NewReplay(source io.Reader) *Replay {
	watch := stopwatch.New()
	return &Replay{watch: watch, source: watch.Excluding(source)}
}

// Clock stands still while the source is read, so that a slow typist is not counted against an engine.
func (r *Replay) Clock() time.Duration { return r.watch.Elapsed() }

// Reader returns the input from its start.
func (r *Replay) Reader() io.Reader { return &replayer{Replay: r} }

// Kept returns all that runs have read so far, which is enough to repeat one of them.
func (r *Replay) Kept() []byte {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.kept
}

type replayer struct {
	*Replay
	offset int
}

func (r *replayer) Read(buffer []byte) (int, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.offset == len(r.kept) && r.err == nil {
		if r.Horizon > 0 && r.Clock() > r.Horizon {
			return r.source.Read(buffer)
		}
		r.record(buffer)
	}
	if r.offset == len(r.kept) {
		return 0, r.err
	}
	size := copy(buffer, r.kept[r.offset:])
	r.offset += size
	return size, nil
}

func (r *Replay) record(buffer []byte) {
	size, err := r.source.Read(buffer)
	r.kept, r.err = append(r.kept, buffer[:size]...), err
	if len(r.kept) > maxReplay {
		r.err = errors.New("more than 1G of input is too much to replay")
	}
}
