package runenv

import (
	"math/big"
	"math/bits"

	"impvm/internal/diag"
	"impvm/internal/num"
)

// Apply returns x op y within the run's limits. An engine may try op.Quick first.
func (env *Env) Apply(op num.Op, x, y num.Int) (num.Int, *diag.Error) {
	if z, ok := op.Quick(x, y); ok {
		return z, nil
	}
	if op == num.Monus && x.Cmp(y) > 0 {
		op = num.Sub
	}
	if !op.IsArithmetic() || op == num.Monus {
		return op.Apply(x, y), nil
	}
	z := new(big.Int)
	if err := env.ApplyInto(op, z, x.Big(), y.Big()); err != nil {
		return num.Int{}, err
	}
	return num.OfBig(z), nil
}

const (
	// slowWords is the size of a result from which an operation may take many microseconds.
	slowWords = 1 << 10
	// slowWork is the number of word multiplications from which it may take several milliseconds.
	slowWork = 1 << 26
)

// IsRoutine reports whether ApplyInto is just op.Into, given room in z: it cannot fail, and takes little time.
func (env *Env) IsRoutine(op num.Op, x, y *big.Int) bool {
	m, n := len(x.Bits()), len(y.Bits())
	return uint(m+n) < uint(env.Limits.IntegerBits)/bits.UintSize && (n > 0 || op <= num.Mul) &&
		(m+n < slowWords || m+n < 16*slowWords && (op <= num.Sub || min(m, n) <= 1))
}

// ApplyInto sets z to x op y for an arithmetic op, within the run's limits. z may be x or y.
func (env *Env) ApplyInto(op num.Op, z, x, y *big.Int) *diag.Error {
	if op.Divides() && y.Sign() == 0 {
		return DivisionError()
	}
	if err := env.Cancelled(); err != nil {
		return err
	}
	xWords, yWords := len(x.Bits()), len(y.Bits())
	words := op.ResultWords(x, y)
	if words >= slowWords { // polls are now far apart
		env.yield()
		if err := env.flushIfStale(); err != nil {
			return err
		}
	}
	nearLimit := words*bits.UintSize > env.Limits.IntegerBits
	if nearLimit && op == num.Mul && x.BitLen()+y.BitLen()-1 > env.Limits.IntegerBits {
		return env.integerSizeError()
	}
	if words > cap(z.Bits()) {
		if err := env.Reserve(num.BigOverhead + 8*int64(words)); err != nil {
			return err
		}
	}
	if op == num.Add || op == num.Sub || int64(xWords)*int64(yWords) < slowWork {
		op.Into(z, x, y, &env.workspace)
	} else if err := env.applyInBackground(op, z, x, y); err != nil {
		return err
	}
	if nearLimit && z.BitLen() > env.Limits.IntegerBits {
		return env.integerSizeError()
	}
	return nil
}

func (env *Env) applyInBackground(op num.Op, z, x, y *big.Int) *diag.Error {
	// An abandoned operation goes on reading, so it gets operands of its own.
	left := new(big.Int).Set(x)
	right := left
	if y != x {
		right = new(big.Int).Set(y)
	}
	result := new(big.Int)
	if err := env.await(func() { op.Into(result, left, right, new(num.Workspace)) }); err != nil {
		return err
	}
	z.Set(result)
	return nil
}

// await runs work, which cannot be interrupted, and abandons it if the run is cancelled first.
func (env *Env) await(work func()) *diag.Error {
	done := make(chan struct{})
	go func() {
		work()
		close(done)
	}()
	select {
	case <-done:
		return nil
	case <-env.ctx.Done():
		return ContextError(env.ctx)
	}
}

// DivisionError is the error for a quotient or remainder by zero.
func DivisionError() *diag.Error { return diag.Errorf(diag.DivisionByZero, "division by zero") }

func (env *Env) integerSizeError() *diag.Error {
	return limitError("--max-int-bits", "the integer size limit of %d bits was reached", env.Limits.IntegerBits)
}
