package repl

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// A Console gives the lines of entries, and of the input that they read.
type Console interface {
	// line returns the next line without its break, errAborted after Ctrl-C, io.EOF, or the error of ctx.
	line(ctx context.Context, prompt string, complete func(prefix string) []string) (string, error)
	// goesOn reports whether to read a line before running complete entries. That is so if one has already come, and
	// may be so if isOpen, which may be nil, says that one could belong to them.
	goesOn(isOpen func() bool) bool
	// prompts reports whether a person reads the prompts.
	prompts() bool
	// Close leaves the terminal as it was found.
	Close() error
}

var errAborted = errors.New("interrupted")

// lines is a Console that can take lines back.
type lines struct {
	console  Console
	complete func(prefix string) []string
	unread   []string // the next is last
}

func (l *lines) line(ctx context.Context, prompt string) (string, error) {
	if last := len(l.unread) - 1; last >= 0 {
		line := l.unread[last]
		l.unread = slices.Delete(l.unread, last, last+1)
		return line, nil
	}
	return l.console.line(ctx, prompt, l.complete)
}

func (l *lines) goesOn(isOpen func() bool) bool { return len(l.unread) > 0 || l.console.goesOn(isOpen) }

// A lineReader gives running entries the next lines as their input. It reads on a goroutine of the run's, which
// outlives a run that is cancelled; so it gives up when that run's context ends.
type lineReader struct {
	sync.Mutex
	ctx     context.Context
	lines   *lines
	prepare func() // before each prompt
	pending string
}

func (r *lineReader) Read(p []byte) (int, error) {
	r.Lock()
	defer r.Unlock()
	if r.pending == "" {
		if err := r.ctx.Err(); err != nil {
			return 0, nil
		}
		r.prepare()
		line, err := r.lines.line(r.ctx, inputPrompt)
		if err != nil && err == r.ctx.Err() {
			return 0, nil // the run reports that itself
		} else if err != nil {
			return 0, err
		}
		r.pending = line + "\n"
	}
	n := copy(p, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}

// serve waits for a read that is giving up, and makes later ones serve the run of ctx.
func (r *lineReader) serve(ctx context.Context) {
	r.Lock()
	defer r.Unlock()
	r.ctx = ctx
}
