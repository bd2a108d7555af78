// Package jsonout is the JSON writer of every command.
//
// Unlike encoding/json, it keeps members in the order given and integers with all their digits, and it can stream
// a string.
package jsonout

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A Writer appends values to Text, with the commas between them. The zero Writer is ready to use.
type Writer struct {
	Text    []byte
	Compact bool // no space follows a comma or a colon

	afterValue bool
}

// Line returns one object and a line break.
func Line(members func(w *Writer)) string {
	w := new(Writer)
	w.Object(func() { members(w) })
	return string(w.Text) + "\n"
}

// Object writes an object, whose members each start with Key.
func (w *Writer) Object(members func()) { w.enclose('{', members, '}') }

// List writes a list.
func (w *Writer) List(elements func()) { w.enclose('[', elements, ']') }

func (w *Writer) enclose(opening byte, content func(), closing byte) {
	w.Text = append(w.next(), opening)
	w.afterValue = false
	content()
	w.Text, w.afterValue = append(w.Text, closing), true
}

// next returns the text, ready for one more value.
func (w *Writer) next() []byte {
	if w.afterValue {
		w.punctuate(',')
	}
	w.afterValue = true
	return w.Text
}

func (w *Writer) punctuate(sign byte) {
	w.Text = append(w.Text, sign)
	if !w.Compact {
		w.Text = append(w.Text, ' ')
	}
}

// Key starts a member. Its value is what is written next.
func (w *Writer) Key(key string) *Writer {
	w.String(key)
	w.punctuate(':')
	w.afterValue = false
	return w
}

// Optional writes a member that is a string, unless that is empty.
func (w *Writer) Optional(key, text string) {
	if text != "" {
		w.Key(key).String(text)
	}
}

func (w *Writer) String(text string) {
	w.Text = append(AppendEscaped(append(w.next(), '"'), text), '"')
}
func (w *Writer) Int(n int)       { w.Int64(int64(n)) }
func (w *Writer) Int64(n int64)   { w.Text = strconv.AppendInt(w.next(), n, 10) }
func (w *Writer) Float(x float64) { w.Text = strconv.AppendFloat(w.next(), x, 'f', -1, 64) }
func (w *Writer) Bool(b bool)     { w.Text = strconv.AppendBool(w.next(), b) }

// Raw writes a value, or members, that another Writer made.
func (w *Writer) Raw(text []byte) { w.Text = append(w.next(), text...) }

// Value writes the content of a variable.
func (w *Writer) Value(cell runenv.Cell, typ tree.Type) {
	switch {
	case cell.Array != nil:
		w.List(func() {
			for i := range cell.Array.Len() {
				w.Text = cell.Array.Get(i).Append(w.next())
			}
		})
	case typ == tree.Bool:
		w.Bool(!cell.Value.IsZero())
	default:
		w.Text = cell.Value.Append(w.next())
	}
}

// Diagnostic writes an error or a warning. Its line and column are 0 if it has no position, or file is nil.
func (w *Writer) Diagnostic(file *source.File, e *diag.Error) {
	var line, column int
	if file != nil {
		line, column = file.Position(e.Pos)
	}
	w.Object(func() {
		w.Key("kind").String(string(e.Kind))
		w.Key("message").String(e.Message)
		w.Key("line").Int(line)
		w.Key("column").Int(column)
		w.Optional("hint", e.Hint)
	})
}

// AppendEscaped appends text as it stands between the quotes of a string. Besides what JSON demands, it escapes
// what a terminal would obey, and what some readers take for a line break.
func AppendEscaped(escaped []byte, text string) []byte {
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			escaped = append(escaped, '\\', byte(c))
		case c == '\n':
			escaped = append(escaped, `\n`...)
		case c == '\t':
			escaped = append(escaped, `\t`...)
		case c < ' ' || 0x7f <= c && c <= 0x9f || c == '\u2028' || c == '\u2029':
			escaped = fmt.Appendf(escaped, `\u%04x`, c)
		default:
			escaped = utf8.AppendRune(escaped, c)
		}
	}
	return escaped
}
