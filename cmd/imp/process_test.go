//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A process is an imp that is still running.
type process struct {
	*exec.Cmd
	stdin  io.WriteCloser
	pipe   io.ReadCloser
	stdout *bufio.Reader
	stderr bytes.Buffer
}

func startImp(t *testing.T, args ...string) *process { return start(t, "imp", args...) }

func start(t *testing.T, name string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), name, args...)}
	p.stdin, _ = p.StdinPipe()
	p.pipe, _ = p.StdoutPipe()
	p.stdout, p.Stderr = bufio.NewReader(p.pipe), &p.stderr
	caught := make(chan os.Signal, 1) // or the child would ignore SIGINT wherever this test does
	signal.Notify(caught, os.Interrupt)
	defer signal.Stop(caught)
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
			p.expectEnd(t, diedOfSignal, "<-e>:2:")
			if status := p.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGINT {
				t.Errorf("it ended with %v, so a shell's loop would go on", p.ProcessState)
			}
		})
	}
}

const diedOfSignal exitStatus = -1

func TestAnIgnoredInterruptStaysIgnored(t *testing.T) {
	p := start(t, "sh", "-c", `trap '' INT; exec imp run -e 'while true do (print(x); read(x))'`)
	for _, echo := range []string{"0", "1", "2"} {
		p.expectLine(t, echo)
		time.Sleep(150 * time.Millisecond) // imp subscribes to signals in the background
		p.Process.Signal(os.Interrupt)
		fmt.Fprintln(p.stdin, echo[0]-'0'+1)
	}
	p.Process.Signal(syscall.SIGTERM)
	p.expectEnd(t, statusInterrupted, "interrupted")
}

func TestOutputToAStreamKeepsWhatItHolds(t *testing.T) {
	for _, line := range []string{
		"imp build -e skip -o /dev/stdout >>log", "imp build -e skip -o /dev/fd/3 3>>log", "imp build -e skip -o - >>log",
		"imp profile -e skip --min-time 0 -o /dev/stdout >>log", "imp profile -e skip --min-time 0 -o - >>log 2>/dev/null",
		"imp run -e skip --cpuprofile /dev/stderr 2>>log", "imp run -e skip --memprofile - >>log",
	} {
		output, _ := shell(t.TempDir(), "echo kept >log; "+line+"; head -n 1 log; ls; test $(wc -c <log) -gt 20 && echo grew")
		if output != "kept\nlog\ngrew\n" {
			t.Errorf("%s gave %q", line, output)
		}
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

func TestLimitsFitACapOnMemory(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux enforces the caps")
	}
	for _, limit := range []string{"-v 3000000", "-d 500000"} {
		for _, args := range []string{"-e 'int a[200000000]'", "-e 'proc f() { int a[10000000]; f() } f()' --max-memory 1T"} {
			line := "ulimit " + limit + "; imp run " + args
			if stderr, status := shell(".", line); status != 4 || !strings.Contains(stderr, "--max-memory") {
				t.Errorf("%s gave status %d and %.300s", line, status, stderr)
			}
		}
	}
}

func shell(folder, line string) (output string, status int) {
	sh := exec.Command("sh", "-c", line)
	sh.Dir = folder
	combined, err := sh.CombinedOutput()
	return string(combined), statusOfProcess(err)
}
