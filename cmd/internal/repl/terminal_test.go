//go:build linux || darwin

package repl

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A prompter sends the next burst of keys whenever the editor starts a line with none left.
type prompter struct {
	*keyboard
	keys   io.Writer
	bursts []string
}

func (p *prompter) Open(resized func(width, height int)) error {
	err := p.keyboard.Open(resized)
	if !p.keyboard.hasKeys() {
		burst := "\x04"
		if len(p.bursts) > 0 {
			burst, p.bursts = p.bursts[0], p.bursts[1:]
		}
		go io.WriteString(p.keys, burst)
	}
	return err
}

// typeIn returns what the entries print.
func typeIn(t *testing.T, historyPath string, bursts ...string) string {
	t.Helper()
	user, tty, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer user.Close()
	defer tty.Close()
	go io.Copy(io.Discard, user)
	console := NewTerminal(tty, tty, historyPath).(*terminal)
	defer console.Close()
	console.editor.Tty = &prompter{&console.keyboard, user, bursts}
	var output strings.Builder
	if err := Run(configure(console, &output, time.Minute), nil); err != nil {
		t.Fatal(err)
	}
	return output.String()
}

func TestTypingAndPasting(t *testing.T) {
	paste := func(text string) string { return pasteStart + text + pasteEnd }
	for _, c := range []struct {
		name, want string
		bursts     []string
	}{
		{"else", "2", []string{"if 1 > 2 then print(1)\r", "else print(2)\r"}},
		{"no else", "1", []string{"if 1 < 2 then print(1)\r", "\r", "y := \x03"}},
		{"flush-left body", "6", []string{"for i := 1 to 3 do\r", "t := i;\r", "s := s + t\r", "od\r", "s\r"}},
		{"Ctrl-C drops an entry", "0", []string{"if true then s := 1\r", "\x03", "s\r"}},
		{"completion", "7", []string{"alpha := 7\r", "al\t\r"}},
		{"recall", "1\n2", []string{"n := n + 1; print(n)\r", "\x1bOA\r"}},
		{"pasted tabs", "3", []string{paste("integer := 1\rint\tz\rz := 3\rz") + "\r"}},
		{"tabs in a plain paste", "3", []string{"integer := 1\rint\tz\rz := 3\rz\r"}},
		{"pasted blank line", "6", []string{paste("x := 3\r\nwhile x > 0:\r\n\ts := s + x\r\n\r\n\tx := x - 1\r\n"), "s\r"}},
		{"pasted control keys", "12", []string{paste("1\x03\x042\r")}},
	} {
		if got := typeIn(t, "", c.bursts...); got != c.want+"\n" {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestALongLineKeepsLaterHistory(t *testing.T) {
	path, earlier := filepath.Join(t.TempDir(), "history"), strings.Repeat("1 + ", 50_000)+"1\n6 * 7\n"
	if err := os.WriteFile(path, []byte(earlier), 0o600); err != nil {
		t.Fatal(err)
	}
	got := typeIn(t, path, "\x1b[A\r", "5\r")
	if kept, _ := os.ReadFile(path); got != "42\n5\n" || string(kept) != earlier+"5\n" {
		t.Errorf("got %q, and a history that ends in %q", got, kept[max(0, len(kept)-20):])
	}
}
