//go:build mips || mips64 || ppc64 || s390x

package vm

// The dispatch loop reads opcodes and 64-bit constants out of 32-bit words in place.
const _ = theVMNeedsALittleEndianMachine
