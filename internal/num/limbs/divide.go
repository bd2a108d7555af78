package limbs

import (
	"math/big"
	"math/bits"
)

// Quo is the Kernel of a quotient.
func (w *Workspace) Quo(quotient, left, right *big.Int) {
	switch x, y, z := left.Bits(), right.Bits(), quotient.Bits(); {
	case len(x) < len(y):
		quotient.SetBits(z[:0])
	case IsPower(y):
		quotient.SetBits(QuoPower(z, x, log2(y)))
	case len(y) == 1:
		quotient.SetBits(w.quoWord(z, x, uint(y[0])))
	case quotient == right:
		quotient.SetBits(w.quoWords(w.trade(z), x, y))
	default:
		quotient.SetBits(w.quoWords(z, x, y))
	}
}

// Rem is the Kernel of a remainder.
func (w *Workspace) Rem(remainder, left, right *big.Int) {
	switch x, y, z := left.Bits(), right.Bits(), remainder.Bits(); {
	case len(x) < len(y):
		remainder.SetBits(append(z[:0], x...))
	case IsPower(y):
		remainder.SetBits(remPower(z, x, log2(y)))
	case len(y) == 1:
		remainder.SetBits(append(z[:0], big.Word(w.remWord(0, x, uint(y[0])))))
	case remainder == right:
		remainder.SetBits(w.remWords(w.trade(z), x, y))
	default:
		remainder.SetBits(w.remWords(z, x, y))
	}
}

func (w *Workspace) quoWords(z, x, y Number) Number {
	if quotient, sure := smallQuo(x, y); sure {
		return append(z[:0], big.Word(quotient))
	}
	z = w.remQuo(z, x, y)
	return append(z[:0], z[len(y):]...)
}

func (w *Workspace) remWords(z, x, y Number) Number {
	quotient, sure := smallQuo(x, y)
	if !sure {
		return w.remQuo(z, x, y)[:len(y)]
	}
	z = resize(z, len(y))
	if quotient == 1 { // in Euclid's algorithm, two times in five
		sub(z, x, y)
	} else {
		subMul(z, x, y, big.Word(quotient))
	}
	return z
}

// leading is the two leading words of a divisor, shifted left until the top bit is set.
type leading struct{ high, low, shift, reciprocal uint }

// prepare is algorithm 6 of Möller and Granlund's "Improved division by invariant integers".
func (d *leading) prepare(y Number) {
	n := len(y)
	d.shift = uint(bits.LeadingZeros(uint(y[n-1])))
	high, low := join(y[n-1], y[n-2], d.shift), shiftedWord(y, n-2, d.shift)
	if high == d.high && low == d.low {
		return
	}
	v := reciprocal(high)
	p := high*v + low
	if p < low {
		v--
		if p >= high {
			v, p = v-1, p-high
		}
		p -= high
	}
	t1, t0 := bits.Mul(v, low)
	p += t1
	if p < t1 {
		v--
		if !below(p, t0, high, low) {
			v--
		}
	}
	d.high, d.low, d.reciprocal = high, low, v
}

// below compares two numbers of two words.
func below(x1, x0, y1, y0 uint) bool { return x1 < y1 || x1 == y1 && x0 < y0 }

// estimate divides three words by the leading two, as their algorithm 5 does. As a word of a longer quotient, the
// result is right or one too large.
func (d *leading) estimate(u2, u1, u0 uint) big.Word {
	if !below(u2, u1, d.high, d.low) {
		return ^big.Word(0)
	}
	quotient, fraction := mulAdd(d.reciprocal, u2, u2, u1)
	t1, t0 := mulAdd(d.low, quotient, d.high, d.low)
	r0, borrow := bits.Sub(u0, t0, 0)
	r1, _ := bits.Sub(u1-quotient*d.high, t1, borrow)
	if r1 < fraction {
		quotient++
	} else {
		r1, r0 = mulAdd(d.low, 1, r1+d.high, r0)
	}
	if !below(r1, r0, d.high, d.low) {
		quotient++
	}
	return big.Word(quotient)
}

// remQuo returns x % y in as many words as y has, followed by x / y. y must have at least two words, and x as many;
// z must not be y. This is Knuth's algorithm D, except that only the leading words are ever normalized.
func (w *Workspace) remQuo(z, x, y Number) Number {
	n := len(y)
	z = resize(z, len(x)+1)
	copyFrom(0, z, x)
	z[len(x)] = 0
	rows := len(x) - n + 1
	if x[len(x)-1] < y[n-1] { // the first word of the quotient is 0
		rows--
	}
	w.leading.prepare(y)
	if hasAssembly && rows > 0 {
		divideAssembly(&z[rows-1], &y[0], n, rows, &w.leading)
	} else {
		w.leading.divideRows(z, y, rows)
	}
	return z
}

// divideRows slides a window down z, and replaces it with its remainder and a word of the quotient.
func (d *leading) divideRows(z, y Number, rows int) {
	n := len(y)
	for i := rows - 1; i >= 0; i-- {
		window := z[i : i+n+1]
		digit := d.estimate(shiftedWord(window, n, d.shift), shiftedWord(window, n-1, d.shift), shiftedWord(window, n-2, d.shift))
		if subMul(window[:n], window, y, digit) > window[n] {
			add(window[:n], window, y)
			digit--
		}
		window[n] = digit
	}
}

// smallQuo finds x / y from their leading bits, if it is one word. The other bits cannot change it unless the
// division comes out nearly even. y must have at least two words, and x as many.
func smallQuo(x, y Number) (quotient uint, sure bool) {
	n, top := len(y), big.Word(0)
	if len(x) > n {
		top = x[n]
	}
	if len(x) > n+1 || top >= y[n-1] {
		return 0, false
	}
	shift := uint(bits.LeadingZeros(uint(y[n-1])))
	quotient, remainder := bits.Div(join(top, x[n-1], shift), join(x[n-1], x[n-2], shift), join(y[n-1], y[n-2], shift))
	return quotient, remainder >= quotient
}
