package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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
	Warns         *int           // a line that must have a warning, or 0 for no warning at all
	Says          string         // a pattern that some message must match
	answer

	stderr []byte // of the last invocation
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

func readCases(t *testing.T, pattern string) (cases []languageCase) {
	paths, _ := filepath.Glob(pattern)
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
	for _, c := range readCases(t, "testdata/*.cases") {
		t.Run(c.name, func(t *testing.T) {
			for _, way := range everyWay() {
				if wrong := c.difference(c.invoke(t, "run", way...)); wrong != "" {
					t.Errorf("%v: %s", way, wrong)
				}
			}
			for kind, want := range c.Steps {
				if trace, _ := c.invoke(t, "trace", "--engine", kind); bytes.Count(trace, []byte("\n")) != want {
					t.Errorf("want %d transitions on %s, got\n%s", want, kind, trace)
				}
			}
		})
	}
}

// invoke runs a command in this process, because starting a thousand processes takes many seconds.
// It borrows the standard streams, so its tests cannot run in parallel.
func (c *languageCase) invoke(t *testing.T, name string, args ...string) (stdout []byte, status exitStatus) {
	folder := t.TempDir()
	defer redirect(t, &os.Stdin, filepath.Join(folder, "stdin"), c.Stdin)()
	defer redirect(t, &os.Stdout, filepath.Join(folder, "stdout"), "")()
	defer redirect(t, &os.Stderr, filepath.Join(folder, "stderr"), "")()
	subcommand, _ := findCommand(name)
	flags, act, _ := subcommand.declare()
	err := flags.Parse(slices.Concat([]string{"--json", "-e", c.program}, args, c.Args))
	if err == nil {
		err = act(t.Context(), nil)
	}
	status = conclude(err, name, true)
	stdout, _ = os.ReadFile(os.Stdout.Name())
	c.stderr, _ = os.ReadFile(os.Stderr.Name())
	return stdout, status
}

func redirect(t *testing.T, stream **os.File, path, content string) (restore func()) {
	file, err := os.Create(path)
	if err == nil {
		_, err = file.WriteAt([]byte(content), 0)
	}
	if err != nil {
		t.Fatal(err)
	}
	original := *stream
	*stream = file
	return func() {
		*stream = original
		file.Close()
	}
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
	if !c.matchesMessages() {
		return "got the messages " + string(c.stderr)
	}
	return ""
}

func (c *languageCase) matchesMessages() bool {
	messages := regexp.MustCompile(`(?m)^ *\d* \|.*`).ReplaceAll(c.stderr, nil)
	switch {
	case !regexp.MustCompile("(?i)" + c.Says).Match(messages):
		return false
	case c.Warns == nil:
		return true
	case *c.Warns == 0:
		return !bytes.Contains(messages, []byte(": warning:"))
	}
	return regexp.MustCompile(fmt.Sprintf(`:%d:\d+: warning:`, *c.Warns)).Match(messages)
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
