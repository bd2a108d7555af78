package repl

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/peterh/liner"

	"impvm/internal/diag"
	"impvm/internal/sys/atomicfile"
)

// A Console gives the lines of entries, and of the input that they read.
type Console interface {
	// line returns the next line without its break, errAborted after Ctrl-C, or io.EOF.
	line(prompt string, complete func(prefix string) []string) (string, error)
	// Close leaves the terminal as it was found.
	Close() error
}

var errAborted = liner.ErrPromptAborted

// NewScript returns a Console that takes lines from r, and shows no prompts.
func NewScript(r io.Reader, maxLine int) Console {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	return &script{lines: lines}
}

type script struct {
	sync.Mutex // a read that timed out may still be waiting for its line
	lines      *bufio.Scanner
}

func (s *script) line(string, func(string) []string) (string, error) {
	s.Lock()
	defer s.Unlock()
	if s.lines.Scan() {
		return strings.TrimPrefix(s.lines.Text(), "\ufeff"), nil
	}
	if errors.Is(s.lines.Err(), bufio.ErrTooLong) {
		return "", diag.Errorf(diag.Limit, "a line passes the source size limit; raise it with --max-source")
	}
	return "", cmp.Or(s.lines.Err(), io.EOF)
}

func (s *script) Close() error { return nil }

// NewTerminal returns a Console with line editing on the process's terminal.
// It keeps its history in a file, unless the path is empty.
func NewTerminal(historyPath string) Console {
	t := &terminal{editor: liner.NewLiner(), historyPath: historyPath}
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	if history, err := os.ReadFile(historyPath); err == nil {
		t.editor.ReadHistory(bytes.NewReader(history))
	}
	return t
}

type terminal struct {
	sync.Mutex  // as in script
	editor      *liner.State
	historyPath string
}

func (t *terminal) line(prompt string, complete func(string) []string) (string, error) {
	t.Lock()
	defer t.Unlock()
	t.editor.SetWordCompleter(func(line string, cursor int) (string, []string, string) {
		characters := []rune(line)
		head, words := completeWord(string(characters[:cursor]), complete)
		return head, words, string(characters[cursor:])
	})
	line, err := t.editor.Prompt(prompt)
	if prompt != inputPrompt && strings.TrimSpace(line) != "" {
		t.editor.AppendHistory(line)
	}
	return line, err
}

// completeWord returns the ways to go on from head. Where no word is begun, Tab indents, so that pasted
// programs keep their shape.
func completeWord(before string, complete func(string) []string) (head string, words []string) {
	head = strings.TrimRightFunc(before, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) || c == '_' })
	if head == ":" {
		head = ""
	}
	if head == before || complete == nil {
		return before + strings.Repeat(" ", 8-len(before)%8), []string{""}
	}
	words = complete(before[len(head):])
	slices.Sort(words)
	return head, slices.Compact(words)
}

func (t *terminal) Close() error {
	var history bytes.Buffer
	t.editor.WriteHistory(&history)
	if t.historyPath != "" && history.Len() > 0 {
		atomicfile.Write(t.historyPath, history.Bytes()) // a home that cannot be written is no reason to fail
	}
	return t.editor.Close()
}

// A consoleReader gives a running entry the console's next lines as its input.
type consoleReader struct {
	console Console
	prepare func() // before each prompt
	pending string
}

func (r *consoleReader) Read(p []byte) (int, error) {
	if r.pending == "" {
		r.prepare()
		line, err := r.console.line(inputPrompt, nil)
		if err != nil {
			return 0, err
		}
		r.pending = line + "\n"
	}
	n := copy(p, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}
