//go:build !linux && !darwin

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

// Here nothing is known of a file's other names or of its owner, so it is always written in place.

func isReplaceable(string, fs.FileInfo) bool { return false }

func copyOwner(*os.File, fs.FileInfo) error { return errors.ErrUnsupported }
