package table

import (
	"testing"
	"time"
)

func TestColumnsAndNumbers(t *testing.T) {
	table := New("<name", "time")
	table.Add("gcd", "1.50µs")
	wide := New("<name", "n")
	wide.Add("変数変", "1")
	for _, c := range [][2]string{
		{wide.Text(""), "name    n\n変数変  1\n"},
		{table.Text(" "), " name    time\n gcd   1.50µs\n"},
		{table.Markdown(), "| name |   time |\n|------|-------:|\n| gcd  | 1.50µs |\n"},
		{Duration(999), "999ns"},
		{Duration(999_700), "1.00ms"},
		{Duration(1234 * time.Second), "1234s"},
		{Number(9.996), "10.0"},
		{Number(0.0421), "0.042"},
		{Count(1234567), "1,234,567"},
		{Count(123), "123"},
		{Percent(1, 8), "12.5%"},
		{Bar(0.25, 10), "██▌"},
		{Bar(0, 10), "▏"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
