package repl

import (
	"context"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// In bracketed-paste mode a terminal marks the ends of pasted text.
const (
	pasteOn, pasteOff    = "\x1b[?2004h", "\x1b[?2004l"
	pasteStart, pasteEnd = "\x1b[200~", "\x1b[201~"
	// pastedTab is a key of our own, for a tab that is text.
	pastedTab = pasteStart + "\t"
)

// A keyboard gives the line editor its keys. It turns a paste into keys that can only insert text and end lines, and
// it can stop waiting without losing one.
type keyboard struct {
	in, out *os.File
	screen  io.Writer
	ctx     context.Context
	cooked  *term.State // to restore; nil unless the terminal is raw

	reading chan keystrokes // not nil while a read is under way
	unread  string
	pasting bool
}

type keystrokes struct {
	text string
	err  error
}

func (k *keyboard) IsOpen() bool { return k.cooked != nil }

func (k *keyboard) Open(func(width, height int)) (err error) {
	k.cooked, err = term.MakeRaw(int(k.in.Fd()))
	io.WriteString(k.screen, pasteOn)
	return err
}

func (k *keyboard) Close() error {
	cooked := k.cooked
	k.cooked = nil
	io.WriteString(k.screen, pasteOff)
	return term.Restore(int(k.in.Fd()), cooked)
}

func (k *keyboard) Size() (width, height int, err error) {
	width, height, err = term.GetSize(int(k.out.Fd()))
	if err != nil || width == 0 {
		return 80, 24, nil
	}
	return width, height, nil
}

// hasKeys reports whether more came with the last key.
func (k *keyboard) hasKeys() bool { return strings.TrimPrefix(k.unread, pasteEnd) != "" }

func (k *keyboard) GetKey() (string, error) {
	for {
		// All of a paste is read at once, since the terminal would echo and edit the rest between lines.
		for size := keySize(k.unread); size == 0 || k.pasting && !strings.Contains(k.unread, pasteEnd); size = keySize(k.unread) {
			if err := k.read(); err != nil {
				return "", err
			}
		}
		size := keySize(k.unread)
		key := k.unread[:size]
		k.unread = k.unread[size:]
		next, _ := utf8.DecodeRuneInString(k.unread)
		switch {
		case key == pasteStart || key == pasteEnd:
			k.pasting = key == pasteStart
		case key == "\r\n" || key == "\r" || key == "\n":
			return "\r", nil
		case key == "\t" && (k.pasting || k.unread != "" && (next == '\t' || unicode.IsPrint(next))): // nobody types so fast
			return pastedTab, nil
		case !k.pasting || !unicode.IsControl(rune(key[0])) || key[0] >= utf8.RuneSelf:
			return strings.Replace(key, "\x1bO", "\x1b[", 1), nil
		}
	}
}

func (k *keyboard) read() error {
	if k.reading == nil {
		reading := make(chan keystrokes, 1)
		k.reading = reading
		go func() {
			buffer := make([]byte, 1<<16)
			n, err := k.in.Read(buffer)
			reading <- keystrokes{string(buffer[:n]), err}
		}()
	}
	select {
	case got := <-k.reading:
		k.unread, k.reading = k.unread+got.text, nil
		return got.err
	case <-k.ctx.Done():
		return k.ctx.Err()
	}
}

// keySize returns the bytes of the first key, or 0 if some have yet to come.
func keySize(text string) int {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return 2
	case strings.HasPrefix(text, "\x1b["):
		if end := strings.IndexFunc(text[2:], func(c rune) bool { return c < '0' || c > '?' }); end >= 0 {
			return end + 3
		}
		return 0
	case text == "\x1b" || text == "\x1bO" || !utf8.FullRuneInString(text):
		return 0
	case strings.HasPrefix(text, "\x1bO"):
		return 3
	case text[0] == '\x1b' && text[1] != '\x1b': // Alt and a key
		return 2
	}
	_, size := utf8.DecodeRuneInString(text)
	return size
}
