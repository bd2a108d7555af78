// Package table sets measurements in columns, for a terminal or as Markdown.
package table

import (
	"math"
	"strconv"
	"strings"
	"time"

	"impvm/internal/render/typeset"
)

// A Table is a row of headings and rows of cells.
type Table struct {
	rows   [][]string
	left   []bool
	widths []int
}

// New starts a table. A column is aligned to the right, unless its heading starts with "<".
func New(headings ...string) *Table {
	t := &Table{left: make([]bool, len(headings)), widths: make([]int, len(headings))}
	row := make([]string, len(headings))
	for i, heading := range headings {
		row[i], t.left[i] = strings.CutPrefix(heading, "<")
	}
	t.Add(row...)
	return t
}

// Add appends a row, with a cell for each column.
func (t *Table) Add(cells ...string) {
	t.rows = append(t.rows, cells)
	for i, cell := range cells {
		t.widths[i] = max(t.widths[i], typeset.Width(cell))
	}
}

// Text returns the table with each line indented.
func (t *Table) Text(indent string) string {
	var b strings.Builder
	for _, row := range t.rows {
		b.WriteString(strings.TrimRight(indent+strings.Join(t.padded(row), "  "), " ") + "\n")
	}
	return b.String()
}

// Markdown returns the table in a form that also reads well as plain text.
func (t *Table) Markdown() string {
	rule := make([]string, len(t.widths))
	for i, width := range t.widths {
		rule[i] = strings.Repeat("-", width+1) + ":"
		if t.left[i] {
			rule[i] = strings.Repeat("-", width+2)
		}
	}
	var b strings.Builder
	for i, row := range t.rows {
		b.WriteString("| " + strings.Join(t.padded(row), " | ") + " |\n")
		if i == 0 {
			b.WriteString("|" + strings.Join(rule, "|") + "|\n")
		}
	}
	return b.String()
}

func (t *Table) padded(row []string) []string {
	cells := make([]string, len(row))
	for i, cell := range row {
		padding := typeset.Padding(cell, t.widths[i])
		cells[i] = padding + cell
		if t.left[i] {
			cells[i] = cell + padding
		}
	}
	return cells
}

// Number returns x to about three digits.
func Number(x float64) string {
	decimals := 0
	for _, limit := range []float64{99.95, 9.995, 0.0995} {
		if x < limit {
			decimals++
		}
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// Duration returns d to three digits.
func Duration(d time.Duration) string {
	if d < time.Microsecond {
		return strconv.Itoa(int(d)) + "ns"
	}
	x, units := float64(d)/1000, []string{"µs", "ms", "s"}
	for len(units) > 1 && x >= 999.5 {
		x, units = x/1000, units[1:]
	}
	return Number(x) + units[0]
}

// Count returns n, which is not negative, with its digits in threes.
func Count(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Percent returns part as a share of whole.
func Percent(part, whole int64) string {
	return strconv.FormatFloat(100*float64(part)/float64(max(whole, 1)), 'f', 1, 64) + "%"
}

// Bar draws a fraction of width columns, in eighths of a column and never empty.
func Bar(fraction float64, width int) string {
	eighths := max(1, int(math.Round(min(fraction, 1)*float64(8*width))))
	bar := strings.Repeat("█", eighths/8)
	if eighths%8 > 0 {
		bar += string('█' + rune(8-eighths%8))
	}
	return bar
}
