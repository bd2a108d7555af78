package execmem

import (
	"fmt"
	"syscall"
	"unsafe"
)

func reserve(size int) ([]byte, error) {
	memory, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	return memory, refusal(err)
}

func makeWritable(pages []byte) error {
	return refusal(syscall.Mprotect(pages, syscall.PROT_READ|syscall.PROT_WRITE))
}

func makeExecutable(pages []byte) error {
	return refusal(syscall.Mprotect(pages, syscall.PROT_READ|syscall.PROT_EXEC))
}

func refusal(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the system refuses executable memory (%w)", err)
}

func release(memory []byte) {
	_ = syscall.Munmap(memory) // fails only for what is not a mapping
}

// Call runs the code at address with context in R14. The code may change every register but RSP, and must
// not use the stack that it is called on.
func Call(address uintptr, context unsafe.Pointer)

// WriteBarrier returns the address of a byte that is not 0 while the collector is marking. It only changes when the
// world is stopped, which waits for native code; so code that finds it 0 may write pointers until it returns.
func WriteBarrier() *byte
