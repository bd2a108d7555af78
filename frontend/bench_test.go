package frontend

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"impvm/frontend/internal/layout"
	"impvm/frontend/internal/notation"
	"impvm/frontend/internal/syntax"
	"impvm/frontend/internal/token"
)

// mixedProgram returns assignments, ifs and small loops over 150 variables.
func mixedProgram(lines int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	forms := []string{
		"v%d := (v%d + v%d * 17) %% 1009;\n",
		"v%d := v%d - v%d / 3 + 12;\n",
		"if v%[1]d < v%[2]d then v%[1]d := v%[3]d + 1 else v%[2]d := 7;\n",
		"while v%[1]d > 5 and v%[2]d != 0 do { v%[1]d := v%[1]d / 2; v%[3]d := 1 }\n",
	}
	var text strings.Builder
	for range lines {
		fmt.Fprintf(&text, forms[random.IntN(len(forms))], random.IntN(150), random.IntN(150), random.IntN(150))
	}
	return []byte(text.String())
}

// BenchmarkStages times each stage on a program of 100,000 lines. The parser's time includes the layout pass's.
func BenchmarkStages(b *testing.B) {
	data := mixedProgram(100_000)
	r := newPipeline("mixed", Options{})
	r.scan(data)
	stage := func(name string, run func(*testing.B)) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				run(b)
			}
		})
	}
	stage("decode", func(*testing.B) { decode(data) })
	stage("scan", func(*testing.B) { token.Scan(r.Source, 0, "") })
	stage("notation", func(*testing.B) { notation.Read(r.file, notation.Context{IsName: r.isEarlierName}) })
	stage("layout", func(*testing.B) {
		pass := layout.Pass{File: r.file, MaxNesting: DefaultMaxNesting}
		for range pass.Batches() {
		}
	})
	stage("parse", func(*testing.B) { syntax.Parse(r.file, r.notation, false, DefaultMaxNesting) })
	stage("check", func(b *testing.B) {
		b.StopTimer()
		unit := r.parse()
		b.StartTimer()
		r.check(unit)
	})
	stage("all", func(*testing.B) { Parse("mixed", data, Options{}) })
	stage("format", func(*testing.B) { Format("mixed", data, Options{}) })
}

func BenchmarkOneLine(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		Parse("line", []byte("x := 6; print(x * 7)"), Options{})
	}
}
