package runenv

import (
	"errors"
	"io"

	"impvm/internal/diag"
	"impvm/internal/num"
)

const inputBuffer = 32 << 10

// An Input splits a reader into words. It may serve one run after another, as in the REPL.
type Input struct {
	r       io.Reader
	buffer  []byte
	unread  []byte
	word    []byte
	err     error
	started bool
	arrived chan chunk // not nil while a read is under way
}

type chunk struct {
	size int
	err  error
}

// NewInput returns an Input that reads r. A nil r is empty.
func NewInput(r io.Reader) *Input {
	if r == nil {
		return &Input{err: io.EOF}
	}
	return &Input{r: r}
}

// InputOf returns an Input that holds text, which it does not change.
func InputOf(text []byte) *Input { return &Input{unread: text, err: io.EOF} }

// Read takes the next word, as an integer or as a truth value.
func (env *Env) Read(isBool bool) (num.Int, *diag.Error) {
	word, err := env.nextWord()
	if err != nil {
		return num.Int{}, err
	}
	if isBool {
		if string(word) != "true" && string(word) != "false" {
			return num.Int{}, diag.Errorf(diag.Input, "expected true or false in the input, found %.40q", string(word))
		}
		return num.OfBool(word[0] == 't'), nil
	}
	if n, ok := parseFewDigits(word); ok {
		return num.Of(n), nil
	}
	n, ok := num.Parse(string(word))
	if !ok {
		return n, diag.Errorf(diag.Input, "expected an integer in the input, found %.40q", string(word))
	}
	if n.Big().BitLen() > env.Limits.IntegerBits {
		return n, env.integerSizeError()
	}
	return n, env.Reserve(n.Bytes())
}

// parseFewDigits reads the usual number without allocating.
func parseFewDigits(word []byte) (n int64, ok bool) {
	sign := int64(1)
	if word[0] == '-' {
		sign, word = -1, word[1:]
	}
	for _, c := range word {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int64(c-'0')
	}
	return sign * n, 0 < len(word) && len(word) <= 18
}

func (env *Env) nextWord() ([]byte, *diag.Error) {
	in := env.input
	in.word = in.word[:0]
	for !in.scan() && !env.wordTooLong() && in.err == nil {
		if err := env.refill(); err != nil {
			return nil, err
		}
	}
	word := in.word
	if !in.started && len(word) >= 3 && string(word[:3]) == "\ufeff" {
		word = word[3:]
	}
	in.started = true
	switch {
	case env.wordTooLong():
		return nil, limitError("--max-input-digits", "the limit of %d digits in an input number was reached", env.Limits.InputDigits)
	case len(word) > 0:
		return word, nil
	case len(in.word) > 0: // a byte-order mark stood alone
		return env.nextWord()
	case errors.Is(in.err, io.EOF):
		return nil, diag.Errorf(diag.Input, "the input has ended")
	}
	err := diag.Errorf(diag.Input, "cannot read the input: %v", in.err)
	err.Cause = in.err
	return nil, err
}

func (env *Env) wordTooLong() bool {
	word := env.input.word
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		word = word[1:]
	}
	return len(word) > env.Limits.InputDigits
}

// scan moves unread bytes to the word and reports whether the word is complete.
func (in *Input) scan() bool {
	for i, c := range in.unread {
		if c != ' ' && (c < '\t' || c > '\r') {
			in.word = append(in.word, c)
		} else if len(in.word) > 0 {
			in.unread = in.unread[i+1:]
			return true
		}
	}
	in.unread = nil
	return false
}

// refill reads on another goroutine, so that a silent reader cannot hold a cancelled run.
func (env *Env) refill() *diag.Error {
	if err := env.Flush(); err != nil {
		return err
	}
	in := env.input
	if in.buffer == nil {
		in.buffer = make([]byte, inputBuffer)
	}
	if in.arrived == nil {
		arrived := make(chan chunk, 1)
		in.arrived = arrived
		go func() {
			size, err := in.r.Read(in.buffer)
			arrived <- chunk{size, err}
		}()
	}
	select {
	case got := <-in.arrived:
		in.unread, in.err, in.arrived = in.buffer[:got.size], got.err, nil
		return nil
	case <-env.ctx.Done():
		return ContextError(env.ctx)
	}
}
