package vm

import (
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A machineInstruction is one line of the dispatch loop as compiled.
type machineInstruction struct {
	start, end uint64 // from the start of the function
	text       string
}

func compiledDispatch(t *testing.T) (instructions []machineInstruction) {
	archive := filepath.Join(t.TempDir(), "vm.a")
	if out, err := exec.Command("go", "build", "-o", archive, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	listing, err := exec.Command("go", "tool", "objdump", "-s", `machine\)\.dispatch$`, archive).Output()
	var at uint64
	for line := range strings.Lines(string(listing)) {
		if fields := strings.Fields(line); len(fields) > 3 {
			if _, err := strconv.ParseUint(fields[1], 0, 64); err == nil {
				size := uint64(len(fields[2]) / 2)
				instructions, at = append(instructions, machineInstruction{at, at + size, strings.Join(fields[3:], " ")}), at+size
			}
		}
	}
	if err != nil || len(instructions) == 0 {
		t.Fatalf("no listing: %v", err)
	}
	return instructions
}

// A call would make the compiler keep the loop's state in memory, which costs a third of the speed.
func TestDispatchMakesNoCalls(t *testing.T) {
	for _, in := range compiledDispatch(t) {
		if strings.HasPrefix(in.text, "CALL") && !strings.Contains(in.text, "runtime.panic") && !strings.Contains(in.text, "runtime.morestack") {
			t.Error(in.text)
		}
	}
}

// Go cannot be asked to align a loop. If this fails, lengthen or shorten what comes before it.
func TestFetchCannotStraddleACacheLine(t *testing.T) {
	if runtime.GOARCH != "amd64" || !strings.HasPrefix(runtime.Version(), "go1.26") {
		t.Skip("the loop is laid out for Go 1.26 on x86-64")
	}
	const functionAlignment = 32
	instructions := compiledDispatch(t)
	first := func(prefix string) machineInstruction {
		i := slices.IndexFunc(instructions, func(in machineInstruction) bool { return strings.HasPrefix(in.text, prefix) })
		if i < 0 {
			t.Fatalf("the loop has no %s", prefix)
		}
		return instructions[i]
	}
	if start, end := first("DECQ").start, first("JMP 0(").end; start/functionAlignment != (end-1)/functionAlignment {
		t.Errorf("fetching takes bytes %d to %d of the function", start, end-1)
	}
}
