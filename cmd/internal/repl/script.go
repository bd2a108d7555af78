package repl

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"impvm/internal/diag"
)

// A program that drives the REPL through pipes waits for each answer, so a pause must end a batch.
const (
	shortPause = 20 * time.Millisecond
	longPause  = time.Second // after entries that are open
)

// NewScript returns a Console that takes lines from r, without editing. It writes prompts, unless that is nil.
func NewScript(r io.Reader, prompts io.Writer, maxLine int) Console {
	s := &script{arrivals: make(chan string), promptsTo: prompts}
	go s.scan(r, maxLine)
	return s
}

type script struct {
	arrivals  chan string
	err       error // set before arrivals is closed
	early     *string
	promptsTo io.Writer
	wasBlank  bool
}

func (s *script) scan(r io.Reader, maxLine int) {
	defer close(s.arrivals)
	scanner := bufio.NewScanner(r)
	scanner.Buffer(nil, maxLine)
	for scanner.Scan() {
		s.arrivals <- strings.TrimPrefix(scanner.Text(), "\ufeff")
	}
	s.err = cmp.Or(scanner.Err(), io.EOF)
	if errors.Is(s.err, bufio.ErrTooLong) {
		s.err = diag.Errorf(diag.Limit, "a line passes the source size limit; raise it with --max-source")
	}
}

func (s *script) line(ctx context.Context, prompt string, _ func(string) []string) (line string, err error) {
	defer func() { s.wasBlank = isBlank(line) }()
	if s.early != nil {
		line, s.early = *s.early, nil
		return line, nil
	}
	if s.prompts() {
		io.WriteString(s.promptsTo, prompt)
	}
	select {
	case line, ok := <-s.arrivals:
		if !ok {
			return "", s.err
		}
		return line, nil
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

func (s *script) goesOn(isOpen func() bool) bool {
	if s.early != nil || s.arrivesWithin(shortPause) {
		return true
	}
	if s.prompts() {
		return !s.wasBlank && isOpen != nil && isOpen()
	}
	return isOpen != nil && isOpen() && s.arrivesWithin(longPause)
}

func (s *script) arrivesWithin(pause time.Duration) bool {
	select {
	case line, ok := <-s.arrivals:
		if ok {
			s.early = &line
		}
		return ok
	case <-time.After(pause):
		return false
	}
}

func (s *script) prompts() bool { return s.promptsTo != nil }

func (s *script) Close() error { return nil }
