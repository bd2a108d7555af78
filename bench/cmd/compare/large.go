package main

import (
	"fmt"
	"os"
	"slices"

	"impvm/bench/internal/rig"
	"impvm/bench/internal/workload"
	"impvm/internal/measure/benchmark"
)

// longestC is the size beyond which gcc takes many minutes.
const longestC = 20_000

func largeBenchmarks() (all []benchmark.Benchmark) {
	for _, w := range workload.Catalog() {
		all = append(all, benchmark.Benchmark{Group: w.Group, Name: fmt.Sprint(w.Shape, "-", w.Size), Input: w.Input, Answer: w.Answer})
	}
	return all
}

func workloadOf(b benchmark.Benchmark) (w workload.Workload, isLarge bool) {
	i := slices.Index(largeBenchmarks(), b)
	if i < 0 {
		return w, false
	}
	return workload.Catalog()[i], true
}

// writeLarge generates a program in a language, and returns its path, or "" if there is no such twin.
func writeLarge(w workload.Workload, extension string) (string, error) {
	if extension == "" || extension == "c" && w.Size > longestC {
		return "", nil
	}
	text, err := workload.Generate(w.Shape, w.Size, extension, 0)
	if err != nil {
		return "", err
	}
	path := rig.Path(fmt.Sprintf("%s-%d.%s", w.Shape, w.Size, extension))
	return path, os.WriteFile(path, []byte(text), 0o666)
}
