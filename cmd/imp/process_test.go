//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// A process is an imp that is still running.
type process struct {
	*exec.Cmd
	stdin  io.WriteCloser
	pipe   io.ReadCloser
	stdout *bufio.Reader
	stderr bytes.Buffer
}

func startImp(t *testing.T, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), "imp", args...)}
	p.stdin, _ = p.StdinPipe()
	p.pipe, _ = p.StdoutPipe()
	p.stdout, p.Stderr = bufio.NewReader(p.pipe), &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) expectLine(t *testing.T, want string) {
	t.Helper()
	if got, err := p.stdout.ReadString('\n'); got != want+"\n" {
		t.Fatalf("read %q, %v, want %q", got, err, want)
	}
}

func (p *process) expectEnd(t *testing.T, want exitStatus, message string) {
	t.Helper()
	got := exitStatus(statusOfProcess(p.Wait()))
	if stderr := p.stderr.String(); got != want || !strings.Contains(stderr, message) || message == "" && stderr != "" {
		t.Errorf("%v: got %v and %q, want %v and %q", p.Args, got, stderr, want, message)
	}
}

func TestInterruptKeepsOutputAndNamesTheLine(t *testing.T) {
	for _, way := range everyWay() {
		t.Run(strings.Join(way, " "), func(t *testing.T) {
			t.Parallel()
			p := startImp(t, append([]string{"run", "-e", "print(1);\nwhile true do x := 1 - x"}, way...)...)
			p.expectLine(t, "1")
			p.Process.Signal(os.Interrupt)
			p.expectEnd(t, statusInterrupted, "<-e>:2:")
		})
	}
}

func TestInterruptEndsOnlyTheEntry(t *testing.T) {
	p := startImp(t, "repl")
	io.WriteString(p.stdin, "x := 5; print(1); while true do skip\nx\n")
	p.expectLine(t, "1")
	p.Process.Signal(os.Interrupt)
	p.expectLine(t, "5")
	p.stdin.Close()
	p.expectEnd(t, statusOK, "interrupted")
}

func TestTimeoutEndsAWait(t *testing.T) {
	t.Parallel()
	startImp(t, "run", "-e", "read(x)", "--timeout", "20ms").expectEnd(t, statusLimit, "--timeout")
	startImp(t, "run", "-", "--timeout", "20ms").expectEnd(t, statusLimit, "--timeout")
	startImp(t, "run", "-e", "while true do print(1)", "--timeout", "200ms").expectEnd(t, statusLimit, "--timeout") // nobody reads
}

func TestClosedPipeIsQuiet(t *testing.T) {
	p := startImp(t, "run", "-e", "print(1); read(x); while true do print(2)")
	p.expectLine(t, "1")
	p.pipe.Close()
	io.WriteString(p.stdin, "0\n")
	if err := p.Wait(); err == nil || p.stderr.Len() > 0 {
		t.Errorf("got %v and %q", err, p.stderr.String())
	}
}

func TestFullDiskIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	for _, line := range []string{
		"imp run -e 'print(1)'", "imp run -e 'x := 1'", "imp run -e skip --json", "imp run -e 'while true do print(1)'",
		"imp check -e skip", "imp dump -e skip", "imp build -e skip -o -", "imp --help", "echo 1 | imp repl",
		"imp fmt -e skip", "imp trace -e 'x := 1'", "imp derive -e skip", "imp emit -e skip --target val", "imp equiv -e skip -e skip",
	} {
		if stderr, status := shell(".", line+" >/dev/full"); status != 1 || !strings.Contains(stderr, "no space left") {
			t.Errorf("%s gave status %d and %q", line, status, stderr)
		}
	}
}

func TestLimitsFitAnAddressSpaceCap(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux enforces the cap")
	}
	for _, flags := range []string{"", "--max-memory 1T"} {
		line := "ulimit -v 3000000; imp run -e 'proc f() { int a[10000000]; f() } f()' " + flags
		if stderr, status := shell(".", line); status != 4 || !strings.Contains(stderr, "--max-memory") {
			t.Errorf("%s gave status %d and %.300s", line, status, stderr)
		}
	}
}

func shell(folder, line string) (output string, status int) {
	sh := exec.Command("sh", "-c", line)
	sh.Dir = folder
	combined, err := sh.CombinedOutput()
	return string(combined), statusOfProcess(err)
}
