package execmem

import (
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
	pages, err := Load([]byte{0x49, 0xff, 0x06, 0xc3}) // inc qword [r14]; ret
	nativetest.Require(t, err)
	address, counter := pages.Address(0), new(int64(41))
	if Call(address, unsafe.Pointer(counter)); *counter != 42 {
		t.Errorf("the code made %d of 41", *counter)
	}
	if got := permissions(t, address); got != "r-xp" {
		t.Errorf("the pages are %q", got)
	}
	if pages.Free(); strings.Contains(permissions(t, address), "x") {
		t.Error("freed pages are still executable")
	}
}
