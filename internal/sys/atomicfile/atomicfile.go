// Package atomicfile writes files so that a failure leaves the old content, and only the content ever changes.
//
// It renames a complete new file over the old one, so that a reader or a crash never sees a part. Where that would
// change more than the content, as it would split hard links, it writes in place.
package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

// Write makes data the content of the file at path, or at the end of its symbolic links.
func Write(path string, data []byte) error { return named(path, write(path, data)) }

// Output is Write for a command's result. A name for a file that the process was given open, such as /dev/stdout,
// is a stream: data goes after what it holds.
func Output(path string, data []byte) error {
	target, _ := os.Stat(path)
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, _ := stream.Stat(); os.SameFile(info, target) {
			_, err := stream.Write(data)
			return named(path, err)
		}
	}
	if _, isDescriptor, _ := resolve(path); !isDescriptor {
		return Write(path, data)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err == nil {
		_, err = file.Write(data)
		err = cmp.Or(err, file.Close())
	}
	return named(path, err)
}

// named blames the user's file, and not a temporary one.
func named(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "write", Path: path, Err: cmp.Or(errors.Unwrap(err), err)}
}

// resolve follows symbolic links to a name that may not exist yet, or to one in the folder of open descriptors.
func resolve(path string) (target string, isDescriptor bool, err error) {
	const mostLinks = 255
	for range mostLinks {
		folder, name := filepath.Split(path) // not cleaned: ".." may follow a link
		folder, err = filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return "", false, err
		}
		path = filepath.Join(folder, name)
		if inProc, _ := filepath.Match("/proc/*/fd", folder); inProc || folder == "/dev/fd" {
			return path, true, nil
		}
		link, err := os.Readlink(path)
		switch {
		case err != nil:
			return path, false, nil
		case filepath.IsAbs(link):
			path = link
		default:
			path = folder + string(filepath.Separator) + link
		}
	}
	return "", false, syscall.ELOOP
}

func write(path string, data []byte) error {
	path, isDescriptor, err := resolve(path)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0) // a rename would not ask whether the caller may write it
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, data, nil)
	} else if err != nil {
		return err
	}
	old, err := file.Stat()
	switch {
	case err != nil:
	case !old.Mode().IsRegular():
		_, err = file.Write(data)
	case isDescriptor || !isReplaceable(path, old):
		err = overwrite(file, data)
	default:
		err = replace(path, data, old)
		if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EBUSY) { // another's folder or file, or a mount
			err = overwrite(file, data)
		}
	}
	return cmp.Or(err, file.Close())
}

func replace(path string, data []byte, old fs.FileInfo) error {
	// os.CreateTemp would ignore the umask.
	name := filepath.Join(filepath.Dir(path), ".imp-"+strconv.FormatUint(rand.Uint64(), 36))
	temporary, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		err = cmp.Or(copyOwner(temporary, old), temporary.Chmod(old.Mode()))
	}
	if err == nil {
		err = fill(temporary, data)
	}
	err = cmp.Or(err, temporary.Close())
	if err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		os.Remove(name)
	}
	return err
}

// overwrite puts the old content back if the new does not fit.
func overwrite(file *os.File, data []byte) error {
	old, unreadable := os.ReadFile(file.Name())
	err := fill(file, data)
	if err != nil && unreadable == nil {
		fill(file, old)
	}
	return err
}

func fill(file *os.File, data []byte) error {
	if _, err := file.WriteAt(data, 0); err != nil {
		return err
	}
	return cmp.Or(file.Truncate(int64(len(data))), file.Sync())
}
