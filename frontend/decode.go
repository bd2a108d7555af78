package frontend

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"impvm/internal/diag"
	"impvm/internal/source"
)

// The byte-order marks.
const (
	markUTF8         = "\xEF\xBB\xBF"
	markLittleEndian = "\xFF\xFE"
	markBigEndian    = "\xFE\xFF"
)

// decode returns a file as UTF-8 with "\n" for each line break.
func decode(data []byte) (string, *diag.Error) {
	var text string
	switch {
	case bytes.HasPrefix(data, []byte(markLittleEndian)):
		text = decodeUTF16(data[2:], binary.LittleEndian)
	case bytes.HasPrefix(data, []byte(markBigEndian)):
		text = decodeUTF16(data[2:], binary.BigEndian)
	case bytes.HasPrefix(data, []byte(markUTF8)):
		text = strings.ToValidUTF8(string(data[3:]), string(utf8.RuneError))
	case utf8.Valid(data):
		text = string(data)
	case bytes.ContainsFunc(data, isBinary):
		return "", notText(data)
	default:
		text = decodeWindows1252(data)
	}
	if strings.Contains(text, "\x00") {
		return "", notText(data)
	}
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	return text, nil
}

// isBinary reports whether r is a control character that no editor leaves in text.
func isBinary(r rune) bool { return r < '\t' || '\r' < r && r < '\x1A' }

func notText(data []byte) *diag.Error {
	zeros := bytes.Count(data, []byte{0})
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")):
		return diag.Errorf(diag.Syntax, "this file is in UTF-32; save it as UTF-8")
	case len(data)%2 == 0 && zeros > len(data)*2/5 && !bytes.Contains(data, []byte{0, 0}):
		return diag.Errorf(diag.Syntax, "this file seems to be UTF-16 without a byte-order mark; save it as UTF-8")
	}
	return diag.Errorf(diag.Syntax, "this is a binary file, not the text of a program")
}

func decodeUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, 0, len(data)/2+1)
	for ; len(data) >= 2; data = data[2:] {
		units = append(units, order.Uint16(data))
	}
	if len(data) > 0 {
		units = append(units, utf8.RuneError)
	}
	return string(utf16.Decode(units))
}

// explainEncoding adds a hint to an error that may come of reading a damaged UTF-8 file as Windows-1252.
func explainEncoding(data []byte, src *source.File, e *diag.Error) {
	if hasMark(data) || utf8.Valid(data) ||
		!strings.ContainsFunc(src.LineText(src.Line(e.Pos)), func(r rune) bool { return r >= utf8.RuneSelf }) {
		return
	}
	line := 1
	for text := range bytes.Lines(data) {
		if !utf8.Valid(text) {
			break
		}
		line++
	}
	e.Hint = cmp.Or(e.Hint, fmt.Sprintf("line %d is not UTF-8, so the whole file was read as Windows-1252", line))
}

func hasMark(data []byte) bool {
	return bytes.HasPrefix(data, []byte(markUTF8)) ||
		bytes.HasPrefix(data, []byte(markLittleEndian)) || bytes.HasPrefix(data, []byte(markBigEndian))
}

func decodeWindows1252(data []byte) string {
	var text strings.Builder
	text.Grow(len(data))
	for _, c := range data {
		text.WriteRune(charmap.Windows1252.DecodeByte(c))
	}
	return text.String()
}
