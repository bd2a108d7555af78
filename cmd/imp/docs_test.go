//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

const repository = "../.."

// TestDocs runs each "$ command" in the console blocks of the README and docs, and compares what it writes
// with the lines that follow it. There "…" stands for any text, and alone on a line for any lines.
func TestDocs(t *testing.T) {
	pages, _ := filepath.Glob(repository + "/docs/*.md")
	for _, page := range append(pages, repository+"/README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder := scratchRepository(t)
			for _, block := range regexp.MustCompile("(?ms)^```console\n(.*?)^```").FindAllStringSubmatch(readText(t, page), -1) {
				runTranscript(t, folder, block[1])
			}
		})
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// scratchRepository returns a folder with the repository's programs, in which commands may write.
func scratchRepository(t *testing.T) string {
	folder := t.TempDir()
	for _, programs := range []string{"examples", "bench/programs"} {
		if err := os.CopyFS(filepath.Join(folder, programs), os.DirFS(filepath.Join(repository, programs))); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func runTranscript(t *testing.T, folder, transcript string) {
	status := 0
	for _, entry := range strings.Split("\n"+strings.TrimRight(transcript, "\n"), "\n$ ")[1:] {
		line, want, _ := strings.Cut(strings.ReplaceAll(entry, "\\\n", " "), "\n")
		var got string
		got, status = shell(folder, fmt.Sprintf("(exit %d); %s", status, line))
		if !transcriptPattern(want).MatchString(tidy(got)) {
			t.Errorf("$ %s\nwrote\n%s\nbut the page shows\n%s", line, got, want)
		}
	}
}

// tidy removes the white space that a page cannot show.
func tidy(text string) string {
	return regexp.MustCompile(`(?m) +$`).ReplaceAllString(strings.TrimRight(text, " \n"), "") + "\n"
}

func transcriptPattern(shown string) *regexp.Regexp {
	pattern := ""
	for line := range strings.Lines(tidy(shown)) {
		if strings.TrimSpace(line) == "…" {
			pattern += `(.*\n)*`
		} else {
			pattern += strings.ReplaceAll(regexp.QuoteMeta(line), "…", ".*")
		}
	}
	return regexp.MustCompile(`\A` + pattern + `\z`)
}

func TestEveryFlagIsDocumented(t *testing.T) {
	manual := readText(t, repository+"/docs/commands.md")
	for _, c := range commands {
		flags, _, _ := c.declare()
		flags.VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden && !regexp.MustCompile("--"+flag.Name+"[ `]").MatchString(manual) {
				t.Errorf("docs/commands.md lacks --%s of imp %s", flag.Name, c.name)
			}
		})
	}
}

// The other examples name files that are the reader's own.
func TestHelpExamplesWithTheirOwnProgram(t *testing.T) {
	for _, c := range commands {
		for example := range strings.Lines(c.examples) {
			if !strings.Contains(example, " -e ") {
				continue
			}
			if output, status := shell(t.TempDir(), example); status > 1 || output == "" {
				t.Errorf("%s gave status %d and\n%s", example, status, output)
			}
		}
	}
}
