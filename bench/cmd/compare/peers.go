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
)

func comparePeers(ctx context.Context, benchmarks []benchmark.Benchmark) (string, error) {
	names := *contestants
	if len(names) == 0 {
		names = everyone()
	}
	field, err := gather(names)
	if err != nil {
		return "", err
	}
	var rows []row
	for _, b := range benchmarks {
		fmt.Fprint(os.Stderr, b.Name, " ")
		r, err := timeProgram(ctx, b, field)
		if err != nil {
			return "", fmt.Errorf("%s: %w", b.Name, err)
		}
		rows = append(rows, r)
	}
	fmt.Fprintln(os.Stderr)
	tables, headline := tabulateGroups(rows, field), tabulateHeadline(rows, field)
	if headline == "" {
		return strings.Join(tables, "\n"), nil
	}
	return strings.Join(slices.Insert(tables, 0, headline), "\n"), rig.Rewrite(*readme, "speed", headline)
}

func timeProgram(ctx context.Context, b benchmark.Benchmark, field []contestant) (row, error) {
	var entrants []benchmark.Candidate
	startUps := map[string]time.Duration{}
	for _, c := range field {
		command, err := c.commandFor(b)
		if err != nil {
			return row{}, err
		}
		if command != nil && (!c.slow || b.Group == benchmark.Suite || len(*contestants) > 0) {
			entrants = append(entrants, entrant(c.name, command, b, startUps))
		}
	}
	results, err := benchmark.Run(ctx, entrants, benchmark.Schedule{Rounds: *rounds, Budget: *budget, Uninterrupted: true})
	r := row{b, map[string]benchmark.Result{}}
	for _, result := range results {
		for i := range result.Measurements {
			spent := &result.Measurements[i].Time
			*spent = max(*spent-startUps[result.Name], time.Microsecond)
		}
		r.results[result.Name] = result
	}
	return r, err
}

// entrant times a process. In each round it also runs it twice with n = 1, and notes the best as its start-up.
// Compiling is part of what a large program tests, so its time is all the CPU time from source to result.
func entrant(name string, command []string, b benchmark.Benchmark, startUps map[string]time.Duration) benchmark.Candidate {
	_, isLarge := workloadOf(b)
	return benchmark.Candidate{Name: name, Run: func(ctx context.Context) (benchmark.Measurement, error) {
		for i := 0; i < 2 && !isLarge; i++ {
			usage, err := rig.Execute(ctx, "1", command...)
			if err != nil {
				return benchmark.Measurement{}, err
			}
			startUps[name] = min(cmp.Or(startUps[name], usage.Wall), usage.Wall)
		}
		usage, err := rig.Execute(ctx, b.Input, command...)
		if err == nil && usage.Answer != b.Answer {
			err = fmt.Errorf("%s prints %q, but the answer is %s", name, usage.Answer, b.Answer)
		}
		if isLarge {
			return benchmark.Measurement{Time: usage.CPU, Answer: usage.Answer}, err
		}
		return benchmark.Measurement{Time: usage.Wall, Answer: usage.Answer}, err
	}}
}
