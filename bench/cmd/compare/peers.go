package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"impvm/bench/internal/rig"
	"impvm/internal/measure/benchmark"
	"impvm/internal/render/table"
)

// A row is one program's results, by contestant.
type row struct {
	benchmark.Benchmark
	results map[string]benchmark.Result
}

func comparePeers(ctx context.Context, benchmarks []benchmark.Benchmark) (string, error) {
	names := *contestants
	if len(names) == 0 {
		names = everyone()
	}
	field, err := gather(names)
	if err != nil {
		return "", err
	}
	var tables []string
	var group []row
	for i, b := range benchmarks {
		fmt.Fprint(os.Stderr, b.Name, " ")
		r, err := timeProgram(ctx, b, field)
		if err != nil {
			return "", fmt.Errorf("%s: %w", b.Name, err)
		}
		group = append(group, r)
		if i+1 == len(benchmarks) || benchmarks[i+1].Group != b.Group {
			tables, group = append(tables, tabulate(group, field)), nil
		}
	}
	fmt.Fprintln(os.Stderr)
	return strings.Join(tables, "\n"), nil
}

func timeProgram(ctx context.Context, b benchmark.Benchmark, field []contestant) (row, error) {
	var entrants []benchmark.Candidate
	for _, c := range field {
		command, err := c.commandFor(b)
		if err != nil {
			return row{}, err
		}
		if command != nil && (!c.slow || b.Group == benchmark.Suite || len(*contestants) > 0) {
			entrants = append(entrants, entrant(c.name, command, b))
		}
	}
	results, err := benchmark.Run(ctx, entrants, benchmark.Schedule{Rounds: *rounds, Budget: *budget, Uninterrupted: true})
	r := row{b, map[string]benchmark.Result{}}
	for _, result := range results {
		r.results[result.Name] = result
	}
	return r, err
}

// entrant times a process, less its start-up: the best of three runs with n = 1.
func entrant(name string, command []string, b benchmark.Benchmark) benchmark.Candidate {
	var startUps []time.Duration
	return benchmark.Candidate{Name: name, Run: func(ctx context.Context) (benchmark.Measurement, error) {
		for len(startUps) < 3 {
			usage, err := rig.Execute(ctx, "1", command...)
			if err != nil {
				return benchmark.Measurement{}, err
			}
			startUps = append(startUps, usage.Wall)
		}
		usage, err := rig.Execute(ctx, b.Input, command...)
		if err == nil && usage.Answer != b.Answer {
			err = fmt.Errorf("%s prints %q, but the answer is %s", name, usage.Answer, b.Answer)
		}
		return benchmark.Measurement{Time: max(usage.Wall-slices.Min(startUps), time.Microsecond), Answer: usage.Answer}, err
	}}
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
	for _, ours := range field {
		if ours.isEngine() && !ours.slow {
			t.Add(cells("**"+ours.name+" speed-up, mean**", func(name string) string { return summarize(rows, ours.name, name, benchmark.Mean) })...)
			t.Add(cells(ours.name+" speed-up, least", func(name string) string { return summarize(rows, ours.name, name, least) })...)
		}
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
