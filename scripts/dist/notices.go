package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([.-](txt|md|rst|mit|bsd|apache))?$`)

// notices returns the licence files of all that is linked in for a target: those in each package's folder, and in
// the folders above it up to its module's. A module without any is an error.
func notices(t target) ([]byte, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}	{{.Dir}}	{{$.Dir}}{{end}}{{end}}`
	packages, err := t.goCommand(append([]string{"list", "-deps", "-f", format}, commands...)...)
	if err != nil {
		return nil, err
	}
	toolchain, err := t.goCommand("list", "-f", "Go's runtime and standard library\t{{.Root}}\t{{.Root}}", "runtime")
	if err != nil {
		return nil, err
	}
	paths := map[string]string{} // by heading
	for line := range strings.Lines(toolchain + packages) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		module, root, found := fields[0], fields[1], false
		for folder := fields[2]; strings.HasPrefix(folder, root); folder = filepath.Dir(folder) {
			entries, _ := os.ReadDir(folder)
			for _, entry := range entries {
				if path := filepath.Join(folder, entry.Name()); noticeName.MatchString(entry.Name()) {
					paths[module+": "+filepath.ToSlash(path[len(root)+1:])], found = path, true
				}
			}
		}
		if !found {
			return nil, fmt.Errorf("%s has no licence file in %s", module, root)
		}
	}
	text := []byte("imp and imp-pprof contain the following software.\n")
	for _, heading := range slices.Sorted(maps.Keys(paths)) {
		licence, err := os.ReadFile(paths[heading])
		if err != nil {
			return nil, err
		}
		text = fmt.Appendf(text, "\n%s\n%s\n\n%s", heading, strings.Repeat("=", len(heading)), licence)
	}
	return text, nil
}
