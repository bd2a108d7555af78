package bench_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"impvm/bench/internal/workload"
	"impvm/frontend"
	"impvm/internal/engine"
)

// corpus returns the programs whose counts of opcode pairs (imp profile --vm) the superinstructions come from.
func corpus(t *testing.T) (texts []string) {
	for _, pattern := range []string{"testdata/corpus/*.imp", "programs/*.imp", "../examples/*.imp"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			texts = append(texts, readFile(t, path))
		}
	}
	for _, w := range workload.Catalog() {
		text, err := workload.Generate(w.Shape, 1000, "imp", 0)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, text)
	}
	return slices.Compact(texts)
}

func TestEverySuperinstructionServesTheCorpus(t *testing.T) {
	var listings strings.Builder
	for _, text := range corpus(t) {
		program, err := engine.Compile("corpus.imp", []byte(text), frontend.Options{}, engine.Options{Engine: engine.VM, Level: engine.MaxLevel, Complete: true})
		if err != nil {
			t.Fatal(err)
		}
		if err := program.Code.Disassemble(&listings); err != nil {
			t.Fatal(err)
		}
	}
	_, superinstructions, _ := strings.Cut(readFile(t, "../vm/opcodes.txt"), "# Superinstructions")
	names := regexp.MustCompile(`(?m)^\w+`).FindAllString(superinstructions, -1)
	if len(names) == 0 {
		t.Fatal("no superinstructions found")
	}
	for _, name := range names {
		if !strings.Contains(listings.String(), " "+name+" ") {
			t.Errorf("no program uses %s", name)
		}
	}
}

func readFile(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
