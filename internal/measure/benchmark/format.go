package benchmark

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"
	"unicode"

	"impvm/internal/engine"
	"impvm/internal/render/jsonout"
	"impvm/internal/render/report"
	"impvm/internal/render/table"
)

// A Comparison is one program's times on engines of this process.
type Comparison struct {
	Program  string
	Parse    Result
	Engines  []engine.Options
	Compile  []Result // by engine
	Results  []Result // by engine
	Rounds   int      // that were asked for
	Baseline int      // the engine that speed-ups refer to
}

func (c Comparison) speedUp(i int) Ratio {
	if i == c.Baseline {
		return Ratio{Value: 1}
	}
	return c.Results[i].SpeedUp(c.Results[c.Baseline], Result.Median)
}

// unit says what the engine's steps are.
func (c Comparison) unit(i int) string {
	if c.Engines[i].Engine.Compiles() {
		return "instructions"
	}
	return "steps"
}

// Text returns the comparison as a table, with a bar for each engine's speed.
func (c Comparison) Text() string {
	t := table.New("<engine", "compile", "median", "spread", "runs", "work", "<", "speed-up", "<")
	fastest := slices.MinFunc(c.Results, func(a, b Result) int { return cmp.Compare(a.Median(), b.Median()) })
	for i, r := range c.Results {
		compile, speedUp := "-", c.speedUp(i).String()+"×"
		if c.Engines[i].Engine.Compiles() {
			compile = table.Duration(c.Compile[i].Median())
		}
		if r.Bound > 0 {
			t.Add(r.Name, compile, ">"+table.Duration(r.Bound), "-", "0", "-", "", speedUp, "over budget")
			continue
		}
		spread := "-"
		if len(r.Measurements) > 1 {
			spread = fmt.Sprintf("±%.1f%%", 100*r.Spread())
		}
		t.Add(r.Name, compile, table.Duration(r.Median()), spread, fmt.Sprint(len(r.Measurements)), table.Count(r.Steps()), c.unit(i),
			speedUp, table.Bar(r.SpeedUp(fastest, Result.Median).Value, 16))
	}
	return fmt.Sprintf("%s: parsed in %s, %s\n%s%s", report.Harmless(c.Program), table.Duration(c.Parse.Median()), c.verdict(), t.Text("  "), c.compilingNote())
}

// whole returns an engine's time from the source to the end of a run.
func (c Comparison) whole(i int) time.Duration {
	return c.Parse.Median() + c.Compile[i].Median() + c.Results[i].Median()
}

// compilingNote names the engines on which a single run would mostly be compiling, before it starts or as it goes.
func (c Comparison) compilingNote() (note string) {
	for i, r := range c.Results {
		running := r.Median() - r.Compiling()
		preparing := c.whole(i) - running
		if !c.Engines[i].Engine.Compiles() || preparing <= running {
			continue
		}
		note += fmt.Sprintf("  On %s, parsing and compiling (%s) outweigh running (%s). All told it takes %s",
			r.Name, table.Duration(preparing), table.Duration(running), table.Duration(c.whole(i)))
		if baseline := c.Results[c.Baseline]; i != c.Baseline && baseline.Bound == 0 {
			note += fmt.Sprintf(", and %s %s", baseline.Name, table.Duration(c.whole(c.Baseline)))
		}
		note += ".\n"
	}
	return note
}

// finishers counts the engines whose results were compared.
func (c Comparison) finishers() (n int) {
	for _, r := range c.Results {
		n += min(len(r.Measurements), 1)
	}
	return n
}

func (c Comparison) verdict() string {
	switch n := c.finishers(); {
	case n < 2:
		return "no results to compare"
	case n < len(c.Results):
		return "the engines that finished agree"
	}
	return "the results agree"
}

func meanSpeedUp(comparisons []Comparison, i int) Ratio {
	ratios := make([]Ratio, len(comparisons))
	for j, c := range comparisons {
		ratios[j] = c.speedUp(i)
	}
	return Mean(ratios)
}

// Summary returns each engine's mean speed-up over comparisons that have the same engines.
func Summary(comparisons []Comparison) string {
	means, best := make([]Ratio, len(comparisons[0].Results)), 0.0
	for i := range means {
		means[i] = meanSpeedUp(comparisons, i)
		best = max(best, means[i].Value)
	}
	t := table.New("<engine", "speed-up", "<")
	for i, r := range comparisons[0].Results {
		t.Add(r.Name, means[i].String()+"×", table.Bar(means[i].Value/best, 16))
	}
	return fmt.Sprintf("geometric mean of %d programs\n%s", len(comparisons), t.Text("  "))
}

// GoHeader returns the configuration lines of Go's benchmark format.
func GoHeader() string {
	return fmt.Sprintf("goos: %s\ngoarch: %s\npkg: imp\n", runtime.GOOS, runtime.GOARCH)
}

// GoFormat returns a line for each measurement, as benchstat reads them.
func (c Comparison) GoFormat() string {
	var b strings.Builder
	program := strings.Map(func(c rune) rune {
		if c == '/' || c == '=' || unicode.IsSpace(c) || !unicode.IsPrint(c) {
			return '_'
		}
		return c
	}, c.Program)
	for _, measurement := range c.Parse.Measurements {
		fmt.Fprintf(&b, "BenchmarkParse/program=%s\t%d\t%d ns/op\n", program, measurement.Runs, measurement.Time)
	}
	for i, r := range c.Results {
		name := fmt.Sprintf("program=%s/engine=%s", program, r.Name)
		for _, measurement := range c.Compile[i].Measurements {
			fmt.Fprintf(&b, "BenchmarkCompile/%s\t%d\t%d ns/op\n", name, measurement.Runs, measurement.Time)
		}
		for _, measurement := range r.Measurements {
			fmt.Fprintf(&b, "BenchmarkRun/%s\t%d\t%d ns/op\t%d steps/op\n", name, measurement.Runs, measurement.Time, measurement.Steps)
		}
		if r.Bound > 0 {
			fmt.Fprintf(&b, "# %s takes more than %v\n", name, r.Bound)
		} else if len(r.Measurements) < c.Rounds {
			fmt.Fprintf(&b, "# %s had time for only %d of %d runs; raise --budget\n", name, len(r.Measurements), c.Rounds)
		}
	}
	return b.String()
}

// JSON returns comparisons that have the same engines as one object.
func JSON(comparisons []Comparison) string {
	return jsonout.Line(func(w *jsonout.Writer) {
		w.Compact = true
		w.Key("baseline").String(comparisons[0].Results[comparisons[0].Baseline].Name)
		w.Key("programs").List(func() {
			for _, c := range comparisons {
				w.Object(func() { c.members(w) })
			}
		})
		w.Key("geometric_means").List(func() {
			for i, r := range comparisons[0].Results {
				w.Object(func() {
					w.Key("engine").String(r.Name)
					meanSpeedUp(comparisons, i).member(w)
				})
			}
		})
	})
}

func (c Comparison) members(w *jsonout.Writer) {
	w.Key("name").String(c.Program)
	w.Key("parse_ns").Int64(int64(c.Parse.Median()))
	w.Key("engines_compared").Int(c.finishers())
	w.Key("engines").List(func() {
		for i := range c.Results {
			w.Object(func() { c.engineMembers(w, i) })
		}
	})
}

func (c Comparison) engineMembers(w *jsonout.Writer, i int) {
	r := c.Results[i]
	w.Key("engine").String(r.Name)
	w.Key("compile_ns").Int64(int64(c.Compile[i].Median()))
	w.Key("times_ns").List(func() {
		for _, measurement := range r.Measurements {
			w.Int64(int64(measurement.Time))
		}
	})
	if r.Bound > 0 {
		w.Key("more_than_ns").Int64(int64(r.Bound))
	} else {
		w.Key("median_ns").Int64(int64(r.Median()))
		w.Key("spread").Float(r.Spread())
		w.Key("steps").Int64(r.Steps())
	}
	c.speedUp(i).member(w)
}

func (r Ratio) member(w *jsonout.Writer) {
	switch {
	case !r.Known():
	case r.AtLeast:
		w.Key("speedup_at_least").Float(r.Value)
	case r.AtMost:
		w.Key("speedup_at_most").Float(r.Value)
	default:
		w.Key("speedup").Float(r.Value)
	}
}
