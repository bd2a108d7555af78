package benchmark

import (
	"math"
	"slices"
	"time"

	"impvm/internal/render/table"
)

// A Result is how one candidate did. It has either measurements or a bound.
type Result struct {
	Name         string
	Measurements []Measurement
	Bound        time.Duration // a run takes longer than this

	spent time.Duration
}

// times returns the measurements' times in order, or else the bound.
func (r Result) times() []time.Duration {
	if len(r.Measurements) == 0 {
		return []time.Duration{r.Bound}
	}
	times := make([]time.Duration, len(r.Measurements))
	for i, measurement := range r.Measurements {
		times[i] = measurement.Time
	}
	slices.Sort(times)
	return times
}

// Best returns the least time, which noise disturbs least.
func (r Result) Best() time.Duration { return r.times()[0] }

// Worst returns the greatest time.
func (r Result) Worst() time.Duration { return slices.Max(r.times()) }

// Median returns the middle time.
func (r Result) Median() time.Duration {
	times := r.times()
	return (times[(len(times)-1)/2] + times[len(times)/2]) / 2
}

// Compiling returns the part of the median that went into compiling as the program ran.
func (r Result) Compiling() time.Duration {
	var compiling, all time.Duration
	for _, measurement := range r.Measurements {
		compiling, all = compiling+measurement.Compiling, all+measurement.Time
	}
	return time.Duration(float64(r.Median()) * float64(compiling) / float64(max(all, 1)))
}

// Spread returns half the range of the times, as a fraction of their median.
func (r Result) Spread() float64 {
	return float64(r.Worst()-r.Best()) / 2 / float64(max(r.Median(), 1))
}

// Steps returns the steps of one run, or 0 if none finished.
func (r Result) Steps() int64 {
	if len(r.Measurements) == 0 {
		return 0
	}
	return r.Measurements[0].Steps
}

// A Ratio compares two times, either of which may be only a bound. If both are, it says nothing.
type Ratio struct {
	Value           float64
	AtLeast, AtMost bool
}

// SpeedUp returns how many times as fast as the baseline r is, by a measure such as Result.Median.
func (r Result) SpeedUp(baseline Result, measure func(Result) time.Duration) Ratio {
	return Ratio{float64(max(measure(baseline), 1)) / float64(max(measure(r), 1)), baseline.Bound > 0, r.Bound > 0}
}

// Known reports whether the ratio says anything.
func (r Ratio) Known() bool { return !r.AtLeast || !r.AtMost }

// Mean returns the geometric mean of one or more ratios.
func Mean(ratios []Ratio) Ratio {
	var mean Ratio
	for _, r := range ratios {
		mean = Ratio{mean.Value + math.Log(r.Value), mean.AtLeast || r.AtLeast, mean.AtMost || r.AtMost}
	}
	mean.Value = math.Exp(mean.Value / float64(len(ratios)))
	return mean
}

func (r Ratio) String() string {
	switch {
	case !r.Known():
		return "?"
	case r.AtLeast:
		return ">" + table.Number(r.Value)
	case r.AtMost:
		return "<" + table.Number(r.Value)
	}
	return table.Number(r.Value)
}
