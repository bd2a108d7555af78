package benchmark

import (
	"fmt"
	"slices"
	"strings"

	"impvm/bench"
)

// A Size chooses among a benchmark's inputs.
type Size string

const (
	Full   Size = "full"   // a third of a second in Lua
	Medium Size = "medium" // a tenth of that, which slow engines can finish
	Small  Size = "small"  // for tests
)

// Sizes lists the sizes in the order of the catalog's columns.
func Sizes() []Size { return []Size{Full, Medium, Small} }

// The groups that the catalog's users tell apart.
const (
	Suite   = "suite"
	Example = "example" // in examples/, and so not built in
)

// A Benchmark is a program that reads a number and ends its output with an answer.
type Benchmark struct {
	Group, Name   string
	Input, Answer string
}

// Path returns the program's file, from the root of the repository.
func (b Benchmark) Path() string {
	if b.Group == Example {
		return "examples/" + b.Name + ".imp"
	}
	return "bench/programs/" + b.Name + ".imp"
}

// Text returns the source of a built-in program.
func (b Benchmark) Text() ([]byte, error) {
	return bench.Files.ReadFile(strings.TrimPrefix(b.Path(), "bench/"))
}

// Catalog returns every benchmark at one size.
func Catalog(size Size) []Benchmark {
	listing, _ := bench.Files.ReadFile("programs.txt") // it is embedded
	column := 2 + 2*slices.Index(Sizes(), size)
	var all []Benchmark
	for line := range strings.Lines(string(listing)) {
		if fields := strings.Fields(line); len(fields) > 0 && fields[0] != "#" {
			all = append(all, Benchmark{fields[0], fields[1], fields[column], fields[column+1]})
		}
	}
	return all
}

// BuiltIn returns the benchmarks whose Text is built in.
func BuiltIn(size Size) []Benchmark {
	return slices.DeleteFunc(Catalog(size), func(b Benchmark) bool { return b.Group == Example })
}

// Select keeps the benchmarks that are named, by themselves, by their group or by "all".
func Select(all []Benchmark, names []string) ([]Benchmark, error) {
	known := []string{"all"}
	for _, b := range all {
		if !slices.Contains(known, b.Group) {
			known = append(known, b.Group)
		}
	}
	for _, b := range all {
		known = append(known, b.Name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no benchmark %q; choose among %s", name, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(b Benchmark) bool {
		return !slices.Contains(names, "all") && !slices.Contains(names, b.Group) && !slices.Contains(names, b.Name)
	}), nil
}
