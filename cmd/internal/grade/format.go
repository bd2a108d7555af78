package grade

import (
	"encoding/csv"
	"fmt"
	"strings"

	"impvm/internal/render/jsonout"
	"impvm/internal/render/report"
	"impvm/internal/render/table"
	"impvm/semantics/equiv"
)

var verdicts = []equiv.Verdict{equiv.Same, equiv.Differs, equiv.DoesNotEnd, DoesNotCompile, equiv.Undecided}

// Count returns how many rows have a verdict.
func Count(rows []Row, verdict equiv.Verdict) (count int) {
	for _, row := range rows {
		if row.Verdict == verdict {
			count++
		}
	}
	return count
}

// Text returns a table and its totals.
func Text(rows []Row) string {
	t := table.New("<file", "<verdict", "<")
	for _, row := range rows {
		t.Add(report.Harmless(row.Name), string(row.Verdict), report.Harmless(row.Reason))
	}
	var totals []string
	for _, verdict := range verdicts {
		if count := Count(rows, verdict); count > 0 {
			totals = append(totals, fmt.Sprintf("%s: %d", verdict, count))
		}
	}
	return t.Text("") + "\n" + strings.Join(totals, ", ") + "\n"
}

// JSON returns one object, with an element of its "files" for each row.
func JSON(reference string, rows []Row) string {
	return jsonout.Line(func(w *jsonout.Writer) {
		w.Key("reference").String(reference)
		w.Key("files").List(func() {
			for _, row := range rows {
				w.Object(func() { row.addMembers(w) })
			}
		})
	})
}

func (row Row) addMembers(w *jsonout.Writer) {
	w.Key("file").String(row.Name)
	w.Key("verdict").String(string(row.Verdict))
	w.Key("reason").String(row.Reason)
	if row.report != nil {
		row.report.AddMembers(w)
	}
	if row.failure != nil {
		w.Key("error").Diagnostic(row.failure.File, row.failure.Err)
	}
}

// CSV returns a line of headings and a line for each row.
func CSV(rows []Row) string {
	records := [][]string{{"file", "verdict", "reason"}}
	for _, row := range rows {
		records = append(records, []string{cell(row.Name), string(row.Verdict), cell(row.Reason)})
	}
	var text strings.Builder
	csv.NewWriter(&text).WriteAll(records) // a Builder takes every write
	return text.String()
}

// cell keeps a spreadsheet from taking text for a formula.
func cell(text string) string {
	text = report.Harmless(text)
	if strings.IndexAny(strings.TrimSpace(text), "=+-@") == 0 {
		return "'" + text
	}
	return text
}
