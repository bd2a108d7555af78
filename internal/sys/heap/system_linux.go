package heap

import (
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// What the Go runtime, its threads and the executable take of each kind of cap.
const (
	reservedAddresses = 1400 << 20
	reservedData      = 64 << 20
	reservedResident  = 16 << 20
)

// unlimited is beyond any cap that is meant. A control group without one may give a number near 2⁶³.
const unlimited = 1 << 60

func systemCeilings() (ceilings []ceiling) {
	if limit := resourceLimit(syscall.RLIMIT_AS); limit < unlimited {
		ceilings = append(ceilings, newCeiling(limit, reservedAddresses, "raise it with ulimit -v"))
	}
	if limit := resourceLimit(syscall.RLIMIT_DATA); limit < unlimited {
		ceilings = append(ceilings, newCeiling(limit, reservedData, "raise it with ulimit -d"))
	}
	if limit := controlGroupLimit(readSetting); limit < unlimited {
		c := newCeiling(limit, reservedResident, "raise the limit of its container or control group")
		c.resident = true
		ceilings = append(ceilings, c)
	}
	return ceilings
}

func resourceLimit(resource int) int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil {
		return unlimited
	}
	return int64(min(limit.Cur, math.MaxInt64))
}

// controlGroupLimit returns the lowest memory limit of the process's control group and those around it. A container
// may see its own group as the root, so a folder that is missing is passed over.
func controlGroupLimit(read func(path string) string) int64 {
	var root, file, group string
	for line := range strings.Lines(read("/proc/self/cgroup")) {
		switch fields := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(fields) < 3:
		case slices.Contains(strings.Split(fields[1], ","), "memory"): // version 1
			root, file, group = "/sys/fs/cgroup/memory", "memory.limit_in_bytes", fields[2]
		case fields[1] == "" && root == "":
			root, file, group = "/sys/fs/cgroup", "memory.max", fields[2]
		}
	}
	lowest := int64(unlimited)
	for folder := path.Join(root, group); root != "" && strings.HasPrefix(folder, root); folder = path.Dir(folder) {
		if limit, err := strconv.ParseInt(strings.TrimSpace(read(path.Join(folder, file))), 10, 64); err == nil {
			lowest = min(lowest, limit)
		}
	}
	return lowest
}

// readSetting returns a short file of the kernel's, or "". Every start of imp pays for it, and os.ReadFile would
// make several times the system calls.
func readSetting(path string) string {
	descriptor, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer syscall.Close(descriptor)
	var buffer [4096]byte
	size, _ := syscall.Read(descriptor, buffer[:])
	return string(buffer[:max(size, 0)])
}

func adviseHugePages(block []byte) bool { return syscall.Madvise(block, syscall.MADV_HUGEPAGE) == nil }
