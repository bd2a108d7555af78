package format

import (
	"strings"
	"unicode"

	"impvm/frontend/internal/token"
	"impvm/internal/source"
)

const (
	indentation = "  "
	// deepestIndent keeps the text of a deeply nested program from growing with the square of its depth.
	deepestIndent = 50
)

// A writer sets words in lines, and puts the source's comments back between them. It writes a line break only
// when the next word comes, so that a comment can still join the end of the line.
type writer struct {
	file     *token.File
	comments []source.Span // those still to write
	text     []byte
	depth    int

	breaks       bool // a command has ended, so the next word starts a line
	wraps        bool // the next word starts a line, within a command
	blank        bool // an empty line comes before the next word
	glued        bool // no space comes before the next word
	fresh        bool // nothing has been written since the last indent
	afterComment bool
	inComment    bool // the line ends in a comment that would swallow the next word
	assigned     bool // a := has been written
}

func (w *writer) lastByte() byte {
	if len(w.text) == 0 {
		return 0
	}
	return w.text[len(w.text)-1]
}

// word writes text after a space or a line break.
func (w *writer) word(text string) {
	switch {
	case len(w.text) == 0:
	case w.breaks || w.wraps:
		w.newLine()
	case !w.glued:
		w.text = append(w.text, ' ')
	}
	w.text = append(w.text, text...)
	w.breaks, w.wraps, w.blank, w.glued, w.fresh = false, false, false, false, false
	w.afterComment, w.inComment = false, false
}

func (w *writer) newLine() {
	if w.blank {
		w.text = append(w.text, '\n')
	}
	w.text = append(w.text, '\n')
	depth := min(w.depth, deepestIndent)
	if !w.breaks {
		depth += 2
	}
	for range depth {
		w.text = append(w.text, indentation...)
	}
}

// attach writes text with no space before it.
func (w *writer) attach(text string) {
	w.glued = true
	w.word(text)
}

// token writes a token of the source, after the comments that came before it.
func (w *writer) token(t token.Token, text string) {
	w.commentsBefore(t.Pos)
	switch t.Kind() {
	case token.Comma, token.Semicolon, token.Results, token.RightParen, token.LeftBracket, token.RightBracket:
		w.glued = true
	}
	w.word(text)
}

// startLine prepares for the command at a position, and keeps an empty line before it.
func (w *writer) startLine(pos source.Pos) {
	w.commentsBefore(pos)
	w.blank = w.breaksBefore(pos) > 1 && !w.fresh
}

func (w *writer) endLine() { w.breaks = true }
func (w *writer) wrap()    { w.wraps = true }

func (w *writer) indent() {
	w.depth++
	w.breaks, w.fresh = true, true
}

func (w *writer) outdent() {
	w.depth--
	w.breaks = true
}

// continueWith writes an else beside the brace before it, unless comments come between them.
func (w *writer) continueWith(t token.Token, text string) {
	w.breaks = w.hasCommentBefore(t.Pos)
	w.token(t, text)
}

func (w *writer) hasCommentBefore(pos source.Pos) bool {
	return len(w.comments) > 0 && w.comments[0].Start < pos
}

func (w *writer) hasAnnotationBefore(pos source.Pos) bool {
	for _, span := range w.comments {
		if span.Start >= pos || w.file.Slice(span)[0] == '{' {
			return span.Start < pos
		}
	}
	return false
}

func (w *writer) commentsBefore(pos source.Pos) {
	for w.hasCommentBefore(pos) {
		w.comment()
	}
}

// comment writes the next comment: at the end of the line if it followed something in the source, and otherwise on
// a line of its own. Within a command, one that does not run to the line's end stays among the words.
func (w *writer) comment() {
	span := w.comments[0]
	w.comments = w.comments[1:]
	text := strings.TrimRightFunc(w.file.Slice(span), unicode.IsSpace)
	if rest, found := strings.CutPrefix(text, w.file.CommentSign); found && w.file.CommentSign != "" {
		text = "#" + rest
	}
	slashes := strings.HasPrefix(text, "//")
	endsLine := slashes || text[0] == '#'
	between, fresh, above := w.breaks, w.fresh, w.breaksBefore(span.Start)

	ownLine := above > 0 && (between || endsLine) || w.inComment || fresh && text[0] == '{' || slashes && w.couldDivide()
	w.breaks, w.wraps, w.glued = between && ownLine, ownLine, false
	w.blank = w.breaks && above > 1 && !fresh
	w.word(text)
	w.breaks, w.wraps, w.fresh = between, endsLine, fresh && !ownLine
	w.afterComment, w.inComment = true, endsLine
}

// couldDivide reports whether a // at the end of the line might be refused as Python's division.
func (w *writer) couldDivide() bool {
	return !w.assigned && !strings.ContainsRune(";{},(", rune(w.lastByte()))
}

// breaksBefore counts the line breaks in the space before a position of the source.
func (w *writer) breaksBefore(pos source.Pos) int {
	before := w.file.Source.Text[:pos.Offset()]
	return strings.Count(before[len(strings.TrimRightFunc(before, token.IsSpace)):], "\n")
}

func (w *writer) finish() string {
	w.endLine()
	w.commentsBefore(source.At(len(w.file.Source.Text)))
	if len(w.text) == 0 {
		return ""
	}
	return string(w.text) + "\n"
}
