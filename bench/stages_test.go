package bench_test

import (
	"testing"
	"time"

	"impvm/bench/internal/stress"
	"impvm/internal/diag"
	"impvm/internal/engine"
	"impvm/internal/engine/pipeline"
	"impvm/internal/measure/benchmark"
	"impvm/internal/measure/stopwatch"
	"impvm/internal/runenv"
	"impvm/internal/runenv/sample"
	"impvm/internal/tree"
)

func BenchmarkDispatch(b *testing.B) { benchmarkEngine(b, engine.VM) }
func BenchmarkNative(b *testing.B)   { benchmarkEngine(b, engine.JIT) }
func BenchmarkSMC(b *testing.B)      { benchmarkEngine(b, engine.SMC) }

func benchmarkEngine(b *testing.B, kind engine.Kind) {
	options := engine.Options{Engine: kind, Level: engine.MaxLevel}
	for _, entry := range benchmark.Catalog(benchmark.Medium) {
		b.Run(entry.Name, func(b *testing.B) {
			program := engine.Prepare(load(b, entry.Path()), options)
			var output string
			var steps int64
			for b.Loop() {
				output, steps = execute(b, program, entry.Input)
			}
			checkAnswer(b, entry, options, output)
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(steps), "ns/step")
		})
	}
}

// BenchmarkSampling reports a run's time under the source-line profiler, as a multiple of its time without.
func BenchmarkSampling(b *testing.B) {
	for _, entry := range benchmark.Catalog(benchmark.Medium) {
		b.Run(entry.Name, func(b *testing.B) {
			plain := optimized(load(b, entry.Path()))
			sampled := &engine.Program{Outline: plain.Outline, Machine: func(env *runenv.Env) *diag.Error {
				recorder := sample.NewRecorder(stopwatch.New().Elapsed)
				defer recorder.Close()
				return plain.Code.Sample(env, recorder)
			}}
			var results [2]benchmark.Result
			for b.Loop() {
				for i, program := range []*engine.Program{plain, sampled} {
					start := time.Now()
					execute(b, program, entry.Input)
					results[i].Measurements = append(results[i].Measurements, benchmark.Measurement{Time: time.Since(start)})
				}
			}
			b.ReportMetric(results[0].SpeedUp(results[1], benchmark.Result.Median).Value, "times-as-long")
		})
	}
}

// forEachText runs a benchmark on each large shape, at a tenth of its size, and on one ordinary program.
func forEachText(b *testing.B, benchmark func(b *testing.B, text []byte)) {
	for _, shape := range stress.Shapes() {
		b.Run(shape.Name, func(b *testing.B) { benchmark(b, generate(b, shape, shape.Size/10)) })
	}
	b.Run("stack-machine", func(b *testing.B) { benchmark(b, []byte(load(b, "examples/stack-machine.imp").Source.Text)) })
}

func BenchmarkParse(b *testing.B) {
	forEachText(b, func(b *testing.B, text []byte) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			parse(b, b.Name(), text)
		}
	})
}

// BenchmarkCompile reports the three stages after the front end, which take turns on each function.
func BenchmarkCompile(b *testing.B) {
	forEachText(b, func(b *testing.B, text []byte) {
		p := parse(b, b.Name(), text)
		b.SetBytes(int64(len(text)))
		total := map[string]time.Duration{}
		for b.Loop() {
			stats := compile(b, p)
			total["lower"] += stats.Lower
			total["optimize"] += stats.Optimize
			total["assemble"] += stats.Assemble
		}
		for stage, spent := range total {
			b.ReportMetric(float64(spent)/float64(b.N), stage+"-ns/op")
		}
	})
}

func compile(b *testing.B, p *tree.Program) pipeline.Stats {
	_, stats, err := pipeline.Compile(p, pipeline.Options{Level: engine.MaxLevel})
	if err != nil {
		b.Fatal(err)
	}
	return stats
}

func BenchmarkLoadBuilt(b *testing.B) {
	forEachText(b, func(b *testing.B, text []byte) {
		request := engine.Request{Options: engine.Options{Engine: engine.VM, Level: engine.MaxLevel}}
		file := engine.Load(b.Context(), b.Name(), text, request).Program.Build()
		b.SetBytes(int64(len(file)))
		for b.Loop() {
			if loaded := engine.Load(b.Context(), b.Name(), file, request); loaded.Program == nil {
				b.Fatal(loaded.Diagnostics[0])
			}
		}
	})
}
