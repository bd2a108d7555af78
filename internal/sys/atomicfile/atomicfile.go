// Package atomicfile replaces files so that a reader, or a crash, sees the old content or the new, never a part.
package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// Write makes data the content of the file at path. An existing file keeps its permissions, a symbolic link
// is followed, and a device or a pipe is written in place.
func Write(path string, data []byte) error {
	err := write(path, data)
	if err == nil {
		return nil
	}
	// Name the user's file, not the temporary one.
	return &fs.PathError{Op: "write", Path: path, Err: cmp.Or(errors.Unwrap(err), err)}
}

func write(path string, data []byte) error {
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, data, nil)
	} else if err != nil {
		return err
	}
	if !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	if old.Mode().Perm()&0o200 == 0 { // a rename would not notice
		return fs.ErrPermission
	}
	path, err = filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	return replace(path, data, old)
}

func replace(path string, data []byte, old fs.FileInfo) error {
	// os.CreateTemp would ignore the umask.
	name := filepath.Join(filepath.Dir(path), ".imp-"+strconv.FormatUint(rand.Uint64(), 36))
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	err = cmp.Or(fill(temporary, data, old), temporary.Close())
	if err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		os.Remove(name)
	}
	return err
}

func fill(file *os.File, data []byte, old fs.FileInfo) error {
	if old != nil {
		if err := file.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Sync()
}
