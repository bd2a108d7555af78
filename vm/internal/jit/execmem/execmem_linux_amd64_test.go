package execmem

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"unsafe"

	"impvm/internal/testkit/nativetest"
)

// permissions returns those of the mapping that holds an address, or "".
func permissions(t *testing.T, address uintptr) string {
	maps, err := os.ReadFile("/proc/self/maps")
	nativetest.Require(t, err)
	for line := range strings.Lines(string(maps)) {
		var start, end uintptr
		var found string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &found); err == nil && start <= address && address < end {
			return found
		}
	}
	return ""
}

func TestCodeRunsFromPagesThatCannotBeWritten(t *testing.T) {
	var arena Arena
	defer arena.Close()
	var pieces []Code
	for _, size := range []int{0, 100, pageSize, blockSize - pageSize, 2 * blockSize, 0} {
		code, err := arena.Load(append(bytes.Repeat([]byte{0x90}, size), 0x49, 0xff, 0x06, 0xc3)) // nops; inc qword [r14]; ret
		nativetest.Require(t, err)
		pieces = append(pieces, code)
	}
	if distance := pieces[1].Address(0) - pieces[0].Address(0); distance != alignment {
		t.Errorf("small pieces are %d bytes apart", distance)
	}
	var addresses []uintptr
	for i, code := range pieces {
		address, counter := code.Address(0), new(int64(41))
		if Call(address, unsafe.Pointer(counter)); *counter != 42 {
			t.Errorf("piece %d made %d of 41", i, *counter)
		}
		if got := permissions(t, address); got != "r-xp" {
			t.Errorf("the pages of piece %d are %q", i, got)
		}
		arena.Free(code)
		addresses = append(addresses, address)
	}
	for i, address := range addresses {
		if strings.Contains(permissions(t, address), "x") {
			t.Errorf("piece %d is still executable", i)
		}
	}
}
