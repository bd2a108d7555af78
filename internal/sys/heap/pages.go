package heap

import (
	"runtime"
	"unsafe"
)

// With pages of 4 KB, faults take a third of the time of compiling a large program, and most of the time of
// filling a large array. Linux has pages of 2 MB, but is often set to give them only on request.

const hugeBlock = 4 << 20 // holds a huge page however it is aligned

var usesHugePages bool

// UseHugePages lets Words ask for huge pages, from now on. The advice outlives the array, so only a process's owner
// may call this, as it starts.
func UseHugePages() { usesHugePages = true }

// Words returns n zeros, on huge pages if they are many and that is allowed.
func Words(n int) []int64 {
	words := make([]int64, n)
	if usesHugePages && n >= hugeBlock/8 {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), 8*n))
	}
	return words
}

// preferHugePages asks for huge pages under the next bytes that the heap will use. Go has no way to ask, so this
// advises on blocks that it never touches, and frees them. One large block would not do: the allocator clears
// all of a block if any of it was used before.
func preferHugePages(bytes int64) {
	for range bytes / hugeBlock {
		if !adviseHugePages(make([]byte, hugeBlock)) {
			break
		}
	}
	runtime.GC()
}
