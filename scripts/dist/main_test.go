//go:build unix

package main

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestAnArchiveStandsAlone(t *testing.T) {
	t.Chdir("../..")
	folder := t.TempDir()
	if err := fill(folder, "test", target{runtime.GOOS, runtime.GOARCH}); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	for line := range strings.Lines(readme) {
		if !strings.HasPrefix(line, "./imp") {
			continue
		}
		if output, err := exec.Command("sh", "-c", line).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", line, err, output)
		}
	}
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md") {
		paths, err := linksIn(page)
		for _, path := range paths {
			if _, err := os.Stat(path); err != nil {
				t.Errorf("a link in %s: %v", page, err)
			}
		}
		if err != nil || page == "README.md" && len(paths) == 0 {
			t.Errorf("%s has the links %v: %v", page, paths, err)
		}
	}
	notices, _ := os.ReadFile("NOTICES.txt")
	wanted := []string{"standard library: LICENSE\n", "third_party/svgpan/LICENSE\n", "Redistribution and use"}
	for _, command := range commands {
		info, err := buildinfo.ReadFile(filepath.Base(command))
		if err != nil {
			t.Fatal(err)
		}
		for _, module := range info.Deps {
			wanted = append(wanted, module.Path+" "+module.Version+": ")
		}
	}
	for _, want := range wanted {
		if !strings.Contains(string(notices), want) {
			t.Errorf("the notices lack %q", want)
		}
	}
}
