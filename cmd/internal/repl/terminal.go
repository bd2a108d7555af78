package repl

import (
	"context"
	"io"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/mattn/go-colorable"
	"github.com/nyaosorg/go-readline-ny"
	"github.com/nyaosorg/go-readline-ny/keys"

	"impvm/internal/sys/atomicfile"
)

const keptHistory = 1000 // lines

// NewTerminal returns a Console with line editing. It keeps its history in a file, unless the path is empty.
func NewTerminal(in, out *os.File, historyPath string) Console {
	screen := colorable.NewColorable(out)
	t := &terminal{keyboard: keyboard{in: in, out: out, screen: screen}, historyPath: historyPath}
	t.history = readHistory(historyPath)
	t.inherited = len(t.history)
	t.editor = readline.Editor{Tty: &t.keyboard, Writer: screen, History: &t.history}
	t.editor.LineFeedWriter = func(_ readline.Result, w io.Writer) (int, error) { return io.WriteString(w, "\r\n") }
	t.editor.BindKey(keys.CtrlI, readline.AnonymousCommand(t.completeWord))
	t.editor.BindKey(pastedTab, readline.SelfInserter("\t"))
	for _, home := range []keys.Code{"\x1b[1~", "\x1b[7~"} {
		t.editor.BindKey(home, readline.CmdBeginningOfLine)
	}
	for _, end := range []keys.Code{"\x1b[4~", "\x1b[8~"} {
		t.editor.BindKey(end, readline.CmdEndOfLine)
	}
	return t
}

type terminal struct {
	keyboard keyboard
	editor   readline.Editor
	complete func(prefix string) []string
	wasBlank bool // the last line, as typed; that runs entries that are open

	history     history
	inherited   int // lines of it
	historyPath string
}

func (t *terminal) line(ctx context.Context, prompt string, complete func(string) []string) (string, error) {
	t.keyboard.ctx, t.complete = ctx, complete
	t.editor.PromptWriter = func(w io.Writer) (int, error) { return io.WriteString(w, prompt) }
	line, err := t.editor.ReadLine(ctx)
	t.wasBlank = isBlank(line) && !t.keyboard.pasting
	switch {
	case err == readline.CtrlC:
		return "", errAborted
	case err != nil && err == ctx.Err():
		io.WriteString(t.keyboard.screen, "\n")
	case err == nil && prompt != inputPrompt && !isBlank(line):
		t.history = append(t.history, line)
	}
	return line, err
}

func (t *terminal) goesOn(isOpen func() bool) bool {
	return t.keyboard.hasKeys() || !t.wasBlank && isOpen != nil && isOpen()
}

func (t *terminal) prompts() bool { return true }

// completeWord goes as far as the candidates agree, and then lists them. Where no word is begun, it indents.
func (t *terminal) completeWord(_ context.Context, b *readline.Buffer) readline.Result {
	before := b.SubString(0, b.Cursor)
	head := strings.TrimRightFunc(before, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) || c == '_' })
	if head == ":" {
		head = ""
	}
	if head == before {
		b.InsertAndRepaint("    ")
		return readline.CONTINUE
	}
	prefix := before[len(head):]
	words := slices.Compact(slices.Sorted(slices.Values(t.complete(prefix))))
	if len(words) == 0 {
		return readline.CONTINUE
	}
	common := []rune(words[0])
	for !strings.HasPrefix(words[len(words)-1], string(common)) {
		common = common[:len(common)-1]
	}
	if rest := string(common)[len(prefix):]; rest != "" {
		b.InsertAndRepaint(rest)
	} else if len(words) > 1 {
		b.Out.WriteString("\r\n" + strings.Join(words, "  ") + "\r\n")
		b.RepaintAll()
	}
	return readline.CONTINUE
}

// Close adds this session's lines to the file, to which other sessions may have added theirs.
func (t *terminal) Close() error {
	if t.historyPath != "" && len(t.history) > t.inherited {
		all := slices.Compact(append(readHistory(t.historyPath), t.history[t.inherited:]...))
		kept := strings.Join(all[max(0, len(all)-keptHistory):], "\n") + "\n"
		atomicfile.Write(t.historyPath, []byte(kept)) // a home that cannot be written is no reason to fail
	}
	return nil
}

type history []string

func (h *history) Len() int        { return len(*h) }
func (h *history) At(i int) string { return (*h)[i] }

func readHistory(path string) history {
	data, _ := os.ReadFile(path)
	return strings.FieldsFunc(string(data), func(c rune) bool { return c == '\n' || c == '\r' })
}
