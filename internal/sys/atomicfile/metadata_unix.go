//go:build linux || darwin

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// isReplaceable reports whether a file has no other name, and no extended attributes such as an access list.
func isReplaceable(path string, info fs.FileInfo) bool {
	attributes, _ := unix.Listxattr(path, nil)
	return info.Sys().(*syscall.Stat_t).Nlink == 1 && attributes <= 0
}

func copyOwner(to *os.File, from fs.FileInfo) error {
	owner := from.Sys().(*syscall.Stat_t)
	if to.Chown(int(owner.Uid), int(owner.Gid)) != nil {
		return fs.ErrPermission
	}
	return nil
}
