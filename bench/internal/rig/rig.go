// Package rig is what the benchmark commands share: building programs, timing processes, and publishing tables.
//
// The commands run from the root of the repository, and build into .cache/bench.
package rig

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"impvm/internal/sys/atomicfile"
	"impvm/internal/sys/heap"
)

// Main runs a command's work and reports its error.
func Main(work func(context.Context) error) {
	heap.UseHugePages() // as the imp command does
	if err := prepareAndDo(work); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", filepath.Base(os.Args[0]), err)
		os.Exit(1)
	}
}

func prepareAndDo(work func(context.Context) error) error {
	if _, err := os.Stat("bench/programs.txt"); err != nil {
		return errors.New("run this from the root of the repository")
	}
	if err := os.MkdirAll(Path(""), 0o777); err != nil {
		return err
	}
	return work(context.Background())
}

// Path returns the place for a generated file.
func Path(name string) string { return filepath.Join(".cache", "bench", name) }

// Build compiles the Go command in folder, as a release is compiled, and returns the path of its executable.
func Build(folder string) (string, error) {
	executable, err := filepath.Abs(Path(filepath.Base(folder)))
	if err != nil {
		return "", err
	}
	build := exec.Command("go", "build", "-o", executable, ".")
	build.Dir, build.Env = folder, append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build %s: %v\n%s", folder, err, output)
	}
	return executable, nil
}

// A Usage is what one process did.
type Usage struct {
	Wall, CPU time.Duration
	Peak      int64  // resident bytes, or 0 where the system does not tell
	Answer    string // the last line of its output
}

// Execute runs a command line on one line of input.
func Execute(ctx context.Context, input string, command ...string) (Usage, error) {
	var output, complaints bytes.Buffer
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stdin, process.Stdout, process.Stderr = strings.NewReader(input+"\n"), &output, &complaints
	// Node's settings can triple its start-up.
	process.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "NODE_") })
	start := time.Now()
	if err := process.Run(); err != nil {
		return Usage{}, fmt.Errorf("%s: %v\n%.2000s", strings.Join(command, " "), err, &complaints)
	}
	wall, state, text := time.Since(start), process.ProcessState, strings.TrimSpace(output.String())
	return Usage{wall, state.UserTime() + state.SystemTime(), peakMemory(state), text[strings.LastIndexByte(text, '\n')+1:]}, nil
}

// Publish prints a report, and has Rewrite put it into a document.
func Publish(document, name, report string) error {
	if _, err := fmt.Println(report); err != nil {
		return err
	}
	return Rewrite(document, name, report)
}

// Rewrite puts a report into a document, unless that is "", in place of whatever stands between the lines
// <!-- name --> and <!-- end -->.
func Rewrite(document, name, report string) error {
	if document == "" {
		return nil
	}
	text, err := os.ReadFile(document)
	if err != nil {
		return err
	}
	opening, closing := "<!-- "+name+" -->\n", "<!-- end -->\n"
	before, rest, _ := strings.Cut(string(text), opening)
	_, after, found := strings.Cut(rest, closing)
	if !found {
		return fmt.Errorf("%s has no place for the table %q", document, name)
	}
	return atomicfile.Write(document, []byte(before+opening+report+closing+after))
}
