//go:build linux || darwin

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expectContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestReplaceThroughALink(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("real", []byte("old"), 0o640))
	must(t, os.Symlink("real", "link"))
	reader, err := os.Open("real")
	must(t, err)
	defer reader.Close()
	old, _ := reader.Stat()
	atomic := isReplaceable("real", old) // not where every file has a security label
	must(t, Write("link", []byte("new")))

	expectContent(t, "real", "new")
	if seen, _ := io.ReadAll(reader); atomic && string(seen) != "old" {
		t.Errorf("a reader of the old file saw %q", seen)
	}
	if info, _ := os.Stat("real"); info.Mode() != 0o640 {
		t.Errorf("the mode became %v", info.Mode())
	}
	if names, _ := filepath.Glob("*"); len(names) != 2 {
		t.Errorf("the folder holds %v", names)
	}
}

func TestLinksStayLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("first", []byte("old and long"), 0o666))
	must(t, errors.Join(os.Link("first", "second"), os.Mkdir("folder", 0o777), os.Symlink("../absent", "folder/dangling")))
	must(t, errors.Join(Write("first", []byte("new")), Write("folder/dangling", []byte("made"))))
	expectContent(t, "second", "new")
	expectContent(t, "absent", "made")

	must(t, os.Symlink("circle", "circle"))
	if err := Write("circle", nil); !errors.Is(err, syscall.ELOOP) {
		t.Errorf("a circle of links gave %v", err)
	}
}

func TestTheCallersRightsDecide(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", []byte("old"), 0o444))
	if os.Getuid() != 0 {
		if err := Write("file", []byte("new")); !errors.Is(err, fs.ErrPermission) {
			t.Errorf("a read-only file gave %v", err)
		}
		expectContent(t, "file", "old")
		must(t, errors.Join(os.Chmod("file", 0o644), os.Chmod(".", 0o555), Write("file", []byte("new")), os.Chmod(".", 0o755)))
		expectContent(t, "file", "new")
		return
	}
	must(t, errors.Join(os.Chown("file", 12, 34), Write("file", []byte("new"))))
	expectContent(t, "file", "new")
	info, _ := os.Stat("file")
	if owner := info.Sys().(*syscall.Stat_t); owner.Uid != 12 || owner.Gid != 34 {
		t.Errorf("the owner became %d:%d", owner.Uid, owner.Gid)
	}
}

func TestOutputAddsToAnOpenDescriptor(t *testing.T) {
	t.Chdir(t.TempDir())
	log, err := os.Create("log")
	must(t, err)
	defer log.Close()
	log.WriteString("old ")
	must(t, errors.Join(os.Symlink(fmt.Sprint("/dev/fd/", log.Fd()), "link"), Output("link", []byte("new"))))
	expectContent(t, "log", "old new")
}

func TestErrorNamesTheTarget(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "out")
	if err := Write(path, nil); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".imp-") {
		t.Errorf("got %v", err)
	}
}
