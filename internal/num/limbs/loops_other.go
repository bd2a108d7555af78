//go:build !amd64

package limbs

import "math/big"

// Without assembly the functions below are never called.
var (
	hasAssembly, hasVectors bool
	direct                  Direct

	addVectors, subVectors   func(z, x, y *big.Word, n int, carry big.Word) big.Word
	addAssembly, subAssembly func(z, x, y *big.Word, n int) big.Word
	subMulAssembly           func(z, x *big.Word, y big.Word, n int, from *big.Word) big.Word
	mulAssembly              func(z, x, y *big.Word, n, rows int)
	divideAssembly           func(window, y *big.Word, n, rows int, d *leading)
)

// CallDirect has no kernel to call.
func CallDirect(uintptr, *big.Int, *big.Int, *big.Int, *Workspace) (word uint64, done bool) {
	return 0, false
}
