package heap

import "testing"

func TestControlGroupLimit(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no groups": {nil, unlimited},
		"version 2, with the limit on a parent": {map[string]string{
			"/proc/self/cgroup":               "0::/a/b/c\n",
			"/sys/fs/cgroup/a/b/c/memory.max": "max\n",
			"/sys/fs/cgroup/a/b/memory.max":   "2000\n",
			"/sys/fs/cgroup/a/memory.max":     "1000\n",
		}, 1000},
		"version 1, in a container": {map[string]string{
			"/proc/self/cgroup":                           "5:cpu:/\n4:blkio,memory:/docker/1f\n0::/\n",
			"/sys/fs/cgroup/memory/memory.limit_in_bytes": "3000\n",
		}, 3000},
		"version 1, with no limit": {map[string]string{
			"/proc/self/cgroup":                           "4:memory:/\n",
			"/sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, unlimited},
	} {
		if got := controlGroupLimit(func(path string) string { return c.files[path] }); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
