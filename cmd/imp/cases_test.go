package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"impvm/internal/diag"
	"impvm/internal/engine"
)

// A languageCase is, in a .cases file, a line "=== name", a program, and a line "--> " with the rest as JSON.
type languageCase struct {
	name, program string
	Args          []string
	Stdin         string
	Steps         map[string]int // the transitions that each named engine takes
	answer
}

// An answer is the object of `imp run --json`. A case is compared on the fields that it gives.
type answer struct {
	Output        *string
	Memory, Value json.RawMessage
	Error         *struct {
		Kind         diag.Kind
		Line, Column int
	}
}

func readCases(t *testing.T) (cases []languageCase) {
	paths, _ := filepath.Glob("testdata/*.cases")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(`(?ms)^=== (.*?)\n(.*?)^--> (.*?)$`).FindAllSubmatch(text, -1) {
			c := languageCase{name: string(match[1]), program: string(match[2])}
			if err := json.Unmarshal(match[3], &c); err != nil {
				t.Fatalf("%s: %v", c.name, err)
			}
			cases = append(cases, c)
		}
	}
	if len(cases) == 0 {
		t.Fatal("there are no cases")
	}
	return cases
}

// everyWay returns the flags for each engine, at each level that applies to it.
func everyWay() (ways [][]string) {
	for _, kind := range engine.Kinds() {
		for level := range engine.MaxLevel + 1 {
			if kind.Compiles() || level == 0 {
				ways = append(ways, []string{"--engine", string(kind), fmt.Sprint("-O", level)})
			}
		}
	}
	return ways
}

func TestCases(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			for _, way := range everyWay() {
				if wrong := c.difference(c.invoke("run", way...)); wrong != "" {
					t.Errorf("%v: %s", way, wrong)
				}
			}
			for kind, want := range c.Steps {
				if trace, _ := c.invoke("trace", "--engine", kind); bytes.Count(trace, []byte("\n")) != want {
					t.Errorf("want %d transitions on %s, got\n%s", want, kind, trace)
				}
			}
		})
	}
}

func (c *languageCase) invoke(subcommand string, flags ...string) (stdout []byte, status exitStatus) {
	imp := exec.Command("imp", slices.Concat([]string{subcommand, "--json", "-e", c.program}, flags, c.Args)...)
	imp.Stdin = strings.NewReader(c.Stdin)
	stdout, err := imp.Output()
	return stdout, exitStatus(statusOfProcess(err))
}

func (c *languageCase) difference(stdout []byte, status exitStatus) string {
	var got answer
	if err := json.Unmarshal(stdout, &got); err != nil {
		return fmt.Sprintf("%v in %q", err, stdout)
	}
	if !c.matches(got) {
		return "got " + string(stdout)
	}
	if c.Error == nil && status != statusOK || c.Error != nil && status != statusOf(c.Error.Kind) {
		return "got " + status.Error()
	}
	return ""
}

func (want answer) matches(got answer) bool {
	switch {
	case (want.Error == nil) != (got.Error == nil),
		want.Output != nil && (got.Output == nil || *got.Output != *want.Output),
		want.Memory != nil && !bytes.Equal(got.Memory, want.Memory),
		want.Value != nil && !bytes.Equal(got.Value, want.Value):
		return false
	case want.Error == nil:
		return true
	}
	return got.Error.Kind == want.Error.Kind &&
		(want.Error.Line == 0 || got.Error.Line == want.Error.Line) &&
		(want.Error.Column == 0 || got.Error.Column == want.Error.Column)
}
