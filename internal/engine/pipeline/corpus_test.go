package pipeline

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The superinstructions come from the counts of opcode pairs (imp profile --vm) in these programs.
var corpus = []string{"testdata/corpus/*.imp", "../../../bench/programs/*.imp", "../../../examples/*.imp"}

func TestEverySuperinstructionServesTheCorpus(t *testing.T) {
	var listings strings.Builder
	for _, pattern := range corpus {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			_, program := compile(t, readFile(t, path), 2)
			if err := program.Disassemble(&listings); err != nil {
				t.Fatal(err)
			}
		}
	}
	_, superinstructions, _ := strings.Cut(readFile(t, "../../../vm/opcodes.txt"), "# Superinstructions")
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
