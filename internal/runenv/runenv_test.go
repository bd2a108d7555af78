package runenv

import (
	"context"
	"errors"
	"io"
	"math/big"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"impvm/internal/diag"
	"impvm/internal/num"
)

func newEnv(ctx context.Context, input io.Reader, limits Limits) (*Env, *strings.Builder) {
	output := new(strings.Builder)
	return NewEnv(ctx, 0, NewInput(input), output, limits), output
}

func powerOfTwo(exponent uint) num.Int { return num.OfBig(new(big.Int).Lsh(big.NewInt(1), exponent)) }

func expect(t *testing.T, err *diag.Error, kind diag.Kind, words string) {
	t.Helper()
	if err == nil || err.Kind != kind || !strings.Contains(err.Message, words) {
		t.Errorf("got %#v, want a %s error with %q", err, kind, words)
	}
}

func TestReadSplitsWordsAcrossReads(t *testing.T) {
	const text = "\ufeff 12\t-3\r\n+4 007\n\n999999999999999999 -9223372036854775809"
	for _, input := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text)), iotest.DataErrReader(strings.NewReader(text))} {
		env, _ := newEnv(t.Context(), input, Limits{})
		for want := range strings.FieldsSeq("12 -3 4 7 999999999999999999 -9223372036854775809") {
			if got, err := env.Read(false); err != nil || got.String() != want {
				t.Errorf("read %v, %v, want %s", got, err, want)
			}
		}
		_, err := env.Read(false)
		expect(t, err, diag.Input, "has ended")
	}
}

func TestReadErrors(t *testing.T) {
	for _, c := range []struct {
		input  io.Reader
		isBool bool
		limits Limits
		kind   diag.Kind
		words  string
	}{
		{nil, false, Limits{}, diag.Input, "has ended"},
		{strings.NewReader("1.5"), false, Limits{}, diag.Input, `found "1.5"`},
		{strings.NewReader("-"), false, Limits{}, diag.Input, `found "-"`},
		{strings.NewReader("\x1b[2J"), false, Limits{}, diag.Input, `found "\x1b[2J"`},
		{strings.NewReader("1"), true, Limits{}, diag.Input, "true or false"},
		{iotest.ErrReader(io.ErrClosedPipe), false, Limits{}, diag.Input, "closed pipe"},
		{strings.NewReader("-1234"), false, Limits{InputDigits: 3}, diag.Limit, "--max-input-digits"},
		{endlessDigits{}, false, Limits{}, diag.Limit, "--max-input-digits"},
		{strings.NewReader(strings.Repeat("9", 40)), false, Limits{IntegerBits: 100}, diag.Limit, "--max-int-bits"},
	} {
		env, _ := newEnv(t.Context(), c.input, c.limits)
		_, err := env.Read(c.isBool)
		expect(t, err, c.kind, c.words)
	}
}

type endlessDigits struct{}

func (endlessDigits) Read(p []byte) (int, error) { return copy(p, strings.Repeat("1", len(p))), nil }

func TestSilentInputFlushesAndTimesOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		silent, writer := io.Pipe()
		defer writer.Close()
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		env, output := newEnv(ctx, silent, Limits{})
		env.WriteText("n? ")
		_, err := env.Read(false)
		expect(t, err, diag.Limit, "--timeout")
		if output.String() != "n? " {
			t.Errorf("the prompt was not written before the read: %q", output)
		}
	})
}

func TestOutputDoesNotWaitLong(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for name, busy := range map[string]func(*Env){
			"polls":           func(env *Env) { env.Poll(0) },
			"long arithmetic": func(env *Env) { env.Apply(num.Add, powerOfTwo(1<<17), num.Of(1)) },
		} {
			env, output := newEnv(t.Context(), nil, Limits{})
			env.WriteInt(num.Of(7))
			busy(env)
			early := output.String()
			time.Sleep(outputDelay)
			busy(env)
			if early != "" || output.String() != "7" {
				t.Errorf("%s: the output was %q at once and %q later", name, early, output)
			}
		}
	})
}

func TestWriteChar(t *testing.T) {
	env, output := newEnv(t.Context(), nil, Limits{})
	for _, bad := range []num.Int{num.Of(-1), num.Of(0xD800), num.Of(0x110000), num.Of(1<<32 + 'a'), powerOfTwo(64)} {
		expect(t, env.WriteChar(bad), diag.Output, "not a code point")
	}
	env.WriteChar(num.Of('λ'))
	env.Close()
	if output.String() != "λ" {
		t.Errorf("wrote %q", output)
	}
}

func TestFailedWriteKeepsItsCause(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	env := NewEnv(t.Context(), 0, nil, closed, Limits{})
	env.WriteText("lost")
	if err := env.Close(); err == nil || err.Kind != diag.Output || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %#v", err)
	}
}

func TestPollGrantsStepsUpToTheLimit(t *testing.T) {
	const limit = 2*stepsPerPoll + 5
	env, _ := newEnv(t.Context(), nil, Limits{Steps: limit})
	steps := int64(0)
	granted, err := env.Poll(steps)
	for ; err == nil; granted, err = env.Poll(steps) {
		steps += granted
	}
	expect(t, err, diag.Limit, "--max-steps")
	if steps != limit {
		t.Errorf("granted %d steps, want %d", steps, limit)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	env, _ := newEnv(ctx, nil, Limits{})
	_, err := env.Poll(0)
	expect(t, err, diag.Interrupted, "interrupted")
	never := make(chan struct{})
	defer close(never)
	expect(t, env.await(func() { <-never }), diag.Interrupted, "interrupted")
}

func TestReserveAsksWhatIsStillHeld(t *testing.T) {
	env, _ := newEnv(t.Context(), nil, Limits{Memory: 1024})
	held := int64(400)
	env.Census = func() int64 { return held }
	for range 10 {
		if err := env.Reserve(600); err != nil {
			t.Fatalf("garbage counted against the limit: %v", err)
		}
	}
	held = 500
	expect(t, env.Reserve(600), diag.Limit, "memory limit of 1K")
}

func TestApplyKeepsToTheLimits(t *testing.T) {
	env, _ := newEnv(t.Context(), nil, Limits{IntegerBits: 200})
	if z, err := env.Apply(num.Mul, powerOfTwo(100), powerOfTwo(99)); err != nil || z.Cmp(powerOfTwo(199)) != 0 {
		t.Errorf("a product of exactly 200 bits gave %v, %v", z, err)
	}
	_, err := env.Apply(num.Mul, powerOfTwo(100), powerOfTwo(100))
	expect(t, err, diag.Limit, "--max-int-bits")
	_, err = env.Apply(num.Add, powerOfTwo(199), powerOfTwo(199))
	expect(t, err, diag.Limit, "--max-int-bits")
	_, err = env.Apply(num.Rem, powerOfTwo(100), num.Of(0))
	expect(t, err, diag.DivisionByZero, "division by zero")
}

func TestSlowProductInPlace(t *testing.T) {
	env, _ := newEnv(t.Context(), nil, Limits{})
	x := powerOfTwo(1 << 20).Big()
	if err := env.ApplyInto(num.Mul, x, x, x); err != nil || x.Cmp(powerOfTwo(1<<21).Big()) != 0 {
		t.Errorf("squaring gave %d bits, %v", x.BitLen(), err)
	}
}

func TestArrays(t *testing.T) {
	env, _ := newEnv(t.Context(), nil, Limits{Memory: 1000})
	_, err := env.NewArray("a", num.Of(-1))
	expect(t, err, diag.Index, "negative")
	_, err = env.NewArray("a", powerOfTwo(70))
	expect(t, err, diag.Limit, "beyond any memory limit")
	_, err = env.NewArray("a", num.Of(126))
	expect(t, err, diag.Limit, "--max-memory")

	array, _ := env.NewArray("a", num.Of(100))
	env.Census = array.Bytes
	for _, index := range []num.Int{num.Of(-1), num.Of(100), powerOfTwo(64)} {
		_, err = CheckIndex("a", array, index)
		expect(t, err, diag.Index, "`a` has length 100")
	}
	_, err = CheckIndex("a", nil, num.Of(0))
	expect(t, err, diag.Index, "before its declaration")
	expect(t, env.SetElement(array, 0, powerOfTwo(64)), diag.Limit, "--max-memory")
}
