package execmem

import (
	"fmt"
	"syscall"
	"unsafe"
)

// Load returns executable pages with a copy of code.
func Load(code []byte) (Pages, error) {
	memory, err := syscall.Mmap(-1, 0, len(code), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return Pages{}, refusal(err)
	}
	copy(memory, code)
	pages := Pages{memory}
	if err := syscall.Mprotect(memory, syscall.PROT_READ|syscall.PROT_EXEC); err != nil {
		pages.Free()
		return Pages{}, refusal(err)
	}
	return pages, nil
}

func refusal(err error) error { return fmt.Errorf("the system refuses executable memory (%w)", err) }

// Free gives the pages back. Their code must not be running.
func (p Pages) Free() {
	_ = syscall.Munmap(p.memory) // fails only for what is not a mapping
}

// Call runs the code at address with context in R14. The code may change every register but RSP, and must
// not use the stack that it is called on.
func Call(address uintptr, context unsafe.Pointer)
