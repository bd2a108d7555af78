package limbs

import (
	"math/big"
	"unsafe"
)

// Direct holds the addresses of kernels for a few words, which machine code can call too. They allocate nothing, and
// take a fraction of a microsecond; what does not allow that they refuse, and leave to the Kernel of the same name.
//
//	in:   DI = z, SI = x, DX = y, BX = a Workspace, and 64 bytes of stack
//	out:  R15 = z, or 0 for a refusal, which changes nothing
//	      AX = the magnitude of the result if it fits a word, or else all ones
//
// Unlike a Kernel they heed signs, and they refuse 0. x and y must have fewer than Words words together, and z may be
// either. No register but BP and SP is kept.
type Direct struct {
	Add, Sub, Mul, Quo, Rem uintptr
	Words                   int
}

const directWords = 96

// A Header is a big.Int as machine code sees it.
type Header struct {
	Negative         bool
	Words            *big.Word
	Length, Capacity int
}

// DirectKernels returns the zero value if this processor has none, or math/big has changed its layout.
func DirectKernels() Direct {
	words := append(make(Number, 0, 3), 1, 1)
	probe := new(big.Int).SetBits(words)
	probe.Neg(probe)
	if !hasAssembly || unsafe.Sizeof(*probe) != unsafe.Sizeof(Header{}) || *(*Header)(unsafe.Pointer(probe)) != (Header{true, &words[0], 2, 3}) {
		return Direct{}
	}
	kernels := direct
	kernels.Words = directWords
	return kernels
}
