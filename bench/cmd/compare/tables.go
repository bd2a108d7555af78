package main

import (
	"cmp"
	"slices"

	"impvm/internal/measure/benchmark"
	"impvm/internal/render/table"
)

// A row is one program's results, by contestant.
type row struct {
	benchmark.Benchmark
	results map[string]benchmark.Result
}

func inGroups(rows []row, groups ...string) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !slices.Contains(groups, r.Group) })
}

// tabulateGroups gives a table for each group, in the order of the rows.
func tabulateGroups(rows []row, field []contestant) (tables []string) {
	for i, r := range rows {
		if i == 0 || rows[i-1].Group != r.Group {
			tables = append(tables, tabulate(inGroups(rows, r.Group), field))
		}
	}
	return tables
}

// tabulateHeadline gives only the mean speed-ups over the peers, or "" unless every kind of program ran.
func tabulateHeadline(rows []row, field []contestant) string {
	peers := slices.DeleteFunc(slices.Clone(field), func(c contestant) bool { return c.title == "" })
	heading := []string{"<programs", "<engine"}
	for _, peer := range peers {
		heading = append(heading, peer.title)
	}
	t := table.New(heading...)
	for _, kind := range [][]string{{"small", "suite", "more"}, {"large", "large"}, {"large `else if` chains", "chains"}, {"long integers", "long"}} {
		title, chosen := kind[0], inGroups(rows, kind[1:]...)
		if len(chosen) == 0 {
			return ""
		}
		for _, ours := range fastEngines(field) {
			line := []string{title, "`" + ours + "`"}
			for _, peer := range peers {
				line = append(line, summarize(chosen, ours, peer.name, benchmark.Mean))
			}
			t.Add(line...)
			title = ""
		}
	}
	return t.Markdown()
}

func fastEngines(field []contestant) (names []string) {
	for _, c := range field {
		if c.isEngine() && !c.slow {
			names = append(names, c.name)
		}
	}
	return names
}

// tabulate gives a group's times, and under them how many times as fast as each contestant our engines are.
func tabulate(rows []row, field []contestant) string {
	field = slices.DeleteFunc(slices.Clone(field), func(c contestant) bool {
		return !slices.ContainsFunc(rows, func(r row) bool { return len(r.results[c.name].Measurements) > 0 })
	})
	cells := func(first string, cell func(name string) string) []string {
		line := []string{first}
		for _, c := range field {
			line = append(line, cell(c.name))
		}
		return line
	}
	t := table.New(cells("<"+rows[0].Group+" (ms)", func(name string) string { return name })...)
	for _, r := range rows {
		t.Add(cells(r.Name, r.milliseconds)...)
	}
	for _, ours := range fastEngines(field) {
		t.Add(cells("**"+ours+" speed-up, mean**", func(name string) string { return summarize(rows, ours, name, benchmark.Mean) })...)
		t.Add(cells(ours+" speed-up, least", func(name string) string { return summarize(rows, ours, name, least) })...)
	}
	return t.Markdown()
}

func (r row) milliseconds(name string) string {
	if result, ok := r.results[name]; ok {
		return table.Number(result.Best().Seconds() * 1000)
	}
	return "-"
}

// summarize combines the ratios of the peer's time to ours, if the peer ran every program.
func summarize(rows []row, ours, peer string, combine func([]benchmark.Ratio) benchmark.Ratio) string {
	var ratios []benchmark.Ratio
	for _, r := range rows {
		if theirs, ok := r.results[peer]; ok {
			ratios = append(ratios, r.results[ours].SpeedUp(theirs, benchmark.Result.Best))
		}
	}
	if len(ratios) < len(rows) || ours == peer {
		return "-"
	}
	return combine(ratios).String()
}

func least(ratios []benchmark.Ratio) benchmark.Ratio {
	return slices.MinFunc(ratios, func(a, b benchmark.Ratio) int { return cmp.Compare(a.Value, b.Value) })
}
