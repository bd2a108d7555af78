package benchmark

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"impvm/internal/engine"
)

// sleeper takes a fixed time, and notes each measurement that it starts.
func sleeper(name string, measurement time.Duration, answer string, order *[]string) Candidate {
	return Candidate{name, func(ctx context.Context) (Measurement, error) {
		*order = append(*order, name)
		select {
		case <-time.After(measurement):
			return Measurement{Time: measurement, Answer: answer}, nil
		case <-ctx.Done():
			return Measurement{}, ctx.Err()
		}
	}}
}

func TestCandidatesTakeTurnsWithinTheirBudgets(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var order []string
		results, err := Run(t.Context(), []Candidate{
			sleeper("quick", time.Second, "42", &order),
			sleeper("slow", 6*time.Second, "42", &order),
			sleeper("endless", time.Hour, "", &order),
		}, Schedule{Rounds: 3, Budget: 10 * time.Second})
		if want := []string{"quick", "slow", "endless", "quick", "slow", "quick"}; err != nil || !slices.Equal(order, want) {
			t.Fatalf("the measurements are %v (%v), want %v", order, err, want)
		}
		for i, want := range map[int]string{1: "6.00", 2: ">10.0"} {
			if got := results[0].SpeedUp(results[i], Result.Median).String(); got != want {
				t.Errorf("the speed-up over %s is %s, want %s", results[i].Name, got, want)
			}
		}
	})
}

func TestUninterruptedRunsGiveNoBounds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		results, err := Run(t.Context(), []Candidate{sleeper("slow", time.Hour, "", new([]string))}, Schedule{Rounds: 3, Budget: time.Second, Uninterrupted: true})
		if err != nil || len(results[0].Measurements) != 1 || results[0].Best() != time.Hour {
			t.Errorf("got %+v, %v", results, err)
		}
	})
}

func TestDifferentAnswersEndTheComparison(t *testing.T) {
	order := new([]string)
	_, err := Run(t.Context(), []Candidate{sleeper("a", 0, "1", order), sleeper("b", 0, "2", order)}, Schedule{Rounds: 2})
	if _, ok := errors.AsType[*Disagreement](err); !ok || !strings.Contains(err.Error(), "a gives 1, but b gives 2") {
		t.Errorf("got %v", err)
	}
}

func TestStatistics(t *testing.T) {
	r := Result{Measurements: []Measurement{{Time: 120}, {Time: 80}, {Time: 110}, {Time: 90}}}
	if r.Best() != 80 || r.Median() != 100 || r.Spread() != 0.2 {
		t.Errorf("got the best %v, the median %v and the spread %v", r.Best(), r.Median(), r.Spread())
	}
	for want, ratios := range map[string][]Ratio{
		"4.00":  {{Value: 2}, {Value: 8}},
		">4.00": {{Value: 2}, {Value: 8, AtLeast: true}},
		"?":     {{Value: 2, AtMost: true}, {Value: 8, AtLeast: true}},
	} {
		if got := Mean(ratios).String(); got != want {
			t.Errorf("the mean of %#v is %s, want %s", ratios, got, want)
		}
	}
}

type slowReader struct{ io.Reader }

func (r slowReader) Read(buffer []byte) (int, error) {
	time.Sleep(time.Minute)
	return r.Reader.Read(buffer)
}

func TestReplayRepeatsTheInputAndIgnoresWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		replay := NewReplay(slowReader{iotest.OneByteReader(strings.NewReader("1 22"))})
		reader := Candidate{"reader", func(context.Context) (Measurement, error) {
			text, err := io.ReadAll(replay.Reader())
			return Measurement{Answer: string(text)}, err
		}}
		results, err := Run(t.Context(), []Candidate{reader}, Schedule{Rounds: 2, Budget: time.Second, Clock: replay.Clock})
		if err != nil || len(results[0].Measurements) != 2 || results[0].Measurements[1].Answer != "1 22" || replay.Clock() != 0 {
			t.Errorf("got %+v, %v after %v", results, err, replay.Clock())
		}
	})
}

func TestDigestSeesEveryByteButNotHowTheyWereWritten(t *testing.T) {
	of := func(text string, piece int) string {
		var d digest
		for chunk := range slices.Chunk([]byte(text), piece) {
			d.Write(chunk)
		}
		return d.String()
	}
	text := strings.Repeat("0123456789", 20)
	if of(text, 7) != of(text, 200) {
		t.Errorf("%s differs from %s", of(text, 7), of(text, 200))
	}
	for i := range text {
		if of(text[:i]+"x"+text[i+1:], 7) == of(text, 7) {
			t.Errorf("byte %d does not count", i)
		}
	}
}

func TestEnginesAtLevels(t *testing.T) {
	engines, err := Engines([]string{"vm", "smc", "vm-O1", "vm-O2"}, []string{"0", "2"}, nil)
	var labels []string
	for _, options := range engines {
		labels = append(labels, Label(options))
	}
	if want := []string{"vm-O0", "vm-O2", "smc", "vm-O1"}; err != nil || !slices.Equal(labels, want) {
		t.Errorf("got %v, %v; want %v", labels, err, want)
	}
}

func TestFormats(t *testing.T) {
	comparison := Comparison{
		Program: "my loop.imp", Baseline: 1, Compile: []Result{{Measurements: []Measurement{{Time: 2000}}}, {}},
		Engines: []engine.Options{{Engine: engine.VM}, {Engine: engine.SMC}},
		Results: []Result{{Name: "vm-O0", Measurements: []Measurement{{Time: 9e6, Runs: 1, Steps: 1234}, {Time: 11e6, Runs: 1, Steps: 1234}}}, {Name: "smc", Bound: time.Second}},
	}
	for got, want := range map[string]string{
		comparison.Text():              "  vm-O0    2.00µs  10.0ms  ±10.0%     2  1,234  instructions     >100×  ████████████████\n",
		comparison.GoFormat():          "BenchmarkRun/program=my_loop.imp/engine=vm-O0\t1\t9000000 ns/op\t1234 steps/op\n",
		JSON([]Comparison{comparison}): `"median_ns":10000000,"spread":0.1,"steps":1234,"speedup_at_least":100}`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got\n%s\nwhich lacks\n%s", got, want)
		}
	}
}
