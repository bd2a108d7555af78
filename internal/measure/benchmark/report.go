package benchmark

import (
	"cmp"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"
	"unicode"

	"impvm/internal/engine"
	"impvm/internal/render/report"
	"impvm/internal/render/table"
)

// A Heat is one program's race between engines of this process.
type Heat struct {
	Program  string
	Parse    Result
	Engines  []engine.Options
	Compile  []Result // by engine
	Results  []Result // by engine
	Baseline int      // the engine that speed-ups refer to
}

func (h Heat) speedUp(i int) Ratio {
	if i == h.Baseline {
		return Ratio{Value: 1}
	}
	return h.Results[i].SpeedUp(h.Results[h.Baseline], Result.Median)
}

// unit says what the engine's steps are.
func (h Heat) unit(i int) string {
	if h.Engines[i].Engine.Compiles() {
		return "instructions"
	}
	return "steps"
}

// Text returns the heat as a table, with a bar for each engine's speed.
func (h Heat) Text() string {
	t := table.New("<engine", "compile", "median", "spread", "runs", "work", "<", "speed-up", "<")
	fastest := slices.MinFunc(h.Results, func(a, b Result) int { return cmp.Compare(a.Median(), b.Median()) })
	for i, r := range h.Results {
		compile, speedUp := "-", h.speedUp(i).String()+"×"
		if h.Engines[i].Engine.Compiles() {
			compile = table.Duration(h.Compile[i].Median())
		}
		if r.Bound > 0 {
			t.Add(r.Name, compile, ">"+table.Duration(r.Bound), "-", "0", "-", "", speedUp, "over budget")
			continue
		}
		spread := "-"
		if len(r.Laps) > 1 {
			spread = fmt.Sprintf("±%.1f%%", 100*r.Spread())
		}
		t.Add(r.Name, compile, table.Duration(r.Median()), spread, fmt.Sprint(len(r.Laps)), table.Count(r.Steps()), h.unit(i),
			speedUp, table.Bar(r.SpeedUp(fastest, Result.Median).Value, 16))
	}
	return fmt.Sprintf("%s: parsed in %s, %s\n%s", report.Harmless(h.Program), table.Duration(h.Parse.Median()), h.verdict(), t.Text("  "))
}

// finishers counts the engines whose results were compared.
func (h Heat) finishers() (n int) {
	for _, r := range h.Results {
		n += min(len(r.Laps), 1)
	}
	return n
}

func (h Heat) verdict() string {
	switch n := h.finishers(); {
	case n < 2:
		return "no results to compare"
	case n < len(h.Results):
		return "the engines that finished agree"
	}
	return "the results agree"
}

func meanSpeedUp(heats []Heat, i int) Ratio {
	ratios := make([]Ratio, len(heats))
	for j, h := range heats {
		ratios[j] = h.speedUp(i)
	}
	return Mean(ratios)
}

// Summary returns each engine's mean speed-up over heats that have the same engines.
func Summary(heats []Heat) string {
	means, best := make([]Ratio, len(heats[0].Results)), 0.0
	for i := range means {
		means[i] = meanSpeedUp(heats, i)
		best = max(best, means[i].Value)
	}
	t := table.New("<engine", "speed-up", "<")
	for i, r := range heats[0].Results {
		t.Add(r.Name, means[i].String()+"×", table.Bar(means[i].Value/best, 16))
	}
	return fmt.Sprintf("geometric mean of %d programs\n%s", len(heats), t.Text("  "))
}

// GoHeader returns the configuration lines of Go's benchmark format.
func GoHeader() string {
	return fmt.Sprintf("goos: %s\ngoarch: %s\npkg: imp\n", runtime.GOOS, runtime.GOARCH)
}

// GoFormat returns a line for each lap, as benchstat reads them.
func (h Heat) GoFormat() string {
	var b strings.Builder
	program := strings.Map(func(c rune) rune {
		if c == '/' || c == '=' || unicode.IsSpace(c) || !unicode.IsPrint(c) {
			return '_'
		}
		return c
	}, h.Program)
	for _, lap := range h.Parse.Laps {
		fmt.Fprintf(&b, "BenchmarkParse/program=%s\t1\t%d ns/op\n", program, lap.Time)
	}
	for i, r := range h.Results {
		name := fmt.Sprintf("program=%s/engine=%s", program, r.Name)
		for _, lap := range h.Compile[i].Laps {
			fmt.Fprintf(&b, "BenchmarkCompile/%s\t1\t%d ns/op\n", name, lap.Time)
		}
		for _, lap := range r.Laps {
			fmt.Fprintf(&b, "BenchmarkRun/%s\t%d\t%d ns/op\t%d steps/op\n", name, lap.Runs, lap.Time, lap.Steps)
		}
		if r.Bound > 0 {
			fmt.Fprintf(&b, "# %s takes more than %v\n", name, r.Bound)
		}
	}
	return b.String()
}

type (
	jsonReport struct {
		Baseline string        `json:"baseline"`
		Programs []jsonProgram `json:"programs"`
		Means    []jsonMean    `json:"geometric_means"`
	}
	jsonProgram struct {
		Name     string        `json:"name"`
		Parse    time.Duration `json:"parse_ns"`
		Compared int           `json:"engines_compared"`
		Engines  []jsonEngine  `json:"engines"`
	}
	jsonEngine struct {
		Engine  string          `json:"engine"`
		Compile time.Duration   `json:"compile_ns"`
		Times   []time.Duration `json:"times_ns"`
		Median  *time.Duration  `json:"median_ns,omitempty"`
		Spread  *float64        `json:"spread,omitempty"`
		Steps   *int64          `json:"steps,omitempty"`
		Bound   time.Duration   `json:"more_than_ns,omitempty"`
		jsonSpeedUp
	}
	jsonMean struct {
		Engine string `json:"engine"`
		jsonSpeedUp
	}
	jsonSpeedUp struct {
		Exact   float64 `json:"speedup,omitempty"`
		AtLeast float64 `json:"speedup_at_least,omitempty"`
		AtMost  float64 `json:"speedup_at_most,omitempty"`
	}
)

// JSON returns heats that have the same engines as one object.
func JSON(heats []Heat) (string, error) {
	all := jsonReport{Baseline: heats[0].Results[heats[0].Baseline].Name}
	for _, h := range heats {
		program := jsonProgram{Name: h.Program, Parse: h.Parse.Median(), Compared: h.finishers()}
		for i := range h.Results {
			program.Engines = append(program.Engines, h.jsonEngine(i))
		}
		all.Programs = append(all.Programs, program)
	}
	for i, r := range heats[0].Results {
		all.Means = append(all.Means, jsonMean{r.Name, meanSpeedUp(heats, i).json()})
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(all)
	return text.String(), err
}

func (h Heat) jsonEngine(i int) jsonEngine {
	r := h.Results[i]
	e := jsonEngine{Engine: r.Name, Compile: h.Compile[i].Median(), Times: []time.Duration{}, Bound: r.Bound, jsonSpeedUp: h.speedUp(i).json()}
	for _, lap := range r.Laps {
		e.Times = append(e.Times, lap.Time)
	}
	if r.Bound == 0 {
		e.Median, e.Spread, e.Steps = new(r.Median()), new(r.Spread()), new(r.Steps())
	}
	return e
}

func (r Ratio) json() jsonSpeedUp {
	switch {
	case !r.Known():
		return jsonSpeedUp{}
	case r.AtLeast:
		return jsonSpeedUp{AtLeast: r.Value}
	case r.AtMost:
		return jsonSpeedUp{AtMost: r.Value}
	}
	return jsonSpeedUp{Exact: r.Value}
}
