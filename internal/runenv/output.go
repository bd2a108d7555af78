package runenv

import (
	"errors"
	"io"
	"io/fs"
	"strconv"
	"time"
	"unicode/utf8"

	"impvm/internal/diag"
	"impvm/internal/num"
)

const (
	outputBuffer = 32 << 10
	// outputDelay is the longest that a busy program's output waits in the buffer.
	outputDelay = 50 * time.Millisecond
	// slowDigits is the size in bytes from which writing a number in decimal may take several milliseconds.
	slowDigits = 64 << 10
)

type output struct {
	w       io.Writer
	pending []byte
	since   time.Time // when a poll first saw pending output
}

// WriteText writes a string.
func (env *Env) WriteText(text string) *diag.Error {
	env.output.pending = append(env.output.pending, text...)
	return env.flushIfFull()
}

// WriteInt writes x in decimal.
func (env *Env) WriteInt(x num.Int) *diag.Error {
	if x.Bytes() >= slowDigits {
		return env.writeHuge(x)
	}
	env.output.pending = x.Append(env.output.pending)
	return env.flushIfFull()
}

func (env *Env) writeHuge(x num.Int) *diag.Error {
	var digits string
	if err := env.await(func() { digits = x.String() }); err != nil {
		return err
	}
	return env.WriteText(digits)
}

// WriteBool writes true or false.
func (env *Env) WriteBool(b bool) *diag.Error { return env.WriteText(strconv.FormatBool(b)) }

// WriteChar writes the code point x.
func (env *Env) WriteChar(x num.Int) *diag.Error {
	code, ok := x.Int64()
	if !ok || code != int64(rune(code)) || !utf8.ValidRune(rune(code)) {
		return diag.Errorf(diag.Output, "%s is not a code point", x.Brief())
	}
	env.output.pending = utf8.AppendRune(env.output.pending, rune(code))
	return env.flushIfFull()
}

// Flush writes pending output.
func (env *Env) Flush() *diag.Error {
	out := &env.output
	if len(out.pending) == 0 {
		return nil
	}
	_, cause := out.w.Write(out.pending)
	out.pending, out.since = out.pending[:0], time.Time{}
	if cause != nil {
		return WriteError(cause)
	}
	return nil
}

// WriteError is the error for output that could not be written. A writer may refuse it with a limit of its own.
func WriteError(cause error) *diag.Error {
	if limit, ok := cause.(*diag.Error); ok && limit.Kind == diag.Limit {
		return diag.Errorf(diag.Limit, "%s", limit.Message)
	}
	reason := cause
	if failed, ok := errors.AsType[*fs.PathError](cause); ok {
		reason = failed.Err
	}
	err := diag.Errorf(diag.Output, "cannot write the output: %v", reason)
	err.Cause = cause
	return err
}

func (env *Env) flushIfFull() *diag.Error {
	if len(env.output.pending) < outputBuffer {
		return nil
	}
	if err := env.Flush(); err != nil {
		return err
	}
	return env.Cancelled() // a slow writer makes polls rare
}

func (env *Env) flushIfStale() *diag.Error {
	out := &env.output
	switch {
	case len(out.pending) == 0:
	case out.since.IsZero():
		out.since = time.Now()
	case time.Since(out.since) >= outputDelay:
		return env.Flush()
	}
	return nil
}
