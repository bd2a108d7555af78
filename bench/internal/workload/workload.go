// Package workload generates large programs that run for long, in the shapes that compilers and generators
// produce. It writes each in IMP, and its twins in Lua, C and JavaScript.
//
// A program reads its number of rounds and prints one number. No value is negative or passes 2^31.
package workload

import (
	"fmt"
	"maps"
	"slices"
)

var shapes = map[string]func(w *writer, size int){
	"tape": tape, "spread": spread, "needle": needle, "loops": loops,
	"machine": machine, "goto": gotos, "tree": tree, "scanner": scanner,
}

// A Workload is a program and its input.
type Workload struct {
	Group, Shape  string
	Size          int // about its number of lines
	Input, Answer string
}

// Catalog returns the workloads behind the published figures, whose seed is 0.
func Catalog() []Workload {
	return []Workload{
		{"large", "tape", 3000, "30000", "689551"},
		{"large", "tape", 10_000, "9000", "323076"},
		{"large", "tape", 100_000, "2000", "112828"},
		{"large", "spread", 10_000, "5000", "762402"},
		{"large", "spread", 100_000, "1000", "537684"},
		{"large", "needle", 100_000, "40000", "875654"},
		{"chains", "machine", 1024, "3000000", "63843"},
		{"chains", "goto", 20_000, "300", "266983"},
		{"shapes", "tree", 20_000, "200000", "814625"},
		{"shapes", "scanner", 10_000, "300", "16827"},
		{"shapes", "loops", 5000, "600", "169644"},
	}
}

// Generate returns a program in the language whose files have that extension.
func Generate(shape string, size int, extension string, seed uint32) (string, error) {
	syntax, known := languageOf(extension)
	if !known {
		return "", fmt.Errorf("there is no language %q; choose among imp, lua, c and js", extension)
	}
	if shapes[shape] == nil {
		return "", fmt.Errorf("there is no shape %q; choose among %v", shape, slices.Sorted(maps.Keys(shapes)))
	}
	if size < MinSize {
		return "", fmt.Errorf("the least size is %d", MinSize)
	}
	w := &writer{twister: newTwister(seed), syntax: syntax}
	w.line(syntax.first)
	shapes[shape](w, size)
	w.line(syntax.last)
	return syntax.idioms.Replace(w.text.String()), nil
}

// MinSize is large enough for every shape to have all its parts.
const MinSize = 360
