package num

import (
	"math/big"
	"strconv"
)

// Parse reads decimal digits after an optional sign.
func Parse(text string) (Int, bool) {
	digits := text
	if digits != "" && (digits[0] == '+' || digits[0] == '-') {
		digits = digits[1:]
	}
	for i := range len(digits) {
		if digits[i] < '0' || digits[i] > '9' {
			return Int{}, false
		}
	}
	if len(digits) <= 18 {
		n, err := strconv.ParseInt(text, 10, 64)
		return Of(n), err == nil
	}
	n := parseDigits(digits, map[int]*big.Int{})
	if text[0] == '-' {
		n.Neg(n)
	}
	return OfBig(n), true
}

// parseDigits works by halves, because big.Int's SetString takes quadratic time.
func parseDigits(digits string, powersOfTen map[int]*big.Int) *big.Int {
	if len(digits) <= 2000 {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	low := len(digits) / 2
	if powersOfTen[low] == nil {
		powersOfTen[low] = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(low)), nil)
	}
	n := parseDigits(digits[:len(digits)-low], powersOfTen)
	n.Mul(n, powersOfTen[low])
	return n.Add(n, parseDigits(digits[len(digits)-low:], powersOfTen))
}
