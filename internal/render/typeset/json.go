package typeset

import (
	"fmt"
	"strconv"

	"impvm/internal/diag"
	"impvm/internal/runenv"
	"impvm/internal/source"
	"impvm/internal/tree"
)

// A JSON is an object being written. Its members keep their order, and its integers all their digits.
type JSON struct {
	Text  []byte
	begun bool
}

// Object starts an object at the end of text.
func Object(text []byte) JSON { return JSON{Text: append(text, '{')} }

// Key starts a member, whose value the caller appends to Text.
func (o *JSON) Key(key string) {
	if o.begun {
		o.Text = append(o.Text, ", "...)
	}
	o.Text, o.begun = append(appendString(o.Text, key), ": "...), true
}

// Raw adds a member whose value is JSON already.
func (o *JSON) Raw(key string, value []byte) {
	o.Key(key)
	o.Text = append(o.Text, value...)
}

// String adds a string, unless it is empty.
func (o *JSON) String(key, value string) {
	if value != "" {
		o.Key(key)
		o.Text = appendString(o.Text, value)
	}
}

// Strings adds a list of strings, unless it is empty.
func (o *JSON) Strings(key string, values []string) {
	if len(values) > 0 {
		o.List(key, len(values), func(i int) { o.Text = appendString(o.Text, values[i]) })
	}
}

// Int adds a number.
func (o *JSON) Int(key string, value int64) {
	o.Key(key)
	o.Text = strconv.AppendInt(o.Text, value, 10)
}

// Bool adds a truth value.
func (o *JSON) Bool(key string, value bool) {
	o.Key(key)
	o.Text = strconv.AppendBool(o.Text, value)
}

// Value adds the content of a variable.
func (o *JSON) Value(key string, cell runenv.Cell, typ tree.Type) {
	switch {
	case cell.Array != nil:
		o.List(key, cell.Array.Len(), func(i int) { o.Text = cell.Array.Get(i).Append(o.Text) })
	case typ == tree.Bool:
		o.Bool(key, !cell.Value.IsZero())
	default:
		o.Key(key)
		o.Text = cell.Value.Append(o.Text)
	}
}

// Bindings adds an object. Of two bindings with one name, the later hides the earlier.
func (o *JSON) Bindings(key string, bindings []Binding) {
	o.Key(key)
	inner := Object(o.Text)
	last := make(map[string]int, len(bindings))
	for i, b := range bindings {
		last[b.Name] = i
	}
	for i, b := range bindings {
		if last[b.Name] == i {
			inner.Value(b.Name, b.Cell, b.Type)
		}
	}
	o.Text = inner.End()
}

// Environment adds an object from names to locations.
func (o *JSON) Environment(key string, names []Located) {
	o.Key(key)
	inner := Object(o.Text)
	for _, n := range visible(names) {
		inner.String(n.Name, n.Location)
	}
	o.Text = inner.End()
}

// Error adds the member "error", as a run's JSON has it.
func (o *JSON) Error(file *source.File, err *diag.Error) {
	var line, column int
	if file != nil {
		line, column = file.Position(err.Pos)
	}
	o.Key("error")
	inner := Object(o.Text)
	inner.String("kind", string(err.Kind))
	inner.String("message", err.Message)
	inner.Int("line", int64(line))
	inner.Int("column", int64(column))
	o.Text = inner.End()
}

// End closes the object and returns all the text.
func (o *JSON) End() []byte { return append(o.Text, '}') }

// List adds a list, each of whose elements is appended to Text by element.
func (o *JSON) List(key string, length int, element func(i int)) {
	o.Key(key)
	o.Text = append(o.Text, '[')
	for i := range length {
		if i > 0 {
			o.Text = append(o.Text, ", "...)
		}
		element(i)
	}
	o.Text = append(o.Text, ']')
}

func appendString(text []byte, s string) []byte {
	text = append(text, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			text = append(text, '\\', byte(r))
		case r == '\n':
			text = append(text, `\n`...)
		case r < ' ' || r == '\u0085' || r == '\u2028' || r == '\u2029': // some readers break lines at these
			text = fmt.Appendf(text, `\u%04x`, r)
		default:
			text = append(text, string(r)...)
		}
	}
	return append(text, '"')
}
