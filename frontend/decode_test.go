package frontend_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"impvm/frontend"
	"impvm/internal/diag"
	"impvm/internal/source"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestEncodings(t *testing.T) {
	const text = "größe := 2 × 3 – 1\nif ¬false then\n  print(“é”)\n  print(1 ÷ 0)\n"
	for name, data := range map[string]string{
		"UTF-8":             text,
		"UTF-8 with a mark": "\uFEFF" + text,
		"UTF-16LE":          inUTF16("\uFEFF"+text, binary.LittleEndian),
		"UTF-16BE":          inUTF16("\uFEFF"+strings.ReplaceAll(text, "\n", "\r\n"), binary.BigEndian),
		"Windows-1252":      "gr\xF6\xDFe := 2 \xD7 3 \x96 1\nif \xACfalse then\n\xA0 print(\x93\xE9\x94)\n  print(1 \xF7 0)\n",
		"CRLF":              strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(text, "\n", "\r"),
		"no-break spaces":   strings.ReplaceAll(text, " ", "\u00A0"),
		"wide spaces":       strings.ReplaceAll(text, " ", "\u3000"),
	} {
		if got, want := dump(t, mustParse(t, data, frontend.Options{})), dump(t, mustParse(t, text, frontend.Options{})); got != want {
			t.Errorf("%s: got\n%swant\n%s", name, got, want)
		}
		if got, want := (testCase{text: data}).outcome(t), "4:11 division-by-zero"; got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestOneBadByteIsNamedWhenItSpoilsTheRest(t *testing.T) {
	got := frontend.Parse("test", []byte("x := 1 ≤ 2\n# \xFF\n"), frontend.Options{}).Diagnostics
	if len(got) == 0 || !strings.HasPrefix(got[0].Hint, "line 2 is not UTF-8") {
		t.Errorf("got %v, want a hint about line 2", got)
	}
}

func TestWhatIsNotTextGetsOneLine(t *testing.T) {
	for data, want := range map[string]string{
		"\x7FELF\x02\x01\x01\x00\x00\x00":        "binary file",
		"\x89PNG\x03\x04\xFF":                    "binary file",
		"x := 1\x00":                             "binary file",
		"\xFF\xFE\x00\x00x\x00\x00\x00":          "UTF-32",
		inUTF16("x := 1\n", binary.LittleEndian): "UTF-16 without a byte-order mark",
	} {
		got := frontend.Parse("test", []byte(data), frontend.Options{}).Diagnostics
		if len(got) != 1 || got[0].Kind != diag.Syntax || got[0].Pos != source.NoPos || !strings.Contains(got[0].Message, want) {
			t.Errorf("%q: got %v, want one error that says %q", data, got, want)
		}
	}
}
