// Package execmem puts machine code where the processor can run it, and calls it.
//
// Pages are filled while they are writable and are then made executable instead, so they are never both.
// This is the only part of the native tier that depends on the operating system.
package execmem

import "unsafe"

// Pages hold code outside the Go heap, until they are freed.
type Pages struct{ memory []byte }

// Address returns where the byte at an offset in the code now is.
func (p Pages) Address(offset int) uintptr { return uintptr(unsafe.Pointer(&p.memory[offset])) }
