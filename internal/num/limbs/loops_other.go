//go:build !amd64

package limbs

import "math/big"

// Without assembly the functions below are never called.
var (
	hasAssembly, hasVectors bool

	addVectors, subVectors   func(z, x, y *big.Word, n int, carry big.Word) big.Word
	addAssembly, subAssembly func(z, x, y *big.Word, n int) big.Word
	sumAssembly              func(z, x, y *big.Word, n, words int) int
	subMulAssembly           func(z, x *big.Word, y big.Word, n int, from *big.Word) big.Word
	mulAssembly              func(z, x, y *big.Word, n, rows int)
	divideAssembly           func(window, y *big.Word, n, rows int, d *leading)
)
