//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestReplaceThroughALink(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("real", []byte("old"), 0o640))
	must(t, os.Link("real", "opened"))
	must(t, os.Symlink("real", "link"))
	must(t, Write("link", []byte("new")))

	real, _ := os.ReadFile("real")
	opened, _ := os.ReadFile("opened")
	if string(real) != "new" || string(opened) != "old" {
		t.Errorf("the file holds %q, and the one it replaced %q", real, opened)
	}
	if info, _ := os.Stat("real"); info.Mode() != 0o640 {
		t.Errorf("the mode became %v", info.Mode())
	}
	if names, _ := filepath.Glob("*"); len(names) != 3 {
		t.Errorf("the folder holds %v", names)
	}
}

func TestReadOnlyFileIsKept(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("kept", []byte("old"), 0o444))
	err := Write("kept", []byte("new"))
	if kept, _ := os.ReadFile("kept"); !errors.Is(err, fs.ErrPermission) || string(kept) != "old" {
		t.Errorf("got %v, and the file holds %q", err, kept)
	}
}

func TestErrorNamesTheTarget(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "out")
	if err := Write(path, nil); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".imp-") {
		t.Errorf("got %v", err)
	}
}
