package main

import (
	"bytes"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// runImp gives program to imp on standard input.
func runImp(program string, args ...string) (stdout, stderr string, status exitStatus) {
	var out, errs bytes.Buffer
	imp := exec.Command("imp", append(args, "-")...)
	imp.Stdin, imp.Stdout, imp.Stderr = strings.NewReader(program), &out, &errs
	status = exitStatus(statusOfProcess(imp.Run()))
	return out.String(), errs.String(), status
}

func TestLimitsStopEveryEngine(t *testing.T) {
	const spin, square, recurse = "while true do skip", "x := 3; while true do x := x * x", "proc f() { f() } f()"
	for _, c := range []struct{ program, flag, value string }{
		{spin, "--timeout", "20ms"},
		{spin, "--max-steps", "1e5"},
		{square, "--timeout", "20ms"},
		{square, "--max-steps", "10"},
		{square, "--max-memory", "64K"},
		{square, "--max-int-bits", "10_000"},
		{recurse, "--max-depth", "1000"},
		{recurse, "--max-memory", "1M"},
		{"int a[1000000]", "--max-memory", "1M"},
		{"int a[50000]; for i := 0 to 49999 do a[i] := 4611686018427387904 + i", "--max-memory", "1M"},
		{"int a[9999]; x := 1; for i := 0 to 9998 do (x := x * 3; a[i] := x)", "--max-memory", "1M"},
	} {
		t.Run(c.flag+" "+c.program, func(t *testing.T) {
			t.Parallel()
			for _, way := range everyWay() {
				stdout, stderr, status := runImp(c.program, slices.Concat([]string{"run", c.flag, c.value}, way)...)
				if status != statusLimit || stdout != "" || !strings.Contains(stderr, "raise it with "+c.flag) {
					t.Errorf("%v gave %v, %q and %s", way, status, stdout, stderr)
				}
			}
		})
	}
}

func TestLimitsOnTheSource(t *testing.T) {
	for _, c := range []struct{ program, flag, value string }{
		{"x := 12345", "--max-source", "9"},
		{"x := ((((1))))", "--max-nesting", "3"},
		{strings.Repeat("x := x + 1;\n", 100_000), "--timeout", "1ms"},
	} {
		if _, stderr, status := runImp(c.program, "run", c.flag, c.value); status != statusLimit || !strings.Contains(stderr, c.flag) {
			t.Errorf("%s gave %v and %s", c.flag, status, stderr)
		}
	}
}

func TestHostileSourcesGetAShortMessage(t *testing.T) {
	const n = 100_000
	for name, c := range map[string]struct {
		program string
		status  exitStatus
	}{
		"brackets": {"x := " + strings.Repeat("(", n) + "1" + strings.Repeat(")", n), statusLimit},
		"blocks":   {strings.Repeat("{", n) + strings.Repeat("}", n), statusLimit},
		"nots":     {"x := " + strings.Repeat("not ", n) + "true", statusLimit},
		"errors":   {strings.Repeat("x := ;\n", n), statusCompileTime},
		"escapes":  {"x := \x1b[2J" + strings.Repeat("y", n), statusCompileTime},
	} {
		_, stderr, status := runImp(c.program, "run")
		if status != c.status || len(stderr) > 10_000 || strings.Contains(stderr, "\x1b") {
			t.Errorf("%s gave %v and %d bytes: %.300q", name, status, len(stderr), stderr)
		}
	}
}
