package report

import (
	"io"

	"impvm/internal/diag"
	"impvm/internal/runenv"
)

// A LineWriter passes a program's output on to W, and knows whether it stopped in mid-line.
type LineWriter struct {
	W    io.Writer
	open bool
}

func (l *LineWriter) Write(text []byte) (int, error) {
	if len(text) > 0 {
		l.open = text[len(text)-1] != '\n'
	}
	return l.W.Write(text)
}

// EndLine makes sure that what is written next starts a line.
func (l *LineWriter) EndLine() *diag.Error {
	if !l.open {
		return nil
	}
	if _, err := io.WriteString(l, "\n"); err != nil {
		return runenv.WriteError(err)
	}
	return nil
}
