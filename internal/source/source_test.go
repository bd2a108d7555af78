package source

import "testing"

func TestPosition(t *testing.T) {
	file := &File{Text: "ab\n\nλ→x\nlast"}
	for _, c := range []struct{ offset, line, column int }{
		{0, 1, 1}, {2, 1, 3}, {3, 2, 1}, {4, 3, 1}, {6, 3, 2}, {9, 3, 3}, {11, 4, 1},
		{15, 4, 5}, // the end of the text
		{99, 4, 5}, // beyond it, as a crafted built file may say
		{-1, 0, 0}, {-7, 0, 0},
	} {
		if line, column := file.Position(At(c.offset)); line != c.line || column != c.column {
			t.Errorf("offset %d is at %d:%d, want %d:%d", c.offset, line, column, c.line, c.column)
		}
	}
}

func TestLineText(t *testing.T) {
	file := &File{Text: "one\n\nthree\n"}
	for line, want := range []string{"", "one", "", "three", "", ""} {
		if got := file.LineText(line); got != want {
			t.Errorf("line %d is %q, want %q", line, got, want)
		}
	}
}

func TestEmptyFile(t *testing.T) {
	if line, column := new(File).Position(At(0)); line != 1 || column != 1 {
		t.Errorf("the start of an empty file is at %d:%d", line, column)
	}
}
