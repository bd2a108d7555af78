package service

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"impvm/internal/engine"
	"impvm/internal/measure/benchmark"
	"impvm/internal/measure/linecount"
)

const (
	raceRounds   = 5
	raceBudget   = 2 * time.Second // for each engine
	countingTime = 2 * time.Second
)

// entrants starts with the baseline.
var entrants = []engine.Options{{Engine: engine.SMC}, {Engine: engine.VM}, {Engine: engine.VM, Level: 1}, {Engine: engine.VM, Level: 2}}

type race struct {
	Timings []timing `json:"timings"`
}

type timing struct {
	Engine              engine.Kind `json:"engine"`
	Level               int         `json:"level"`
	Milliseconds        float64     `json:"milliseconds"`
	Unfinished          bool        `json:"unfinished"`
	Steps               int64       `json:"steps"`
	CompileMilliseconds float64     `json:"compileMilliseconds"`
	SpeedUp             float64     `json:"speedUp,omitzero"`
}

func (d *document) race() (r race, err error) {
	workload := benchmark.Workload{Program: d.tree, Inputs: d.inputs(), Replay: benchmark.NewReplay(strings.NewReader(d.Input))}
	comparison, err := workload.Compare(context.Background(), entrants, benchmark.Schedule{Rounds: raceRounds, Budget: raceBudget})
	if err != nil {
		return r, err
	}
	for i, result := range comparison.Results {
		t := timing{
			Engine: entrants[i].Engine, Level: entrants[i].Level, Milliseconds: milliseconds(result.Median()),
			Unfinished: result.Bound > 0, Steps: result.Steps(), CompileMilliseconds: milliseconds(comparison.Compile[i].Best()),
		}
		if ratio := result.SpeedUp(comparison.Results[0], benchmark.Result.Median); ratio.Known() || i == 0 {
			t.SpeedUp = ratio.Value
		}
		r.Timings = append(r.Timings, t)
	}
	return r, nil
}

type counts struct {
	Lines   [][2]int64 `json:"lines"` // each a line and its count
	Partial bool       `json:"partial"`
}

func (d *document) count() (c counts) {
	ctx, cancel := within(countingTime)
	defer cancel()
	byLine, ended := linecount.Run(ctx, d.tree, d.inputs())
	for _, line := range slices.Sorted(maps.Keys(byLine)) {
		c.Lines = append(c.Lines, [2]int64{int64(line), byLine[line]})
	}
	c.Partial = ended.Err != nil
	return c
}
