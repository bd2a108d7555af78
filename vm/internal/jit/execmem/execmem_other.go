//go:build !linux || !amd64

package execmem

import (
	"errors"
	"unsafe"
)

var errPlatform = errors.New("native code needs Linux on x86-64")

func reserve(int) ([]byte, error) { return nil, errPlatform }
func makeWritable([]byte) error   { return errPlatform }
func makeExecutable([]byte) error { return errPlatform }
func release([]byte)              {}

// Call cannot be reached, since nothing can be loaded.
func Call(uintptr, unsafe.Pointer) { panic("execmem: no code was loaded") }

// WriteBarrier is of no use where no code can be loaded.
func WriteBarrier() *byte { return new(byte) }
