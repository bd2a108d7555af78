package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"impvm/frontend"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/measure/benchmark"
	"impvm/internal/render/table"
)

// weighPasses times the VM at -O2 against itself with one pass off, and at the lower levels.
func weighPasses(ctx context.Context, benchmarks []benchmark.Benchmark) (string, error) {
	var names []string
	var variants []engine.Options
	for _, pass := range pipeline.Switches() {
		names = append(names, "without `"+pass+"`")
		variants = append(variants, engine.Options{Engine: engine.VM, Level: engine.MaxLevel, Disable: []string{pass}})
	}
	for level := range engine.MaxLevel + 1 { // the last is the baseline
		names = append(names, fmt.Sprint("at -O", level))
		variants = append(variants, engine.Options{Engine: engine.VM, Level: level})
	}
	var heats []benchmark.Comparison
	for _, b := range benchmarks {
		fmt.Fprint(os.Stderr, b.Name, " ")
		heat, err := timeVariants(ctx, b, variants)
		if err != nil {
			return "", fmt.Errorf("%s: %w", b.Name, err)
		}
		heats = append(heats, heat)
	}
	fmt.Fprintln(os.Stderr)
	t := table.New("<The VM", "time", "instructions", "<slowed most", "by")
	for i, name := range names[:len(names)-1] {
		t.Add(append([]string{name}, worth(heats, i)...)...)
	}
	return t.Markdown(), nil
}

func timeVariants(ctx context.Context, b benchmark.Benchmark, variants []engine.Options) (benchmark.Comparison, error) {
	text, err := os.ReadFile(b.Path())
	if err != nil {
		return benchmark.Comparison{}, err
	}
	parsed := frontend.Parse(b.Name, text, frontend.Options{})
	if parsed.Program == nil {
		return benchmark.Comparison{}, parsed.Diagnostics[0]
	}
	course := benchmark.Workload{Program: parsed.Program, Replay: benchmark.NewReplay(strings.NewReader(b.Input))}
	heat, err := course.Compare(ctx, variants, benchmark.Schedule{Rounds: *rounds})
	heat.Program = b.Name
	return heat, err
}

// worth compares variant i with the baseline. A program that runs as many instructions in both cannot be the one
// slowed most, whatever the noise says.
func worth(heats []benchmark.Comparison, i int) []string {
	var times, steps []benchmark.Ratio
	victim, worst := "-", benchmark.Ratio{Value: 1}
	for _, h := range heats {
		variant, baseline := h.Results[i], h.Results[h.Baseline]
		slowing := baseline.SpeedUp(variant, benchmark.Result.Best)
		times = append(times, slowing)
		steps = append(steps, benchmark.Ratio{Value: float64(variant.Steps()) / float64(baseline.Steps())})
		if slowing.Value > worst.Value && variant.Steps() != baseline.Steps() {
			victim, worst = h.Program, slowing
		}
	}
	return []string{benchmark.Mean(times).String(), benchmark.Mean(steps).String(), victim, worst.String()}
}
