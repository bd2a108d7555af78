//go:build !linux || !amd64

package execmem

import (
	"errors"
	"unsafe"
)

// Load always fails on this platform.
func Load([]byte) (Pages, error) {
	return Pages{}, errors.New("native code needs Linux on x86-64")
}

// Free has nothing to do.
func (p Pages) Free() {}

// Call cannot be reached, since nothing can be loaded.
func Call(uintptr, unsafe.Pointer) { panic("execmem: no code was loaded") }
