// Dist builds the release archives and their checksums into dist/. It needs nothing but Go.
//
//	go run ./scripts/dist VERSION OS/ARCH…
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	_ "embed"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

//go:embed README.md.txt
var readme string

var commands = []string{"./cmd/imp", "./cmd/imp-pprof"}

type target struct{ system, arch string }

func (t target) goCommand(args ...string) (output string, err error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.arch)
	command.Stderr = os.Stderr
	text, err := command.Output()
	return string(text), err
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: dist VERSION OS/ARCH…")
	}
	if err := release(os.Args[1], os.Args[2:]); err != nil {
		log.Fatal(err)
	}
}

func release(version string, platforms []string) error {
	if err := cmp.Or(os.RemoveAll("dist"), os.Mkdir("dist", 0o777)); err != nil {
		return err
	}
	var sums []byte
	for _, platform := range platforms {
		name, archive, err := pack(version, platform)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		if err := os.WriteFile(filepath.Join("dist", name), archive, 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Print("dist/", name)
	}
	return os.WriteFile("dist/SHA256SUMS", sums, 0o666)
}

// pack returns an archive that unpacks into one folder.
func pack(version, platform string) (name string, data []byte, err error) {
	system, arch, _ := strings.Cut(platform, "/")
	stage, err := os.MkdirTemp("", "imp-dist")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = strings.Join([]string{"imp", version, system, arch}, "-")
	if err := fill(filepath.Join(stage, name), version, target{system, arch}); err != nil {
		return "", nil, err
	}
	extension, write := ".tar.gz", writeTar
	if system == "windows" {
		extension, write = ".zip", writeZip
	}
	var archive bytes.Buffer
	err = write(&archive, os.DirFS(stage))
	return name + extension, archive.Bytes(), err
}

// fill puts the commands, their notices, the examples, the pages and all that those link to into folder.
func fill(folder, version string, t target) error {
	build := []string{"build", "-trimpath", "-ldflags=-s -w -X main.release=" + version, "-o", folder + "/"}
	if _, err := t.goCommand(append(build, commands...)...); err != nil {
		return err
	}
	licences, err := notices(t)
	if err != nil {
		return err
	}
	paths := []string{"docs", "examples"}
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range pages {
		linked, err := linksIn(page)
		if err != nil {
			return err
		}
		paths = append(paths, linked...)
	}
	for _, path := range paths {
		if err := copyInto(folder, path); err != nil {
			return err
		}
	}
	return cmp.Or(
		os.WriteFile(filepath.Join(folder, "README.md"), []byte(readme), 0o666),
		os.WriteFile(filepath.Join(folder, "NOTICES.txt"), licences, 0o666))
}

var (
	code = regexp.MustCompile("(?s)```.*?```|`[^`]*`")
	link = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
)

// linksIn returns the files and folders that a page links to.
func linksIn(page string) (paths []string, err error) {
	text, err := os.ReadFile(page)
	for _, match := range link.FindAllSubmatch(code.ReplaceAll(text, nil), -1) {
		paths = append(paths, filepath.Join(filepath.Dir(page), string(match[1])))
	}
	return paths, err
}

func copyInto(folder, root string) error {
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		path = filepath.Join(folder, path)
		return cmp.Or(err, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666))
	})
}

func writeTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return cmp.Or(archive.AddFS(files), archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return cmp.Or(archive.AddFS(files), archive.Close())
}
