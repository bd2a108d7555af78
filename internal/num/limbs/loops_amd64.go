package limbs

import (
	"math/big"

	"golang.org/x/sys/cpu"
)

var (
	hasAssembly = cpu.X86.HasBMI2 && cpu.X86.HasADX
	hasVectors  = cpu.X86.HasAVX512F
)

//go:noescape
func addAssembly(z, x, y *big.Word, n int) (carry big.Word)

//go:noescape
func subAssembly(z, x, y *big.Word, n int) (carry big.Word)

//go:noescape
func subMulAssembly(z, x *big.Word, y big.Word, n int, from *big.Word) (borrow big.Word)

//go:noescape
func mulAssembly(z, x, y *big.Word, n, rows int)

//go:noescape
func divideAssembly(window, y *big.Word, n, rows int, d *leading)

//go:noescape
func addVectors(z, x, y *big.Word, n int, carryIn big.Word) (carry big.Word)

//go:noescape
func subVectors(z, x, y *big.Word, n int, carryIn big.Word) (carry big.Word)

//lint:ignore U1000 other assembly calls it, with arguments in registers
func mulRows()

//lint:ignore U1000 likewise
func divideRows()

// direct is filled in by the linker.
var direct Direct

// CallDirect calls a kernel of Direct, and returns its AX.
//
//go:noescape
func CallDirect(kernel uintptr, z, x, y *big.Int, w *Workspace) (word uint64, done bool)
